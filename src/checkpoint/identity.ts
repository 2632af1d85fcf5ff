/**
 * A checkpoint's identity: all that decides a run's result, by the case's own keys, so that a change
 * can be named. A small value is its JSON. Data is a digest, so a file may be moved or renamed.
 *
 * This is a stored format. Every key and its order is written out here, and no object of the program
 * is digested whole. A new key must be left out while it has the value that older runs had.
 */
import { createHash } from 'node:crypto';
import type { Box, CellRange, Region } from '../../amr/index.js';
import { gaugeNumbers } from '../formats/writers/clawpack.js';
import type { Deformation, Grid, Lattice } from '../grids/grid.js';
import type { LayeredGrid, Samples } from '../grids/layered.js';
import type { CaseData } from '../model/model.js';
import type { Plan } from '../plan/plan.js';
import { bytesOf } from './file.js';

export type Identity = Record<string, string>;

const GAUGE = 'gauge ';

/** The SHA-256 of the arrays' bytes in order, and then of the JSON with each array as its length in bytes. */
function digestOf(value: unknown): string {
  const hash = createHash('sha256');
  const text = JSON.stringify(value ?? null, (_, part) => {
    if (!ArrayBuffer.isView(part)) return part;
    hash.update(bytesOf(part));
    return part.byteLength;
  });
  return `#${hash.update(text).digest('hex').slice(0, 24)}`;
}

const box = ({ x, y }: Box): object => ({ x, y });
const lattice = ({ columns, rows, x0, y0, dx, dy }: Lattice): object => ({
  columns,
  rows,
  x0,
  y0,
  dx,
  dy,
});
const range = ({ level, column, row, columns, rows }: CellRange): number[] => [
  level,
  column,
  row,
  columns,
  rows,
];
/** A constant has no `pixels`. */
const grid = (given: Samples): object => ({
  ...lattice(given),
  values: given.values,
  pixels: (given as Partial<Grid>).pixels,
});
/** A grid with its gaps filled, and the constant beyond it. */
const field = ([own, beyond]: LayeredGrid): object => [
  { box: box(own.box), grid: grid(own.grid) },
  { grid: grid(beyond.grid), box: box(beyond.box) },
];
const region = ({ x, y, outline, minLevel, maxLevel, from, until }: Region): object => ({
  x,
  y,
  outline,
  minLevel,
  maxLevel,
  from,
  until,
});

/** Format 1 lists `snapshots` before `times` for a dtopo3 file, and for no other. */
function source(given: Deformation): object {
  const { times, snapshots, format } = given;
  return {
    ...lattice(given),
    ...(format === 'dtopo3' ? { snapshots, times } : { times, snapshots }),
  };
}

function digestsOf(plan: Plan, data: CaseData): Identity {
  const { initial, givenSurface: surface, manning, waves } = data;
  const initialFields = Object.entries(initial)
    .filter(([name]) => !['name', 'warnings', 'format'].includes(name))
    .map(([name, layers]) => [name, field(layers)]);
  const digested = {
    topography: data.topography?.map((dem) => [grid(dem.grid), box(dem.box)]),
    source: data.source?.map(source),
    initial: [
      Object.fromEntries(initialFields),
      surface && { grid: grid(surface.grid), box: box(surface.box), spacing: surface.spacing },
    ],
    'physics.manning (its bands or grid)':
      manning &&
      ('field' in manning
        ? { field: field(manning.field) }
        : { bands: manning.bands.map(({ below, n }) => ({ below, n })) }),
    'domain.boundary (its wave)': waves?.map(
      (wave) => wave && { times: wave.times, values: wave.values, isTotal: wave.isTotal },
    ),
    'refine.regions': plan.levels.regions.map(region),
    ...(plan.adjoint && {
      'refine.adjoint (its list of gauges)': plan.gauges.map(({ name }) => name),
    }),
    ...(typeof plan.solverIdentity !== 'string' && {
      'physics.equations (its text)': plan.solverIdentity,
    }),
  };
  return Object.fromEntries(Object.entries(digested).map(([key, value]) => [key, digestOf(value)]));
}

function valuesOf(plan: Plan): Identity {
  const { domain, levels, frames, gauges } = plan;
  // The names of parameters are public, since solvers read them.
  const { refine: thresholds, fourthOrder, ...physics } = plan.parameters;
  const under = (prefix: string, values: unknown): [string, unknown][] =>
    Object.entries(values ?? {}).map(([key, value]) => [`${prefix}.${key}`, value]);
  const equations = typeof plan.solverIdentity === 'string' ? plan.solverIdentity : 'a file';
  // The numbers name files, and a gauge added before another could take its number.
  const numbers = plan.geoclawText ? gaugeNumbers(gauges.map(({ name }) => name)) : [];
  const values: [string, unknown][] = [
    // It is written into the frames.
    ['name', plan.name],
    ['domain', [domain.x, domain.y]],
    ...under('domain', {
      shape: domain.shape,
      blocks: domain.blocks,
      patch: domain.patch,
      boundary: domain.boundaries,
    }),
    ...under('time', { cfl: plan.cfl, subcycling: plan.subcycling }),
    ...under('physics', { equations, earthRadius: domain.radius, ...physics }),
    ['physics.scheme', fourthOrder === true ? 'fourth-order' : undefined],
    ...under('refine', {
      minLevel: levels.minLevel,
      maxLevel: levels.maxLevel,
      buffer: plan.bufferCells,
    }),
    ...under('refine', thresholds),
    [
      'refine.onlyReachable, with its time.end and gauges',
      plan.onlyReachable ? [plan.end, gauges.length] : undefined,
    ],
    ['refine.adjoint, with its time.end', plan.adjoint ? plan.end : undefined],
    ['maxima', plan.maxima.map(({ name, cells }) => [name, ...range(cells)])],
    ['frames', frames && [frames.every, frames.formats, ...range(frames.cells)]],
    ['output.geoclaw', plan.geoclawText],
    ...gauges.map(({ name, x, y }): [string, unknown] => [GAUGE + name, [x, y]]),
    ...numbers.map((number, k): [string, unknown] => [
      `${GAUGE}${gauges[k].name}'s number in GeoClaw's text`,
      number,
    ]),
  ];
  return Object.fromEntries(
    values
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => [key, JSON.stringify(value)]),
  );
}

export const identityOf = (plan: Plan, data: CaseData): Identity => ({
  ...valuesOf(plan),
  ...digestsOf(plan, data),
});

/** Parameters that follow from other keys. The first release gave them to only some solvers. */
const DERIVED = ['refine.finestLevel', 'physics.openSides', 'physics.spherical', 'physics.jump'];

/** Whether a checkpoint may lack a key that the case now has. */
function mayLack(saved: Identity, key: string): boolean {
  // Advection stored `refine.error` as its `jump` alone.
  return (
    key.startsWith(GAUGE) ||
    DERIVED.includes(key) ||
    (key === 'refine.error' && 'physics.jump' in saved)
  );
}

/** The changes that a run cannot be resumed across, in words. */
export function changesBetween(saved: Identity, now: Identity): string[] {
  const keys = [...Object.keys(saved), ...Object.keys(now).filter((key) => !mayLack(saved, key))];
  return [...new Set(keys)]
    .filter((key) => saved[key] !== now[key])
    .map((key) =>
      saved[key]?.startsWith('#')
        ? `${key} has changed`
        : `${key} was ${saved[key] ?? 'absent'}, and is now ${now[key] ?? 'absent'}`,
    );
}
