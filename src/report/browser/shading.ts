/** Reading a sheet between its pixels, and the shaded relief that lies under every map. */
import type { Sheet, Terrain } from '../../formats/report.js';
import type { Colour } from './colours.js';

export const LAND: Colour = 0xcfcabe;
export const SEA: Colour = 0xcfe3f2;

/** A sheet's values at (u, v), in pixels from its south-west corner. */
export type Reader = (values: ArrayLike<number>, u: number, v: number) => number;

export function nearestIn({ columns, rows }: Sheet): Reader {
  return (values, u, v) =>
    values[Math.min(v | 0, rows - 1) * columns + Math.min(u | 0, columns - 1)];
}

/** Bilinear among the values that are not NaN, if those have at least half the weight. */
export function smoothIn({ columns, rows }: Sheet): Reader {
  return (values, u, v) => {
    const x = Math.min(Math.max(u - 0.5, 0), columns - 1);
    const y = Math.min(Math.max(v - 0.5, 0), rows - 1);
    const east = x - (x | 0);
    const north = y - (y | 0);
    const first = (y | 0) * columns + (x | 0);
    let sum = 0;
    let total = 0;
    for (let corner = 0; corner < 4; corner++) {
      const weight = (corner & 1 ? east : 1 - east) * (corner & 2 ? north : 1 - north);
      const value = weight > 0 ? values[first + (corner & 1) + (corner >> 1) * columns] : NaN;
      if (Number.isNaN(value)) continue;
      sum += weight * value;
      total += weight;
    }
    return total >= 0.5 ? sum / total : NaN;
  };
}

/**
 * Light from the north-west, from -1 to 1. Slopes count against the usual one on land or at sea, so
 * that a coastal plain shows as well as a mountain range.
 */
export function lightOn({ columns, rows }: Sheet, { bed, sea }: Terrain): Float32Array {
  const light = new Float32Array(bed.length);
  const [sums, counts] = [
    [0, 0],
    [0, 0],
  ];
  for (let j = 0, k = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++, k++) {
      const beside = (step: number, exists: boolean): number =>
        bed[exists && sea[k + step] === sea[k] ? k + step : k];
      light[k] =
        beside(1, i < columns - 1) -
        beside(-1, i > 0) +
        beside(-columns, j > 0) -
        beside(columns, j < rows - 1);
      sums[sea[k]] += Math.abs(light[k]);
      counts[sea[k]]++;
    }
  }
  return light.map((slope, k) => Math.tanh(slope / ((3 * sums[sea[k]]) / counts[sea[k]] || 1)));
}
