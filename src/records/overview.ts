/**
 * Small maps of the whole domain for the report, which every run keeps: the largest value and its
 * arrival, and pictures for an animation. A pixel shows the cell at its centre.
 */
import type { Geometry } from '../../amr/geometry.js';
import type { Patch } from '../../amr/problem.js';
import type { WaterParameters } from '../../solvers/shallow-water/water.js';
import { sharedFloat32 } from '../formats/grid.js';
import { STILL } from '../model/ground.js';

export const PICTURES = 49;
const MOST_MAP_PIXELS = 2 ** 17.5;
const MOST_PICTURE_PIXELS = 2 ** 17.5;
/** The smallest patch has 2³ cells to a side. */
const LOWEST_LEVEL = -3;

/** The domain cut into the cells of a level, which is negative for pixels larger than any cell. */
export interface Raster {
  level: number;
  columns: number;
  rows: number;
}

export interface Overview {
  map: Raster;
  /**
   * Per level up to the map's, on that level's cells: the largest value, and minus its arrival.
   * So a coarse patch does no more work than it has cells. Finer levels share the last.
   */
  largest: Float32Array[];
  minusArrival: Float32Array[];
  picture: Raster;
  /** `PICTURES` of them, one after another. NaN is dry. */
  pictures: Float32Array;
}

function rasterAt(level: number, geometry: Geometry): Raster {
  return { level, columns: geometry.columns(0) * 2 ** level, rows: geometry.rows(0) * 2 ** level };
}

export function createOverview(geometry: Geometry, finestLevel: number): Overview {
  const fitting = (most: number): Raster => {
    const level = Math.floor(Math.log2(most / (geometry.columns(0) * geometry.rows(0))) / 2);
    return rasterAt(Math.max(Math.min(level, finestLevel), LOWEST_LEVEL), geometry);
  };
  const [map, picture] = [fitting(MOST_MAP_PIXELS), fitting(MOST_PICTURE_PIXELS)];
  const pyramid = (): Float32Array[] =>
    Array.from({ length: Math.max(map.level, 0) + 1 }, (_, level) => {
      const { columns, rows } = rasterAt(Math.min(level, map.level), geometry);
      return sharedFloat32(columns * rows).fill(-Infinity);
    });
  const pictures = sharedFloat32(PICTURES * picture.columns * picture.rows);
  return { map, largest: pyramid(), minusArrival: pyramid(), picture, pictures };
}

/** The largest of a pyramid's values over each pixel of the map. */
export function flattenPyramid(
  pyramid: Float32Array[],
  { level, columns, rows }: Raster,
): Float32Array {
  const flat = Float32Array.from(pyramid[pyramid.length - 1]);
  pyramid.slice(0, -1).forEach((values, coarse) => {
    const shift = level - coarse;
    for (let j = 0, k = 0; j < rows; j++) {
      for (let i = 0; i < columns; i++, k++) {
        flat[k] = Math.max(flat[k], values[(j >> shift) * (columns >> shift) + (i >> shift)]);
      }
    }
  });
  return flat;
}

/** Shows the first field: for water, the surface where it is wet. */
export class OverviewRecorder {
  constructor(
    private readonly overview: Overview,
    private readonly water?: WaterParameters,
  ) {}

  glance(patch: Patch, time: number): void {
    const { words, state, aux, stride, level, columns } = patch;
    const { map } = this.overview;
    const tier = Math.min(level, this.overview.largest.length - 1);
    const largest = this.overview.largest[tier];
    const minusArrival = this.overview.minusArrival[tier];
    const skip = 1 << Math.max(level - map.level, 0);
    const width = map.columns >> Math.max(map.level - level, 0);
    const centre = skip >> 1;
    const firstI = Math.ceil((patch.column - centre) / skip) | 0;
    const firstJ = Math.ceil((patch.row - centre) / skip) | 0;
    const i0 = (firstI * skip + centre - patch.column) | 0;
    const still = aux + STILL * patch.plane;
    const { water } = this;
    let first = firstJ * width + firstI;
    for (let j = (firstJ * skip + centre - patch.row) | 0; j < columns; j += skip, first += width) {
      const end = j * stride + columns;
      for (let cell = j * stride + i0, pixel = first; cell < end; cell += skip, pixel++) {
        const value = words[state + cell];
        const isHighest = value > largest[pixel];
        if (!water) {
          if (isHighest) largest[pixel] = value;
          continue;
        }
        const arrives =
          minusArrival[pixel] === -Infinity &&
          Math.abs(value - words[still + cell]) > water.arrivalHeight;
        if (!(isHighest || arrives) || value - words[aux + cell] <= water.dryDepth) continue;
        if (isHighest) largest[pixel] = value;
        if (arrives) minusArrival[pixel] = -time;
      }
    }
  }

  paint({ words, state, aux, stride, level, column, row, columns }: Patch, index: number): void {
    const { picture, pictures } = this.overview;
    const cellsPerPixel = 2 ** (level - picture.level);
    const pixelFrom = (cell: number): number => Math.ceil(cell / cellsPerPixel - 0.5);
    const cellAt = (pixel: number): number => Math.floor((pixel + 0.5) * cellsPerPixel);
    const [i0, i1] = [pixelFrom(column), pixelFrom(column + columns)];
    for (let j = pixelFrom(row); j < pixelFrom(row + columns); j++) {
      const first = (index * picture.rows + j) * picture.columns;
      const cellRow = (cellAt(j) - row) * stride - column;
      for (let i = i0; i < i1; i++) {
        const cell = cellRow + cellAt(i);
        const value = words[state + cell];
        const isDry = this.water !== undefined && value - words[aux + cell] <= this.water.dryDepth;
        pictures[first + i] = isDry ? NaN : value;
      }
    }
  }
}
