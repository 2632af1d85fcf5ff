/** The auxiliary fields, from a user's walls and flow. Ordinary code. */
import type { Cell, Limiter, Place, Point } from '../toolkit.js';
import { shapeOf } from './shape.js';

export type Tracer = { q: number };

export type Cut = {
  /** κ: the share of the cell that holds fluid, enlarged in the smallest cells. 0 in a solid. */
  capacity: number;
  /** The flow through the west and the south face, over the face's whole length. */
  u: number;
  v: number;
  /** The shares of those faces that are open. */
  westAperture: number;
  southAperture: number;
  /** From the cell's centre to the fluid's. */
  offsetX: number;
  offsetY: number;
};

export type CutParameters = {
  diffusivity: number;
  /** The most that diffusivity × dt / dx² may be. It sets the step where the flow does not. */
  diffusionNumber: number;
  /** Of the implicit solve, as a share of the largest value. */
  tolerance: number;
  limiter: Limiter;
};

export type CutCell = Cell<Tracer, Cut, CutParameters>;

export interface Geometry<P> {
  /** The defaults of its own parameters, and of any that it changes. */
  parameters?: P & Partial<CutParameters>;
  /** Positive in the fluid. It should vary as the distance from the walls does, in any unit. */
  levelSet(x: number, y: number, parameters: P): number;
  /** ψ, with u = ∂ψ/∂y and v = -∂ψ/∂x. It must be constant within each solid, walls included. */
  stream?(x: number, y: number, parameters: P): number;
}

/** Walls are moved by this share of a cell, so that rounding decides nothing at a corner on one. */
const GRAZING = 1e-9;
const ROUNDING = 1e-9;

export function cutAt<P>(geometry: Geometry<P>, place: Place, p: P & CutParameters): Cut {
  const [corner, east, north] = place.corners;
  const [dx, dy] = [east.x - corner.x, north.y - corner.y];
  const { refine } = p as { refine?: { finestLevel?: number } };
  const depth = (refine?.finestLevel ?? place.level) - place.level;
  const levelSet = (x: number, y: number): number => {
    const nudge = GRAZING * dx * 2 ** -depth;
    const value = geometry.levelSet(x + nudge, y + Math.SQRT2 * nudge, p);
    if (!Number.isFinite(value)) throw new Error(`levelSet gives ${value} at (${x}, ${y})`);
    return value;
  };
  const shape = shapeOf(levelSet, [place.x, place.y], [dx, dy], depth);

  function flow(from: Point, to: Point, aperture: number): number {
    const [a, b] = [from, to].map(({ x, y }) => geometry.stream?.(x, y, p) ?? 0);
    if (aperture > 0) return b - a;
    if (Math.abs(b - a) <= ROUNDING * Math.max(Math.abs(a), 1)) return 0;
    throw new Error(
      `the stream function is ${a} at (${from.x}, ${from.y}) and ${b} at (${to.x}, ${to.y}), with no ` +
        'fluid between: make it constant within each solid, and the finest cells narrower than any gap',
    );
  }

  return {
    capacity: shape.capacity,
    u: flow(corner, north, shape.west) / dy,
    v: flow(east, corner, shape.south) / dx,
    westAperture: shape.west,
    southAperture: shape.south,
    offsetX: shape.fluid > 0 ? (dx * shape.momentX) / shape.fluid : 0,
    offsetY: shape.fluid > 0 ? (dy * shape.momentY) / shape.fluid : 0,
  };
}
