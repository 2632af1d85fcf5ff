// How a data file is understood: the object that `forestwave info --json` prints.
import { InputError } from '../errors.js';
import { extentOf, sampleGrid } from '../grids/grid.js';
import {
  findDtopo,
  rangeOf,
  readDeformation,
  type DeformationOptions,
} from './deformation/read.js';
import { looksLikeFault, readFault, type FaultOptions } from './faults/read.js';
import { momentMagnitude, pointsOf, seismicMoment } from './faults/subfault.js';
import { withoutNoise } from './grids/axis.js';
import { describeGrid, type GridDescription } from './grids/describe.js';
import { sniffGrid, type GridOptions } from './grids/open.js';
import { readSeries, type SeriesOptions } from './series/read.js';
import { isText, readHeadLines } from './text/lines.js';
import type { OnUnsaid } from './unsaid.js';

export type FileKind = 'grid' | 'deformation' | 'fault' | 'series';

/** The options of the file's own kind; `kind` overrides what its content suggests. */
export type DescribeOptions = { kind?: FileKind } & (
  GridOptions | DeformationOptions | FaultOptions | SeriesOptions
);

type Range = readonly [number, number];
type Position = readonly [x: number, y: number];

interface Described {
  format: string;
  warnings: string[];
}

export interface DeformationDescription extends Described {
  kind: 'deformation';
  columns: number;
  rows: number;
  x: number[];
  y: number[];
  times: number[];
  /** Over all times. */
  min: number;
  max: number;
  /** The final displacement at the point asked for. */
  value?: number;
}

export interface FaultDescription extends Described {
  kind: 'fault';
  subfaults: number;
  /** `null` if nothing slips. */
  mw: number | null;
  moment: number;
  /** The ranges of the reference points or vertices. */
  x: Range;
  y: Range;
  depth: Range;
  slip: Range;
  /** The time at which the last subfault comes to rest. */
  duration: number;
}

export interface SeriesDescription extends Described {
  kind: 'series';
  samples: number;
  time: Range;
  min: number;
  max: number;
  timeOfMax: number;
}

export type FileDescription =
  GridDescription | DeformationDescription | FaultDescription | SeriesDescription;

function range(values: readonly number[]): Range {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/** A description can go on where a run could not, as long as it says what it assumed. */
function noteIn(warnings: string[]): OnUnsaid {
  return (error, guess) =>
    warnings.push(`${error.origin.file}: ${error.problem}; took ${guess}. ${error.remedy}`);
}

async function describeDeformation(
  file: string,
  options: DeformationOptions,
  at?: Position,
): Promise<DeformationDescription> {
  const warnings: string[] = [];
  const deformation = await readDeformation(file, options, noteIn(warnings));
  const { format, columns, rows, times, snapshots } = deformation;
  const extent = extentOf(deformation);
  const [x, y] = [extent.x.map(withoutNoise), extent.y.map(withoutNoise)];
  const [min, max] = rangeOf(deformation);
  const valueAt = ([east, north]: Position): number => {
    const turns = y[0] >= -90 && y[1] <= 90 && x[1] - x[0] <= 360 ? [0, -360, 360] : [0];
    const inside = turns.map((turn) => east + turn).find((lon) => lon >= x[0] && lon <= x[1]);
    if (inside === undefined || north < y[0] || north > y[1]) return 0;
    return sampleGrid({ ...deformation, values: snapshots[snapshots.length - 1] }, inside, north);
  };
  warnings.push(...deformation.warnings);
  const sample = at && { value: valueAt(at) };
  return { kind: 'deformation', format, columns, rows, x, y, times, min, max, ...sample, warnings };
}

async function describeFault(file: string, options: FaultOptions): Promise<FaultDescription> {
  const { format, subfaults, geographic, warnings } = await readFault(file, options);
  const points = subfaults.flatMap(pointsOf);
  const moment = seismicMoment(subfaults, { geographic });
  return {
    kind: 'fault',
    format,
    subfaults: subfaults.length,
    mw: moment > 0 ? momentMagnitude(subfaults, { geographic }) : null,
    moment,
    x: range(points.map(({ x }) => x)),
    y: range(points.map(({ y }) => y)),
    depth: range(points.map(({ depth }) => depth)),
    slip: range(subfaults.map(({ slip }) => slip)),
    duration: range(
      subfaults.map(({ ruptureTime = 0, riseTime = 0 }) => ruptureTime + riseTime),
    )[1],
    warnings,
  };
}

async function describeSeries(file: string, options: SeriesOptions): Promise<SeriesDescription> {
  const guesses: string[] = [];
  const { format, times, values, warnings } = await readSeries(file, options, noteIn(guesses));
  const [min, max] = range([...values]);
  return {
    kind: 'series',
    format,
    samples: times.length,
    time: [times[0], times[times.length - 1]],
    min,
    max,
    timeOfMax: times[values.indexOf(max)],
    warnings: [...guesses, ...warnings],
  };
}

export async function kindOf(file: string, options: DescribeOptions): Promise<FileKind> {
  const format = await sniffGrid(file);
  if (format?.startsWith('netcdf')) {
    const { hasTimeAxis } = await import('./deformation/time-axis.js');
    return (await hasTimeAxis(file, options as GridOptions)) ? 'deformation' : 'grid';
  }
  if ((format && format !== 'xyz') || !(await isText(file))) return 'grid';
  const head = await readHeadLines(file);
  if (looksLikeFault(head)) return 'fault';
  if (await findDtopo(file, options as DeformationOptions)) return 'deformation';
  // A grid whose header is damaged gets the grid reader's message.
  const hasGridHeader = head.slice(0, 30).some(({ text }) => /ncols|cellsize|^DSAA/i.test(text));
  const { columns } = options as FaultOptions;
  if (columns) return /slip|rake|strike|moment/.test(JSON.stringify(columns)) ? 'fault' : 'grid';
  return format || hasGridHeader ? 'grid' : 'series';
}

/** `at` samples a grid or a deformation, in either longitude convention. */
export async function describeFile(
  file: string,
  options: DescribeOptions = {},
  at?: Position,
): Promise<FileDescription> {
  const kind = options.kind ?? (await kindOf(file, options));
  if (kind === 'grid') return describeGrid(file, options as GridOptions, at);
  if (kind === 'deformation') return describeDeformation(file, options as DeformationOptions, at);
  if (at) {
    const problem = `is a ${kind}, which cannot be sampled at a point`;
    throw new InputError(problem, { file }, 'Leave out --at, or set `kind` if it is a grid.');
  }
  if (kind === 'fault') return describeFault(file, options as FaultOptions);
  return describeSeries(file, options as SeriesOptions);
}
