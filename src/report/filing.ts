/** A mapped domain's maps are recorded as its cells are filed. This lays them out on its chart. */
import type { Geometry } from '../../amr/index.js';
import type { Raster } from '../callbacks/overview.js';
import { filePixels } from '../grids/chart.js';
import type { Sampling } from '../grids/sampling.js';

/** Patches with fewer pixels to a side are shown by their ancestors. */
const LEAST_SPAN = 4;

/** The same sampling, of a recorded map. A pixel beyond the domain is -1, which reads as no value. */
export function asRecorded(sampling: Sampling, raster: Raster, geometry: Geometry): Sampling {
  if (!geometry.mapping) return sampling;
  const filed = filePixels({ ...raster, column: 0, row: 0 }, geometry);
  const index = (k: number): number => Math.floor(filed[k] * 2 ** raster.level);
  const pixels = sampling.pixels.map((pixel) =>
    Number.isNaN(filed[2 * pixel]) ? -1 : index(2 * pixel + 1) * raster.columns + index(2 * pixel),
  );
  return { ...sampling, pixels };
}

/** See `Animation`. `patches` lists each one's level, column and row, and `size` is their side. */
export function meshOnChart(
  patches: Float64Array,
  size: number,
  raster: Raster,
  { columns, pixels }: Sampling,
): { levels: Uint8Array; borders: Uint8Array } {
  const owners = new Int32Array(raster.columns * raster.rows);
  for (let k = 0; k < patches.length; k += 3) {
    const scale = 2 ** (raster.level - patches[k]);
    const span = Math.max(size * scale, LEAST_SPAN);
    const [west, south] = [patches[k + 1] * scale, patches[k + 2] * scale];
    if (west % span !== 0 || south % span !== 0) continue;
    for (let j = south; j < south + span; j++)
      owners.fill(k, j * raster.columns + west, j * raster.columns + west + span);
  }
  const [levels, borders] = [0, 1].map(() => new Uint8Array(pixels.length));
  for (let k = 0; k < pixels.length; k++) {
    const owner = owners[pixels[k]];
    const atWest = k % columns > 0 && owners[pixels[k - 1]] !== owner;
    const atSouth = k >= columns && owners[pixels[k - columns]] !== owner;
    levels[k] = patches[owner];
    borders[k] = Number(atWest) + 2 * Number(atSouth);
  }
  return { levels, borders };
}
