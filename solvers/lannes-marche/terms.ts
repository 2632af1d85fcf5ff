/** The nonlinear and topographic terms of Lannes and Marche (2015). */
import { across, dot, faceNeighbours, type Axis } from '../toolkit.js';
import { bedOf, shareOf, smoothStep, strainOf, surfaceOf } from '../dispersive/column.js';
import { curvatures, gradient, slope } from '../dispersive/differences.js';
import type { DispersiveCell, DispersiveParameters } from '../dispersive/state.js';
import { depthOf } from '../shallow-water/index.js';

export type Own = { alpha: number };
export type Cell = DispersiveCell<Own>;
export type Parameters = DispersiveParameters<Own>;

/** Q3 makes up for any floor under the depth at rest (their §3.3). */
export const restDepthOf = ({ aux }: Cell, p: Parameters): number =>
  Math.max(aux.still - aux.bed, p.minDepth, p.dryDepth);

/** The model expands in the slope of the bed, and waves grow over steep ones. So it fades between these. */
const STEEP_BEDS = [0.3, 0.6];

export function gentleShareOf(cell: Cell): number {
  const rises = faceNeighbours(cell).map((other) => Math.abs(bedOf(other) - bedOf(cell)));
  const steepest = Math.max(
    cell.perWidth * Math.max(rises[0], rises[1]),
    cell.perHeight * Math.max(rises[2], rises[3]),
  );
  return cell.once(shareOf) * (1 - smoothStep(STEEP_BEDS[0], STEEP_BEDS[1], steepest));
}

/** h (Q1 + g Q2) has one part that is a gradient, of this. */
function potential(cell: Cell, p: Parameters): number {
  const h = depthOf(cell);
  const { stretch, bend } = cell.once(strainOf);
  const tilt = p.gravity * dot(gradient(cell, bedOf), gradient(cell, surfaceOf));
  return cell.once(gentleShareOf) * h * h * ((2 / 3) * h * stretch + 0.5 * (bend - tilt));
}

/** g Q3 = -g S[h² - d²] W, eq. 13 and 15. */
function correctionForDepth(cell: Cell, p: Parameters, axis: Axis): number {
  const excess = (other: Cell): number => depthOf(other) ** 2 - restDepthOf(other, p) ** 2;
  const smoothed = (other: Cell): number =>
    restDepthOf(other, p) * (axis === 'x' ? other.state.wx : other.state.wy);
  const [ofExcess, ofSmoothed] = [excess, smoothed].map((valueOf) => {
    const { xx, yy } = curvatures(cell, valueOf);
    return { slope: gradient(cell, valueOf), laplacian: xx + yy };
  });
  const sum =
    dot(ofExcess.slope, ofSmoothed.slope) +
    2 * excess(cell) * ofSmoothed.laplacian -
    ofExcess.laplacian * smoothed(cell);
  // W is 0 where there is no dispersion, which is no jump in the true W.
  const share = Math.min(...faceNeighbours(cell).map((other) => other.once(gentleShareOf)));
  return (share * p.gravity * sum) / 6;
}

/** One component of h (Q1 + g Q2) + g Q3: eq. 3 and 11. */
export function higherTerms(cell: Cell, p: Parameters, axis: Axis): number {
  const h = depthOf(cell);
  const { stretch, bend } = cell.once(strainOf);
  const [bed, surface] = [gradient(cell, bedOf), gradient(cell, surfaceOf)];
  const { xx, xy, yy } = curvatures(cell, surfaceOf);
  const other = across(axis);
  const twist =
    slope(cell, axis, depthOf) * (axis === 'x' ? yy : xx) - slope(cell, other, depthOf) * xy;
  const onBed = h * stretch + bend + p.gravity * (0.5 * h * (xx + yy) - dot(bed, surface));
  const rise = slope(cell, axis, (near) => near.once(potential));
  return (
    rise + h * onBed * bed[axis] + p.gravity * h * h * twist + correctionForDepth(cell, p, axis)
  );
}
