import type { Patch, Problem } from '../../amr/problem.js';

/** What differs between one kind of equations and another, outside the solver itself. */
export interface Model extends Pick<
  Problem,
  'auxiliary' | 'auxiliaryOf' | 'initial' | 'force' | 'followAuxiliary'
> {
  /** Writes a gauge's values at (u, v), in cells from the patch's lower left corner. */
  sampleGauge(
    patch: Patch,
    u: number,
    v: number,
    row: Float64Array,
    place: { x: number; y: number },
  ): void;
}

/** A point between four cell centres. */
export class Between {
  /** The south-west one of the four, and the cell that holds the point. */
  readonly first: number;
  readonly own: number;
  private readonly east: number;
  private readonly north: number;

  constructor(
    private readonly patch: Patch,
    u: number,
    v: number,
  ) {
    const [i, j] = [Math.floor(u - 0.5), Math.floor(v - 0.5)];
    const inside = (at: number): number => Math.min(Math.max(Math.floor(at), 0), patch.columns - 1);
    this.first = j * patch.stride + i;
    this.own = inside(v) * patch.stride + inside(u);
    this.east = u - 0.5 - i;
    this.north = v - 0.5 - j;
  }

  get cells(): number[] {
    const { stride } = this.patch;
    return [0, 1, stride, stride + 1].map((offset) => this.first + offset);
  }

  /** The bilinear value of the plane at an address. */
  value(plane: number): number {
    const { words, stride } = this.patch;
    const along = (at: number): number => words[at] + this.east * (words[at + 1] - words[at]);
    const south = along(plane + this.first);
    return south + this.north * (along(plane + this.first + stride) - south);
  }
}
