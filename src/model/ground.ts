/** The ground under any cells at any time: the bed, the level of rest, and the roughness. */
import type { CellRange, Geometry } from '../../amr/geometry.js';
import type { Planes } from '../../amr/problem.js';
import type { Roughness, WaterPlan } from '../plan/plan.js';
import { cellDisplacement } from '../surface/displacement.js';
import { isCutOff, touchesBasin } from '../surface/sea.js';
import { Averager, planeFor, valueAt, type Surface } from '../surface/surface.js';
import { GlobeGround } from './globe-ground.js';

/** The order of the shallow-water solver's auxiliary planes. */
export const BED = 0;
export const STILL = 1;
export const MANNING = 2;

export class Ground {
  readonly averager: Averager;
  private readonly globe?: GlobeGround;

  constructor(
    private readonly water: WaterPlan,
    private readonly initial: Record<string, Surface>,
    private readonly geometry: Geometry,
  ) {
    this.averager = new Averager(geometry);
    if (geometry.mapping) this.globe = new GlobeGround(water, geometry);
  }

  /** Writes the solver's auxiliary planes. */
  write(cells: CellRange, time: number, into: Planes): void {
    const { roughness, sources } = this.water;
    const { words, at, stride, plane } = into;
    this.writeUndisturbed(cells, into);
    if (roughness) this.writeRoughness(roughness, cells, into);
    const lift = cellDisplacement(sources, time, cells, this.geometry, this.averager)?.words;
    if (!lift) return;
    for (let j = 0, k = 0; j < cells.rows; j++) {
      for (let cell = at + j * stride, i = 0; i < cells.columns; i++, cell++, k++) {
        words[cell + BED * plane] += lift[k];
        words[cell + STILL * plane] += lift[k];
      }
    }
  }

  /** The surface before any source acts, given the ground. The two must have the same stride. */
  writeInitialSurface(cells: CellRange, ground: Planes, into: Planes): void {
    const { surface } = this.initial;
    if (surface) this.averager.cellMeans(surface, cells, into);
    for (let j = 0; j < cells.rows; j++) {
      for (let cell = j * ground.stride, i = 0; i < cells.columns; i++, cell++) {
        const bed = ground.words[ground.at + BED * ground.plane + cell];
        const still = ground.words[ground.at + STILL * ground.plane + cell];
        const isGiven = surface && (still !== bed || this.isGiven(cells, i, j));
        into.words[into.at + cell] = Math.max(bed, isGiven ? into.words[into.at + cell] : still);
      }
    }
  }

  /** The bed and the depth before any source acts, row by row. */
  atStart(cells: CellRange): { bed: Float64Array; depth: Float64Array } {
    if (this.globe) {
      const under = this.globe.under(cells);
      const { bed, still } = under.undisturbed();
      const surface = under.initialSurface(bed, still, this.initial.surface);
      return { bed, depth: surface.map((eta, k) => eta - bed[k]) };
    }
    const surface = planeFor(cells);
    const ground = { ...surface, words: new Float64Array(2 * surface.plane) };
    this.writeUndisturbed(cells, ground);
    this.writeInitialSurface(cells, ground, surface);
    const bed = ground.words.subarray(0, surface.plane);
    const depth = surface.words;
    for (let k = 0; k < depth.length; k++) depth[k] -= bed[k];
    return { bed, depth };
  }

  /** How far the sources have moved each cell by a time, if they have moved any. */
  liftAt(cells: CellRange, time: number): Float64Array | undefined {
    if (this.globe) return this.globe.under(cells).lift(time);
    return cellDisplacement(this.water.sources, time, cells, this.geometry, this.averager)?.words;
  }

  private writeUndisturbed(cells: CellRange, into: Planes): void {
    const { geometry } = this;
    const { relief, sea, parameters } = this.water;
    const { words, at, stride, plane } = into;
    const { level, column, row } = cells;
    this.averager.cellMeans(relief, cells, into);
    const mayBeCutOff = touchesBasin(sea, relief, geometry.boxOf(cells));
    const box = { x: [0, 0] as [number, number], y: [0, 0] as [number, number] };
    for (let j = 0; j < cells.rows; j++) {
      box.y[0] = geometry.y(level, row + j);
      box.y[1] = geometry.y(level, row + j + 1);
      for (let cell = at + j * stride, i = 0; i < cells.columns; i++, cell++) {
        words[cell + STILL * plane] = parameters.seaLevel;
        if (!mayBeCutOff || words[cell] >= parameters.seaLevel) continue;
        box.x[0] = geometry.x(level, column + i);
        box.x[1] = geometry.x(level, column + i + 1);
        if (isCutOff(sea, relief, box) && !this.isGiven(cells, i, j))
          words[cell + STILL * plane] = words[cell];
      }
    }
  }

  /** Whether `initial.surface` says where the water is in a cell. */
  private isGiven({ level, column, row }: CellRange, i: number, j: number): boolean {
    const { geometry, water } = this;
    if (!water.givenSurface) return false;
    const [x, y] = [geometry.x(level, column + i + 0.5), geometry.y(level, row + j + 0.5)];
    return !Number.isNaN(valueAt([water.givenSurface], x, y));
  }

  private writeRoughness(roughness: Roughness, cells: CellRange, into: Planes): void {
    const { words, at, stride, plane } = into;
    if ('field' in roughness) {
      return this.averager.cellMeans(roughness.field, cells, { ...into, at: at + MANNING * plane });
    }
    for (let j = 0; j < cells.rows; j++) {
      for (let cell = at + j * stride, i = 0; i < cells.columns; i++, cell++) {
        let band = 0;
        while (words[cell] >= roughness.bands[band].below) band++;
        words[cell + MANNING * plane] = roughness.bands[band].n;
      }
    }
  }
}
