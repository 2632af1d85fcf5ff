/**
 * Crank-Nicolson diffusion with no flux through walls (Calhoun and LeVeque 2000, §3), as an implicit
 * half step and an extrapolation.
 *
 * The paper fits a surface through four centroids at each cut face. Two are enough, and keep the
 * matrix symmetric with five points: beside a wall the gradient lies along it, and so has one unknown.
 */
import { along, faceOf, type Axis, type Elliptic } from '../toolkit.js';
import type { Cut, CutCell, CutParameters, Tracer } from './geometry.js';

/** The most by which the slant of a wall may change a conductance. */
const MOST_SLANT = 3;
/** Centroids count as this share of a cell apart at least. */
const LEAST_GAP = 0.05;

/** Along the wall that closes a cell's open faces. It is (0, 0) in a whole cell. */
function wallOf(cell: CutCell): Record<Axis, number> {
  return {
    x: cell.width * (cell.at(0, 1).aux.southAperture - cell.aux.southAperture),
    y: cell.height * (cell.aux.westAperture - cell.at(1, 0).aux.westAperture),
  };
}

/** The difference across the face before a cell, over the normal derivative on it. */
function gapOf(cell: CutCell, axis: Axis): number {
  const before = along(cell, axis, -1);
  const [x, y] = [cell.aux.offsetX - before.aux.offsetX, cell.aux.offsetY - before.aux.offsetY];
  const [one, other] = [wallOf(before), wallOf(cell)];
  const [wallX, wallY] = [one.x + other.x, one.y + other.y];
  const [size, ahead, aside] = axis === 'x' ? [cell.width, x, y] : [cell.height, y, x];
  const [wallAhead, wallAside] = axis === 'x' ? [wallX, wallY] : [wallY, wallX];
  const gap = Math.max(size + ahead, LEAST_GAP * size);
  // Where the wall runs along the face, the gradient across the face is not known from it.
  const slant = (aside * wallAside * wallAhead) / (wallAhead ** 2 + 1e-4 * wallAside ** 2 + 1e-300);
  return Math.min(Math.max(gap + slant, gap / MOST_SLANT), gap * MOST_SLANT);
}

export const diffusion: Elliptic<Tracer, Cut, CutParameters> = {
  name: 'diffusion',
  timing: 'afterStep',
  unknown: 'q',
  isConservative: true,
  tolerance: (p) => p.tolerance,

  face(cell, p, axis) {
    const aperture = axis === 'x' ? cell.aux.westAperture : cell.aux.southAperture;
    const open = aperture * faceOf(cell, axis).length;
    return { conductance: (0.5 * cell.dt * p.diffusivity * open) / gapOf(cell, axis) };
  },

  cell: ({ area, aux, state }) => ({
    own: area * aux.capacity,
    right: area * aux.capacity * state.q,
  }),

  finish: ({ state }, _, solution) => ({ q: 2 * solution(0, 0) - state.q }),
};
