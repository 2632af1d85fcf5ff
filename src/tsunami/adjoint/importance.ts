/** How much the waves on a patch will add to a target's record: see `sensitivity.ts`. */
import { CELL_METRICS, type Geometry, type Patch } from '../../../amr/index.js';
import type { Position } from '../../grids/grid.js';
import type { TsunamiRun } from '../data.js';
import { BED, waterFieldsOn } from '../fields.js';
import { cellAt, type Raster } from './sea.js';
import { ENTRIES } from './sensitivity.js';

/** Every second cell of every second row is read. */
const STRIDE = 2;

/** ∫ c wᵀMw dA over a patch, with M from `offset` in `matrices`. */
export type Importance = (patch: Patch, matrices: Float32Array, offset: number) => number;

export function importanceOn(tiles: Raster, run: TsunamiRun, geometry: Geometry): Importance {
  const { gravity, seaLevel, dryDepth } = run.data.parameters;
  const fields = waterFieldsOn(run.domain);
  const components = fields.names.length - 1;
  // Such water may be a lake or a reservoir, of which the adjoint knows nothing.
  const mayStartOnLand = run.data.givenSurface !== undefined;

  function placeOf(patch: Patch, i: number, j: number): Position {
    const { words, metrics, plane, stride, level, column, row } = patch;
    if (!patch.isMapped)
      return { x: geometry.x(level, column + i + 0.5), y: geometry.y(level, row + j + 0.5) };
    const cell = metrics + j * stride + i;
    return { x: words[cell + CELL_METRICS.x * plane], y: words[cell + CELL_METRICS.y * plane] };
  }

  /** Of a square of cells that is no larger than a tile. */
  function ofSquare(
    patch: Patch,
    i0: number,
    j0: number,
    side: number,
    m: Float32Array,
    offset: number,
  ): number {
    const { words, state, aux, plane, stride } = patch;
    const place = placeOf(patch, i0 + side / 2, j0 + side / 2);
    const at = offset + ENTRIES * cellAt(tiles, place.x, place.y);
    if (m[at] === 0 && !mayStartOnLand) return 0;
    const [east, north] = [fields.discharge(1, 0, place), fields.discharge(0, 1, place)];
    let sum = 0;
    for (let j = j0 + 1; j < j0 + side; j += STRIDE) {
      for (let cell = j * stride + i0 + 1; cell < j * stride + i0 + side; cell += STRIDE) {
        const bed = words[aux + BED * plane + cell];
        if (words[state + cell] - bed <= dryDepth) continue;
        if (bed >= seaLevel) {
          if (mayStartOnLand) return Infinity;
          continue;
        }
        const eta = words[state + cell] - seaLevel;
        const c = Math.sqrt(gravity * (seaLevel - bed + Math.max(eta, 0)));
        let x = 0;
        let y = 0;
        for (let k = 0; k < components; k++) {
          const discharge = words[state + (k + 1) * plane + cell];
          x += east[k] * discharge;
          y += north[k] * discharge;
        }
        sum +=
          eta * (c * eta * m[at] + 2 * (x * m[at + 1] + y * m[at + 2])) +
          (x * x * m[at + 3] + 2 * x * y * m[at + 4] + y * y * m[at + 5]) / c;
      }
    }
    return STRIDE ** 2 * sum * patch.area(i0 + side / 2, j0 + side / 2);
  }

  return (patch, matrices, offset) => {
    const { level, columns: size } = patch;
    const perTile = Math.min(tiles.dx / geometry.dx(level), tiles.dy / geometry.dy(level));
    let side = size;
    while (side > STRIDE && side > perTile) side /= 2;
    let sum = 0;
    for (let j = 0; j < size; j += side)
      for (let i = 0; i < size; i += side) sum += ofSquare(patch, i, j, side, matrices, offset);
    return sum;
  };
}
