import type { Series } from './grid.js';

/** Linear between samples, and zero before the first and after the last. */
export function seriesAt({ times, values }: Series, time: number): number {
  let [low, high] = [0, times.length - 1];
  if (time < times[low] || time > times[high]) return 0;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (times[middle] <= time) low = middle;
    else high = middle;
  }
  return (
    values[low] + ((time - times[low]) / (times[high] - times[low])) * (values[high] - values[low])
  );
}
