/** Frames on a fixed grid, as one NetCDF file with a time axis. */
import type { CellRange, Geometry } from '../../../amr/geometry.js';
import { createNetcdfSeries, type NetcdfSeries } from '../../formats/writers/netcdf.js';
import type { Snapshot } from '../../records/snapshot.js';
import type { OutputFolder } from '../folder.js';
import { latticeOf } from '../maxima-files.js';
import { CellMean, patchesOf, readCell } from './cells.js';
import { chartSampler } from './charted.js';
import type { CellMeaning, FramePatch, FrameWriter } from './cells.js';

export const FIXED_GRID_FILES = /^frames\/frames\.nc$/;

/** A pixel takes the value of the cell that covers it, or the mean of the cells within it. */
export function resample(
  snapshot: Snapshot,
  meaning: CellMeaning,
  grid: CellRange,
  geometry: Geometry,
): Float32Array[] {
  const { size, names } = snapshot;
  const planes = meaning.variables.map(() => new Float32Array(grid.columns * grid.rows));
  const stored = new Float64Array(names.length);
  const show = (pixel: number, values: Float64Array): void => {
    for (let k = 0; k < planes.length; k++) planes[k][pixel] = meaning.variable(k, values);
  };
  const withinPatch = new CellMean(names.length, meaning);
  const acrossPatches = new Map<number, CellMean>();
  const meanAcross = (pixel: number): CellMean => {
    if (!acrossPatches.has(pixel)) acrossPatches.set(pixel, new CellMean(names.length, meaning));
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
    write(snapshot, meaning) {
      series ??= createNetcdfSeries(
        folder.grow('frames/frames.nc'),
        {
          title,
          lattice: latticeOf(grid, geometry),
          geographic: geometry.domain.radius !== undefined,
          attributes: { level: grid.level },
          variables: meaning.variables,
        },
        snapshot.index,
      );
      const planes =
        sampleChart?.(snapshot, meaning) ?? resample(snapshot, meaning, grid, geometry);
      series.append(snapshot.time, planes);
    },
    close: () => series?.close(),
  };
}
