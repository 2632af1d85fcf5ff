/** The ground that a gauge stands on in the run, which is made of cell means. */
import { grownBox, LevelLimits, type Geometry } from '../../../amr/index.js';
import { CellSets } from '../../grids/cell-set.js';
import type { Position } from '../../grids/grid.js';
import type { TsunamiRun } from '../data.js';

/**
 * Above sea level, on the finest level that the place may ever have. As a gauge is sampled, it is
 * bilinear between the four nearest cells, or that of the gauge's own cell if one of them is dry.
 */
export function groundAtGauge(
  { x, y }: Position,
  { data, levels, domain }: TsunamiRun,
  geometry: Geometry,
): { height: number; level: number } {
  const regions = levels.regions.map((region) => ({ ...region, from: 0, until: Infinity }));
  const margin = 1e-9 * geometry.dx(0);
  const level = new LevelLimits({ ...levels, regions }, 0).ceiling(
    grownBox({ x: [x, x], y: [y, y] }, margin, margin),
  );
  const sets = new CellSets(geometry);
  const within = (index: number, count: number): number =>
    Math.min(Math.max(Math.floor(index), 0), count - 1);
  const heightOf = (i: number, j: number): number => {
    const [column, row] = [within(i, geometry.columns(level)), within(j, geometry.rows(level))];
    const cell = sets.under({ level, column, row, columns: 1, rows: 1 });
    return cell.means(data.dems)[0] - data.parameters.seaLevel;
  };
  const [u, v] = [(x - domain.x[0]) / geometry.dx(level), (y - domain.y[0]) / geometry.dy(level)];
  const [i, j] = [Math.floor(u - 0.5), Math.floor(v - 0.5)];
  const around = [heightOf(i, j), heightOf(i + 1, j), heightOf(i, j + 1), heightOf(i + 1, j + 1)];
  if (around.some((height) => height >= 0)) return { height: heightOf(u, v), level };
  const [south, north] = [0, 2].map((k) => around[k] + (u - 0.5 - i) * (around[k + 1] - around[k]));
  return { height: south + (v - 0.5 - j) * (north - south), level };
}
