/**
 * ∂η/∂t + ∇·q = 0 and ∂q/∂t + gH∇η = 0, by forward-backward steps on a staggered grid. The scheme
 * damps nothing, so cells far coarser than the mesh's still carry a wave across an ocean.
 */
import { within, type CoarseSea } from './sea.js';

/** Of the longest stable step. */
const COURANT = 0.95;
/** Towards a pole, differences along a row span enough cells to cover this share of a cell's height. */
const LEAST_SPAN = 0.5;

export class LinearWaves {
  readonly eta: Float64Array;
  /** In m³/s, from each cell to the one `spans[row]` to its east, and to the one to its north. */
  readonly eastFlow: Float64Array;
  readonly northFlow: Float64Array;
  readonly spans: number[];
  readonly longestStep: number;
  /** How fast a difference in η changes each flow; 0 at a shore or a side. */
  private readonly eastCoupling: Float64Array;
  private readonly northCoupling: Float64Array;
  /** The cells on open sides, and the rate at which η leaves each. */
  private readonly outlets: [cell: number, rate: number][] = [];

  constructor(
    readonly sea: CoarseSea,
    gravity: number,
  ) {
    const { columns, rows, depth, widths, height, northLengths, wraps, isOpen } = sea;
    const field = (): Float64Array => new Float64Array(depth.length);
    [this.eta, this.eastFlow, this.northFlow] = [field(), field(), field()];
    [this.eastCoupling, this.northCoupling] = [field(), field()];
    this.spans = widths.map((width) =>
      Math.min(Math.ceil((LEAST_SPAN * height) / width), columns / 2),
    );
    const stiffness = field();
    const couple = (from: number, to: number, coupling: number): number => {
      stiffness[from] += coupling;
      stiffness[to] += coupling;
      return coupling;
    };
    for (let j = 0; j < rows; j++) {
      const [span, first] = [this.spans[j], j * columns];
      for (let i = 0, k = first; i < columns; i++, k++) {
        if (depth[k] === 0) continue;
        if (wraps[0] || i + span < columns) {
          let least = depth[k];
          for (let n = 1; n <= span; n++)
            least = Math.min(least, depth[first + ((i + n) % columns)]);
          const coupling = (gravity * least * height) / (span * span * widths[j]);
          this.eastCoupling[k] = couple(k, first + ((i + span) % columns), coupling);
        }
        if (wraps[1] || j + 1 < rows) {
          const north = ((j + 1) % rows) * columns + i;
          const least = Math.min(depth[k], depth[north]);
          this.northCoupling[k] = couple(k, north, (gravity * least * northLengths[j]) / height);
        }
        const acrossX = (isOpen[0] && i < span) || (isOpen[1] && i >= columns - span);
        const acrossY = (isOpen[2] && j === 0) || (isOpen[3] && j === rows - 1);
        const perLength = +acrossX / (span * widths[j]) + +acrossY / height;
        if (perLength > 0) this.outlets.push([k, Math.sqrt(gravity * depth[k]) * perLength]);
      }
    }
    // Gershgorin's bound on the highest frequency ω; the scheme is stable while ω dt < 2.
    const squared = stiffness.reduce(
      (most, sum, k) => Math.max(most, (2 * sum) / (widths[Math.floor(k / columns)] * height)),
      0,
    );
    this.longestStep = (2 * COURANT) / Math.sqrt(squared);
  }

  /** Starts afresh from a surface at rest. */
  release(surface: Float64Array): void {
    this.eta.set(surface);
    this.eastFlow.fill(0);
    this.northFlow.fill(0);
  }

  step(dt: number): void {
    const { eta, outlets } = this;
    const { rows } = this.sea;
    for (let j = 0; j < rows; j++) this.accelerateRow(j, dt);
    // What leaves by an open side is c η, at the mean of the old and the new η.
    for (const [cell, rate] of outlets) eta[cell] *= 1 - 0.5 * dt * rate;
    for (let j = 0; j < rows; j++) this.drainRow(j, dt);
    for (const [cell, rate] of outlets) eta[cell] /= 1 + 0.5 * dt * rate;
  }

  private accelerateRow(j: number, dt: number): void {
    const { eta, eastFlow, northFlow, eastCoupling, northCoupling } = this;
    const { columns, rows } = this.sea;
    const [first, end, span] = [j * columns, (j + 1) * columns, this.spans[j]];
    const north = within(j + 1, rows, true) * columns - first;
    for (let k = first; k < end; k++) {
      const east = k + span < end ? k + span : k + span - columns;
      eastFlow[k] += dt * eastCoupling[k] * (eta[k] - eta[east]);
      northFlow[k] += dt * northCoupling[k] * (eta[k] - eta[k + north]);
    }
  }

  private drainRow(j: number, dt: number): void {
    const { eta, eastFlow, northFlow } = this;
    const { columns, rows, widths, height } = this.sea;
    const [first, end, span] = [j * columns, (j + 1) * columns, this.spans[j]];
    const south = within(j - 1, rows, true) * columns - first;
    const perArea = dt / (widths[j] * height);
    for (let k = first; k < end; k++) {
      const west = k - span >= first ? k - span : k - span + columns;
      eta[k] += perArea * (eastFlow[west] - eastFlow[k] + northFlow[k + south] - northFlow[k]);
    }
  }
}
