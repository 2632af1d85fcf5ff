/**
 * Small maps of the whole domain for the report, which every run keeps: the largest value and its
 * arrival, and thumbnails for an animation. A pixel shows the cell at its centre.
 */
import {
  listPatches,
  type Callback,
  type Geometry,
  type Patch,
  type PatchObserver,
  type PatchTask,
  type SavedCallback,
  type Simulation,
} from '../../amr/index.js';
import { bytesOf } from '../checkpoint/file.js';
import type { StoredCallbacks } from '../checkpoint/format.js';
import { sharedFloat32 } from '../grids/grid.js';
import type { Variables } from '../model/variables.js';

const THUMBNAILS = 49;
const MOST_MAP_PIXELS = 2 ** 17.5;
const MOST_THUMBNAIL_PIXELS = 2 ** 17.5;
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
  thumbnail: Raster;
  /** `THUMBNAILS` of them, one after another. NaN is masked. */
  thumbnails: Float32Array;
}

function rasterAt(level: number, geometry: Geometry): Raster {
  return { level, columns: geometry.columns(0) * 2 ** level, rows: geometry.rows(0) * 2 ** level };
}

export function createOverview(geometry: Geometry, finestLevel: number): Overview {
  const fitting = (most: number): Raster => {
    const level = Math.floor(Math.log2(most / (geometry.columns(0) * geometry.rows(0))) / 2);
    return rasterAt(Math.max(Math.min(level, finestLevel), LOWEST_LEVEL), geometry);
  };
  const [map, thumbnail] = [fitting(MOST_MAP_PIXELS), fitting(MOST_THUMBNAIL_PIXELS)];
  const pyramid = (): Float32Array[] =>
    Array.from({ length: Math.max(map.level, 0) + 1 }, (_, level) => {
      const { columns, rows } = rasterAt(Math.min(level, map.level), geometry);
      return sharedFloat32(columns * rows).fill(-Infinity);
    });
  const thumbnails = sharedFloat32(THUMBNAILS * thumbnail.columns * thumbnail.rows);
  return { map, largest: pyramid(), minusArrival: pyramid(), thumbnail, thumbnails };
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

/** It shows the first field, where that is not masked. */
export class OverviewRecorder implements Callback {
  readonly tasks: [PatchTask] = [(patch, index) => this.paint(patch, index)];
  private readonly taken: StoredCallbacks['pictures'] = [];

  constructor(
    private readonly overview: Overview,
    private readonly variables: Variables,
    private readonly end: number,
  ) {}

  readonly atPatch: PatchObserver = (patch, time, isSkipped) => {
    if (!isSkipped) this.noteLargest(patch, time);
  };

  /** Thumbnails are taken when the levels happen to be synchronised, so they change no step. */
  record({ mesh }: Simulation): void {
    if (!this.isDueAt(mesh.time)) return;
    mesh.forEachPatch(this.tasks[0], undefined, this.taken.length);
    this.taken.push({ time: mesh.time, patches: bytesOf(listPatches(mesh)) });
  }

  /** Each rank has recorded only its own patches. Joining twice does no harm. */
  save({ mesh: { communicator } }: Simulation): SavedCallback {
    const { largest, minusArrival } = this.overview;
    const thumbnails = this.thumbnails(0, this.taken.length);
    for (const map of [...largest, ...minusArrival]) communicator.reduce(map, 'max');
    communicator.overlay(new Int32Array(thumbnails.buffer, 0, thumbnails.length));
    return { state: { pictures: this.taken }, maps: [...largest, ...minusArrival, thumbnails] };
  }

  /** The earlier run's end may have been sooner, and then it took thumbnails more often. */
  restore({ pictures }: StoredCallbacks, readMap: (into: Float32Array) => void): void {
    const { taken, overview } = this;
    for (const map of [...overview.largest, ...overview.minusArrival]) readMap(map);
    readMap(this.thumbnails(0, pictures.length));
    pictures.forEach((picture, index) => {
      if (!this.isDueAt(picture.time)) return;
      this.thumbnails(taken.length).set(this.thumbnails(index));
      taken.push(picture);
    });
    this.thumbnails(taken.length, pictures.length).fill(0);
  }

  private isDueAt(time: number): boolean {
    return Math.floor(((THUMBNAILS - 1) * time) / this.end) >= this.taken.length;
  }

  private thumbnails(from: number, to = from + 1): Float32Array {
    const { columns, rows } = this.overview.thumbnail;
    return this.overview.thumbnails.subarray(from * columns * rows, to * columns * rows);
  }

  private noteLargest(patch: Patch, time: number): void {
    const { words, state, stride, level, columns } = patch;
    const { map } = this.overview;
    const { isMaskedIn, arrival } = this.variables;
    const tier = Math.min(level, this.overview.largest.length - 1);
    const largest = this.overview.largest[tier];
    const minusArrival = this.overview.minusArrival[tier];
    const skip = 1 << Math.max(level - map.level, 0);
    const width = map.columns >> Math.max(map.level - level, 0);
    const centre = skip >> 1;
    const firstI = Math.ceil((patch.column - centre) / skip) | 0;
    const firstJ = Math.ceil((patch.row - centre) / skip) | 0;
    const i0 = (firstI * skip + centre - patch.column) | 0;
    let first = firstJ * width + firstI;
    for (let j = (firstJ * skip + centre - patch.row) | 0; j < columns; j += skip, first += width) {
      const end = j * stride + columns;
      for (let cell = j * stride + i0, pixel = first; cell < end; cell += skip, pixel++) {
        const value = words[state + cell];
        const isHighest = value > largest[pixel];
        const arrives =
          arrival !== undefined && minusArrival[pixel] === -Infinity && arrival.inCell(patch, cell);
        if (!(isHighest || arrives) || isMaskedIn(patch, cell)) continue;
        if (isHighest) largest[pixel] = value;
        if (arrives) minusArrival[pixel] = -time;
      }
    }
  }

  private paint(patch: Patch, index: number): void {
    const { words, state, stride, level, column, row, columns } = patch;
    const { thumbnail, thumbnails } = this.overview;
    const cellsPerPixel = 2 ** (level - thumbnail.level);
    const pixelFrom = (cell: number): number => Math.ceil(cell / cellsPerPixel - 0.5);
    const cellAt = (pixel: number): number => Math.floor((pixel + 0.5) * cellsPerPixel);
    const [i0, i1] = [pixelFrom(column), pixelFrom(column + columns)];
    for (let j = pixelFrom(row); j < pixelFrom(row + columns); j++) {
      const first = (index * thumbnail.rows + j) * thumbnail.columns;
      const cellRow = (cellAt(j) - row) * stride - column;
      for (let i = i0; i < i1; i++) {
        const cell = cellRow + cellAt(i);
        thumbnails[first + i] = this.variables.isMaskedIn(patch, cell) ? NaN : words[state + cell];
      }
    }
  }
}
