/** Reads the grids and series that a case names, for one domain. */
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { z } from 'zod';
import { boxContains, boxesOverlap, type Box } from '../../amr/index.js';
import { InputError } from '../errors.js';
import { openGrid } from '../formats/grids/open.js';
import { coverageOf } from '../formats/grids/window.js';
import { sharedFloat64, type Grid, type Position, type Series } from '../grids/grid.js';
import { constantLayer, type Layer, type LayeredGrid } from '../grids/layered.js';
import { fillGaps } from '../grids/merge.js';
import { showBox } from '../show.js';
import { EDITION } from './edition.js';
import type { dem, series } from './file-schemas.js';
import type { StepOptions } from '../steps.js';
import { centreOf, type Places } from './places.js';

export interface Dem extends Layer {
  name: string;
  /** Its own spacing in metres, before any averaging; Infinity for a constant. */
  spacing: number;
  /** It was made from the DEMs that the case gives. */
  isDerived?: boolean;
}

export interface InputFile {
  path: string;
  key: string;
}

export type FieldSpec = z.output<typeof dem>;
type Formula = Extract<FieldSpec, { formula: unknown }>;

export const BUILT_IN_RELIEF = 'etopo5';
const MOST_FORMULA_SAMPLES = 1e8;
/** A grid that ends within this share of its spacing from the domain's edge reaches it. */
const EDGE_TOLERANCE = 0.05;

function missingFileRemedy(file: string, path: string): string {
  if (/^etopo\d*$/i.test(file)) return `The built-in relief is called ${BUILT_IN_RELIEF}.`;
  if (/^-?[\d.,]+\s*[a-z]{0,2}$/.test(file))
    return 'Write a constant as a bare number, with no quotes or unit.';
  if (existsSync(`${path}.gz`)) return `Did you mean ${file}.gz?`;
  return 'Check its spelling. Paths are relative to the case file.';
}

/** What a grid's values are: the ground's height, another height, or something else. */
type Quantity = 'relief' | 'height' | 'other';

export class Inputs {
  readonly warnings: string[] = [];
  /** The path of each file that has been asked for, with the key that names it. */
  readonly files: InputFile[] = [];
  /** The finest cell that the run can have. Much finer files are averaged as they are read. */
  finestCell?: Position;

  constructor(
    private readonly folder: string,
    readonly places: Places,
    readonly edition = EDITION,
    readonly stepOptions: StepOptions = {},
  ) {}

  path(file: string, key: string): string {
    const path = resolve(this.folder, file);
    this.files.push({ path, key });
    if (existsSync(path)) return path;
    throw new InputError(`no such file: ${path}`, { key }, missingFileRemedy(file, path));
  }

  /** A field's samples, with their gaps; nothing if it lies outside the domain. */
  async layer(spec: FieldSpec, key: string, holds: Quantity): Promise<Dem | undefined> {
    if (typeof spec === 'number')
      return { ...constantLayer(spec), name: `${spec}`, spacing: Infinity };
    if (typeof spec === 'object' && 'formula' in spec) {
      const grid = this.sample(spec, key);
      return this.place(grid, key, { x: grid.dx, y: grid.dy }, false);
    }
    const { file, ...options } = typeof spec === 'string' ? { file: spec } : spec;
    const { geographic, geometry } = this.places;
    const opened = await openGrid(file === BUILT_IN_RELIEF ? file : this.path(file, key), {
      ...options,
      areHeights: holds !== 'other',
    });
    try {
      if (!geographic && file === BUILT_IN_RELIEF) {
        throw new InputError(
          'is in degrees, but the domain is in metres',
          { key },
          'Give the domain as lon and lat.',
        );
      }
      const { x, y } = geometry.domain;
      const size = this.finestCell;
      const averaging =
        this.edition === 1
          ? { spacing: size }
          : { cells: size && { size, corner: { x: x[0], y: y[0] } } };
      const grid = await opened.read({ window: { x, y }, geographic, ...averaging });
      this.warnings.push(...opened.warnings);
      if (holds === 'relief' && file !== BUILT_IN_RELIEF) {
        this.warnings.push(
          ...opened.extremes.warnings(geographic).map((text) => `${file} ${text}`),
        );
      }
      if (!geographic && opened.coordinates === 'geographic') {
        this.warnings.push(`${file} is in degrees, which are taken as the domain's metres.`);
      }
      const unit = geographic && this.edition > 1 ? opened.unit : 1;
      const own = { x: opened.lattice.dx * unit, y: opened.lattice.dy * unit };
      const layer =
        grid.columns > 0
          ? this.place(grid, file, own, opened.coordinates === 'projected')
          : undefined;
      if (!layer) {
        const covered = coverageOf(opened);
        const hint =
          this.places.turnsInto({ x: covered.y, y: covered.x }).length > 0
            ? ' Its two coordinates seem to be swapped: check the domain, or set `columns`.'
            : '';
        this.warnings.push(
          `${file} covers ${showBox(covered)}, which is outside the domain, so it is not used.${hint}`,
        );
      }
      return layer;
    } finally {
      opened.close();
    }
  }

