/** The variables of shallow water on the globe, and how the rules for a rectangle see them. */
import type { Cell, Point, Sample } from '../../../amr/api/index.js';
import type { Ground, WaterCell, WaterParameters } from '../water.js';
import { sizeOf } from './vectors.js';

/** The discharge is a vector in space: x points to 0° E on the equator, y to 90° E, z to the north pole. */
export type GlobeWater = { eta: number; hx: number; hy: number; hz: number };

export type GlobeParameters = WaterParameters & {
  /** The unit vector about which the planet turns. */
  spinAxis: readonly number[];
};

export type GlobeCell = Cell<GlobeWater, Ground, GlobeParameters>;
export type GlobeSample = Sample<GlobeWater, Ground>;

export const dischargeOf = ({ state }: GlobeSample): Point => ({
  x: state.hx,
  y: state.hy,
  z: state.hz,
});

/** For the rules that ask how fast water moves, but not which way, and nothing of the cell's shape. */
export function undirected(cell: GlobeCell): WaterCell {
  return {
    state: { eta: cell.state.eta, hu: sizeOf(dischargeOf(cell)), hv: 0 },
    aux: cell.aux,
    time: cell.time,
    dt: cell.dt,
    i: cell.i,
    j: cell.j,
    at: (di, dj) => undirected(cell.at(di, dj)),
  } as WaterCell;
}
