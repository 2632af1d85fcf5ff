/** For each sample of a lattice, the nearest of some chosen samples (Danielsson 1980). */
import type { Position } from './grid.js';
import type { Size } from './sampling.js';

export interface Nearest {
  /** -1 and Infinity if none is chosen. */
  index: Int32Array;
  distance: Float64Array;
}

/** `step` is the distance between samples along x and along y. */
export function nearestChosen(
  { columns, rows }: Size,
  step: Position,
  isChosen: (k: number) => boolean,
): Nearest {
  const index = Int32Array.from({ length: columns * rows }, (_, k) => (isChosen(k) ? k : -1));
  const distance = Float64Array.from(index, (own) => (own < 0 ? Infinity : 0));
  const offer = (i: number, j: number, fromI: number, fromJ: number): void => {
    if (fromI < 0 || fromI >= columns || fromJ < 0 || fromJ >= rows) return;
    const [k, other] = [j * columns + i, index[fromJ * columns + fromI]];
    if (other < 0 || other === index[k]) return;
    const x = step.x * (i - (other % columns));
    const y = step.y * (j - Math.floor(other / columns));
    const found = Math.sqrt(x * x + y * y);
    if (found < distance[k]) [index[k], distance[k]] = [other, found];
  };
  for (const way of [1, -1]) {
    for (let j = way > 0 ? 0 : rows - 1; j >= 0 && j < rows; j += way) {
      for (let i = 0; i < columns; i++) {
        if (distance[j * columns + i] === 0) continue;
        for (let di = -1; di <= 1; di++) offer(i, j, i + di, j - way);
        offer(i, j, i - 1, j);
      }
      for (let i = columns - 2; i >= 0; i--) offer(i, j, i + 1, j);
    }
  }
  return { index, distance };
}
