// Reads a displacement of the seabed, recognising its format by content.
import { InputError } from '../../errors.js';
import type { Deformation } from '../../grids/grid.js';
import type { DialectOptions } from '../text/dialect.js';
import { isText, readHeadLines } from '../text/lines.js';
import { requireUnit } from '../text/units.js';
import { refuseUnsaid, type OnUnsaid } from '../unsaid.js';
import { findDtopo1Table, readDtopo1 } from './dtopo1.js';
import { findDtopo3Header, readDtopo3 } from './dtopo3.js';
import type { DeformationFile, GriddedOptions } from './gridded.js';

export type { DeformationFile };

export interface DeformationOptions extends GriddedOptions, DialectOptions {
  /** Seconds, one for each snapshot, in place of the file's. A plain grid acts at 0 otherwise. */
  times?: readonly number[];
}

/** No earthquake or landslide has moved the seabed this far; a map of depths has such values. */
const IMPLAUSIBLE = 500;

type Dtopo = { format: string; read(): Promise<Deformation> };

/** The format and its reader, if the file is one of GeoClaw's dtopo types. */
export async function findDtopo(file: string, options: DialectOptions): Promise<Dtopo | undefined> {
  if (!(await isText(file))) return undefined;
  const head = await readHeadLines(file);
  const header = findDtopo3Header(head);
  if (header) return { format: 'dtopo3', read: () => readDtopo3(file, head, header, options) };
  const table = findDtopo1Table(file, head, options);
  return table && { format: 'dtopo1', read: () => readDtopo1(table) };
}

async function readAnyFormat(file: string, options: DeformationOptions): Promise<DeformationFile> {
  const dtopo = options.columns ? undefined : await findDtopo(file, options);
  if (!dtopo) {
    const [{ readGridded }, { sniffGrid }] = await Promise.all([
      import('./gridded.js'),
      import('../grids/open.js'),
    ]);
    return readGridded(file, await sniffGrid(file), options);
  }
  const deformation = await dtopo.read();
  const metres = requireUnit('length', options.units ?? 'm', { file }, 'units');
  const factor = options.positive === 'down' ? -metres : metres;
  if (factor !== 1) {
    for (const snapshot of deformation.snapshots)
      snapshot.forEach((z, k) => (snapshot[k] = factor * z));
  }
  return { ...deformation, format: dtopo.format, warnings: [] };
}

const ascends = (times: readonly number[]): boolean =>
  times.every((time, k) => Number.isFinite(time) && (k === 0 || time > times[k - 1]));

function timesOf(
  file: string,
  stored: number[],
  given: readonly number[] | undefined,
  onUnsaid: OnUnsaid,
): number[] {
  const remedy = `Set \`times\` to ${stored.length} ascending time(s) in seconds.`;
  if (given) {
    if (given.length === stored.length && ascends(given)) return [...given];
    throw new InputError(`does not fit the file's snapshots`, { file, key: 'times' }, remedy);
  }
  if (ascends(stored)) return stored;
  const problem = `its times do not ascend: ${stored.slice(0, 10).join(', ')}`;
  onUnsaid(new InputError(problem, { file }, remedy), 'them as written');
  return stored;
}

/** The least and the greatest displacement at any time. */
export function rangeOf({ snapshots }: Pick<Deformation, 'snapshots'>): [number, number] {
  let [min, max] = [Infinity, -Infinity];
  for (const snapshot of snapshots) {
    for (let k = 0; k < snapshot.length; k++) {
      min = Math.min(min, snapshot[k]);
      max = Math.max(max, snapshot[k]);
    }
  }
  return [min, max];
}

export async function readDeformation(
  file: string,
  options: DeformationOptions = {},
  onUnsaid = refuseUnsaid,
): Promise<DeformationFile> {
  const deformation = await readAnyFormat(file, options);
  deformation.times = timesOf(file, deformation.times, options.times, onUnsaid);
  const [min, max] = rangeOf(deformation);
  if (Math.max(-min, max) > IMPLAUSIBLE) {
    deformation.warnings.push(
      `${file}: the seabed moves by ${min} to ${max} m; check that it is a displacement, and its \`units\``,
    );
  }
  return deformation;
}
