/** Exact means of a piecewise linear function over intervals, as weights on its samples. */
import { RADIANS } from '../../amr/index.js';

/** Samples at origin + k × step, for k < count. The function is constant beyond the ends. */
export interface SampleAxis {
  origin: number;
  step: number;
  count: number;
  /** The samples are means over their pixels, so the function is constant on each. */
  isAveraged?: boolean;
}

/** An end this close to the edge of a pixel, in pixels, is on it. */
const ON_EDGE = 1e-6;

/** Three-point Gauss-Legendre on [0, 1]. */
const GAUSS_POINTS = [0.5 - Math.sqrt(0.15), 0.5, 0.5 + Math.sqrt(0.15)];
const GAUSS_WEIGHTS = [5 / 18, 8 / 18, 5 / 18];

/** Interval n averages `weights[start[n]..start[n + 1]]` of the samples from `first[n]` on. */
export class Weights {
  first = new Int32Array(64);
  start = new Int32Array(65);
  weights = new Float64Array(256);

  /** `edge(n)` is where interval n begins. `byCosine` weights degrees of latitude by area. */
  set(axis: SampleAxis, intervals: number, edge: (n: number) => number, byCosine: boolean): void {
    if (this.first.length < intervals) {
      this.first = new Int32Array(intervals);
      this.start = new Int32Array(intervals + 1);
    }
    const most = 3 * intervals + Math.min((edge(intervals) - edge(0)) / axis.step, axis.count) + 2;
    if (this.weights.length < most) this.weights = new Float64Array(Math.ceil(most));
    for (let n = 0; n < intervals; n++) {
      if (axis.isAveraged) this.setOverlaps(axis, n, edge(n), edge(n + 1), byCosine);
      else this.setInterval(axis, n, edge(n), edge(n + 1), byCosine);
    }
  }

  private setOverlaps(
    axis: SampleAxis,
    n: number,
    from: number,
    to: number,
    byCosine: boolean,
  ): void {
    const { origin, step, count } = axis;
    const { weights } = this;
    const [a, b] = [(from - origin) / step + 0.5, (to - origin) / step + 0.5];
    const first = Math.min(Math.max(Math.floor(a + ON_EDGE), 0), count - 1);
    const last = Math.max(Math.min(Math.ceil(b - ON_EDGE) - 1, count - 1), first);
    const at = this.start[n] - first;
    this.first[n] = first;
    this.start[n + 1] = at + last + 1;
    let total = 0;
    for (let k = first; k <= last; k++) {
      const [low, high] = [k === first ? a : k, k === last ? b : k + 1];
      const latitude = RADIANS * (origin + ((low + high) / 2 - 0.5) * step);
      total += weights[at + k] = byCosine
        ? Math.sin((RADIANS * step * (high - low)) / 2) * Math.cos(latitude)
        : high - low;
    }
    for (let k = first; k <= last; k++)
      weights[at + k] = first === last ? 1 : weights[at + k] / total;
  }

  private setInterval(
    axis: SampleAxis,
    n: number,
    from: number,
    to: number,
    byCosine: boolean,
  ): void {
    const { origin, step, count } = axis;
    const { weights } = this;
    const a = (from - origin) / step;
    const b = (to - origin) / step;
    const first = Math.min(Math.max(Math.floor(a), 0), count - 1);
    const last = Math.max(Math.min(Math.ceil(b), count - 1), first);
    const at = this.start[n] - first;
    this.first[n] = first;
    this.start[n + 1] = at + last + 1;
    for (let k = first; k <= last; k++) weights[at + k] = 0;
    if (first === last) return void (weights[at + first] = 1);

    let total = 0;
    // The two outer pieces are the parts beyond the ends of the axis, if there are any.
    for (let k = first - 1; k <= last; k++) {
      const low = k < first ? a : Math.max(a, k);
      const width = (k === last ? b : Math.min(b, k + 1)) - low;
      if (!(width > 0)) continue;
      let mass = width;
      let moment = width * (low - k + 0.5 * width);
      if (byCosine) {
        mass = moment = 0;
        for (let g = 0; g < 3; g++) {
          const u = low + GAUSS_POINTS[g] * width;
          const part = GAUSS_WEIGHTS[g] * width * Math.cos(RADIANS * (origin + u * step));
          mass += part;
          moment += part * (u - k);
        }
      }
      weights[at + Math.max(k, first)] += mass - moment;
      weights[at + Math.min(k + 1, last)] += moment;
      total += mass;
    }
    for (let k = first; k <= last; k++) weights[at + k] /= total;
  }
}
