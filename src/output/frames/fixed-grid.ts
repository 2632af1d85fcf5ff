/** Frames on a fixed grid, as one NetCDF file with a time axis. */
import type { CellRange, Geometry, Snapshot } from '../../../amr/index.js';
import { createNetcdfSeries, type NetcdfSeries } from '../../formats/writers/netcdf.js';
import { latticeOf } from '../../grids/pixels.js';
import type { Variables } from '../../model/variables.js';
import type { OutputFolder } from '../folder.js';
import {
  CellMean,
  NOWHERE,
  patchesOf,
  readCell,
  type FramePatch,
  type FrameWriter,
} from './cells.js';
import { chartSampler } from './charted.js';

export const FIXED_GRID_FILES = /^frames\/frames\.nc$/;

/** A pixel takes the value of the cell that covers it, or the mean of the cells within it. */
export function resample(
  snapshot: Snapshot,
  variables: Variables,
  grid: CellRange,
  geometry: Geometry,
): Float32Array[] {
  const { size, names } = snapshot;
  const planes = variables.list.map(() => new Float32Array(grid.columns * grid.rows));
  const stored = new Float64Array(names.length);
  const show = (pixel: number, values: Float64Array): void => {
    for (let k = 0; k < planes.length; k++)
      planes[k][pixel] = variables.list[k].value(values, NOWHERE);
  };
  const withinPatch = new CellMean(names.length, variables);
  const acrossPatches = new Map<number, CellMean>();
  const meanAcross = (pixel: number): CellMean => {
    if (!acrossPatches.has(pixel)) acrossPatches.set(pixel, new CellMean(names.length, variables));
    return acrossPatches.get(pixel) as CellMean;
  };

  const paint = (patch: FramePatch): void => {
    const perPixel = 2 ** (patch.level - grid.level);
    const side = Math.min(perPixel, size);
    const overlap = (from: 'column' | 'row', count: 'columns' | 'rows'): number[] => [
      Math.max(Math.floor(patch[from] / perPixel), grid[from]),
      Math.min(Math.ceil((patch[from] + size) / perPixel), grid[from] + grid[count]),
    ];
    const [[i0, i1], [j0, j1]] = [overlap('column', 'columns'), overlap('row', 'rows')];
    if (i0 >= i1 || j0 >= j1) return;
    const areas = Array.from(
      { length: perPixel > 1 ? size : 0 },
      (_, j) => geometry.metricOf(patch.level, patch.row + j).area,
    );
    for (let j = j0; j < j1; j++) {
      const south = Math.max(Math.floor(j * perPixel) - patch.row, 0);
      for (let i = i0; i < i1; i++) {
        const west = Math.max(Math.floor(i * perPixel) - patch.column, 0);
        const pixel = (j - grid.row) * grid.columns + i - grid.column;
        if (perPixel <= 1) {
          show(pixel, readCell(patch, south * size + west, stored));
          continue;
        }
        const mean = perPixel > size ? meanAcross(pixel) : withinPatch;
        for (let b = south; b < south + side; b++) {
          for (let a = west; a < west + side; a++)
            mean.add(readCell(patch, b * size + a, stored), areas[b]);
        }
        if (mean === withinPatch) show(pixel, mean.take(stored));
      }
    }
  };

  patchesOf(snapshot).forEach(paint);
  for (const [pixel, mean] of acrossPatches) show(pixel, mean.take(stored));
  return planes;
}

export function fixedGridWriter(
  title: string,
  grid: CellRange,
  geometry: Geometry,
  folder: OutputFolder,
): FrameWriter {
  let series: NetcdfSeries | undefined;
  const sampleChart = geometry.mapping && chartSampler(grid, geometry);
  return {
    write(snapshot, variables) {
      series ??= createNetcdfSeries(
        folder.grow('frames/frames.nc'),
        {
          title,
          lattice: latticeOf(grid, geometry),
          geographic: geometry.domain.radius !== undefined,
          attributes: { level: grid.level },
          variables: variables.list,
        },
        snapshot.index,
      );
      const planes =
        sampleChart?.(snapshot, variables) ?? resample(snapshot, variables, grid, geometry);
      series.append(snapshot.time, planes);
    },
    close: () => series?.close(),
  };
}