  /** A field that is `elsewhere` outside its grid and in its gaps. */
  async field(
    spec: FieldSpec,
    elsewhere: number,
    key: string,
    holds: Quantity = 'other',
  ): Promise<{ surface: LayeredGrid; given: Dem }> {
    const given = await this.layer(spec, key, holds);
    if (!given) throw new InputError(this.warnings.pop() ?? 'lies outside the domain', { key });
    const { values } = given.grid;
    const filled = values.some(Number.isNaN) ? sharedFloat64(values.length) : values;
    if (filled !== values) filled.set(values);
    const surface = [
      { box: given.box, grid: { ...given.grid, values: filled } },
      constantLayer(elsewhere),
    ];
    fillGaps(surface[0], surface.slice(1), this.places.geometry.domain);
    return { surface, given };
  }

  async series(spec: z.output<typeof series>, key: string): Promise<Series> {
    const { file, ...options } = typeof spec === 'string' ? { file: spec } : spec;
    const { readSeries } = await import('../formats/series/read.js');
    const { times, values, warnings } = await readSeries(this.path(file, key), options);
    this.warnings.push(...warnings);
    return { times, values };
  }

  private place(grid: Grid, name: string, own: Position, ownInMetres: boolean): Dem | undefined {
    const { domain } = this.places.geometry;
    const covered = coverageOf({ lattice: grid, pixels: grid.pixels, averaged: grid.averaged });
    if (!boxesOverlap(covered, domain)) return undefined;
    const reach = (axis: 'x' | 'y', step: number): Box['x'] => [
      covered[axis][0] - EDGE_TOLERANCE * step <= domain[axis][0] ? -Infinity : covered[axis][0],
      covered[axis][1] + EDGE_TOLERANCE * step >= domain[axis][1] ? Infinity : covered[axis][1],
    ];
    const scale = ownInMetres ? { x: 1, y: 1 } : this.places.scaleAt(centreOf(covered).y);
    return {
      grid,
      box: { x: reach('x', grid.dx), y: reach('y', grid.dy) },
      name,
      spacing: Math.max(own.x * scale.x, own.y * scale.y),
    };
  }

  private sample({ formula, spacing, ...within }: Formula, key: string): Grid {
    const { domain } = this.places.geometry;
    const box = { x: within.x ?? domain.x, y: within.y ?? domain.y };
    if (domain.shape === 'globe' && !boxContains(domain, box)) {
      const remedy = 'Leave out `x` and `y`, and let the formula say where it holds.';
      throw new InputError(`must lie within ${showBox(domain)}`, { key }, remedy);
    }
    const sizes = Array.isArray(spacing) ? spacing : [spacing, spacing];
    const [columns, rows] = (['x', 'y'] as const).map((axis, k) => {
      const step = this.places.extents(sizes[k], centreOf(box).y, `${key}.spacing`)[axis];
      return Math.ceil((box[axis][1] - box[axis][0]) / step - 1e-9) + 1;
    });
    if (!(columns > 1 && rows > 1 && columns * rows <= MOST_FORMULA_SAMPLES)) {
      throw new InputError(`gives ${columns} × ${rows} samples`, { key: `${key}.spacing` });
    }
    const [dx, dy] = [(box.x[1] - box.x[0]) / (columns - 1), (box.y[1] - box.y[0]) / (rows - 1)];
    const values = sharedFloat64(columns * rows);
    for (let j = 0; j < rows; j++) {
      for (let i = 0; i < columns; i++)
        values[j * columns + i] = formula(box.x[0] + i * dx, box.y[0] + j * dy);
    }
    return { columns, rows, x0: box.x[0], y0: box.y[0], dx, dy, values, pixels: false };
  }
}
