// The control files of COMCOT and PCOMCOT: "description (unit) : value" on each line.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../../errors.js';
import { isComment, readLines, type Line } from '../text/lines.js';
import { parseNumber } from '../text/number.js';
import { requireUnit } from '../text/units.js';
import type { Entry, KeyedLayout } from './layout.js';
import { QUANTITIES, type Quantity } from './quantities.js';

const KEYS = {
  ruptureTime: /^\W*fault\W+rupture\W+(starting\W+)?time/i,
  option: /^\W*faulting\W+option/i,
  depth: /^\W*focal\W+depth/i,
  length: /^\W*length\W+of\W+source/i,
  width: /^\W*width\W+of\W+source/i,
  slip: /^\W*dislocation\W+of/i,
  strike: /^\W*strike\b/i,
  dip: /^\W*dip\b/i,
  rake: /^\W*(slip\W+angle|rake)\b/i,
  lat: /^\W*(epicent\w+\W.*latitude|latitude\W.*epicent)/i,
  lon: /^\W*(epicent\w+\W.*longitude|longitude\W.*epicent)/i,
};
type Key = keyof typeof KEYS;
type Plane = Partial<Record<Key, Line>>;

/** COMCOT reads every plane after the first from this file. */
const FURTHER_PLANES = 'fault_multi.ctl';
/** Values of "Faulting Option". */
const [FROM_DATA, FROM_TOP_EDGE] = [1, 9];
/** The values of "Initial Cond." with which COMCOT moves the fault. */
const USES_FAULT = [0, 4, 9];

export function isComcot(lines: Line[]): boolean {
  return [KEYS.length, KEYS.slip].every((key) => lines.some(({ text }) => key.test(text)));
}

function valueOf(file: string, { line, text }: Line): number {
  const [field] = text
    .replace(/\s[#!].*/, '')
    .replace(/.*[:)]/, '')
    .replace(/^[\s,;"]+|[\s,;"]+$/g, '')
    .split(/[ \t]/);
  const value = parseNumber(field.replace(/^([^.]*),(?!\d{3}$)/, '$1.'));
  if (value !== undefined && !Number.isNaN(value) && !/^[^.]*[1-9]\d*,\d{3}$/.test(field))
    return value;
  const remedy = 'Write a number after the colon, with a decimal point.';
  throw new InputError(`"${field}" is not a plain number`, { file, line }, remedy);
}

/** A plane ends where a key comes again. */
function planesOf(lines: Line[]): Plane[] {
  const planes: Plane[] = [];
  for (const line of lines.filter(({ text }) => !isComment(text))) {
    const key = (Object.keys(KEYS) as Key[]).find((name) => KEYS[name].test(line.text));
    if (!key) continue;
    if (planes.length === 0 || planes[planes.length - 1][key]) planes.push({});
    planes[planes.length - 1][key] = line;
  }
  return planes;
}

function entryOf(file: string, { option, ...plane }: Plane): Entry {
  const kind = option && valueOf(file, option);
  if (kind === FROM_DATA) {
    throw new InputError(
      'takes this plane from a file of deformation, not from its parameters',
      { file, line: option?.line },
      'Give that file as `deformation`, or set "Faulting Option" to 0.',
    );
  }
  const values = Object.entries(plane).map(([quantity, line]) => {
    const unit = /.*\((?:unit\W*)?([^()]*)\)/i.exec(line.text)?.[1] ?? 'm';
    const isLength = QUANTITIES[quantity as Quantity][0] === 'length';
    const factor = isLength ? requireUnit('length', unit, { file, line: line.line }) : 1;
    return [quantity, factor * valueOf(file, line)];
  });
  return {
    origin: { file, line: Object.values(plane)[0]?.line },
    values: Object.fromEntries(values),
    reference: kind === FROM_TOP_EDGE ? 'top-center' : 'centroid',
  };
}

export async function comcotLayout(file: string, lines: Line[]): Promise<KeyedLayout> {
  const find = (pattern: RegExp): Line | undefined => lines.find(({ text }) => pattern.test(text));
  const planes = planesOf(lines).map((plane) => ({ from: file, plane }));
  const counted = find(/^[\s"]*no\W+of\W+(flt|fault)\W+planes/i);
  const count = counted ? Math.max(1, valueOf(file, counted)) : planes.length;
  const further = join(dirname(file), FURTHER_PLANES);
  if (count > planes.length && existsSync(further)) {
    for (const plane of planesOf(await readLines(further))) planes.push({ from: further, plane });
  }
  if (count > planes.length) {
    throw new InputError(
      `promises ${count} fault planes, but only ${planes.length} can be found`,
      { file, line: counted?.line },
      `Put the others in ${FURTHER_PLANES}, in the same folder.`,
    );
  }
  const warnings: string[] = [];
  const start = find(/^[\s"]*initial\W+cond/i);
  if (start && !USES_FAULT.includes(valueOf(file, start))) {
    warnings.push(`with its "Initial Cond." on line ${start.line}, COMCOT does not use this fault`);
  }
  if (/segment\W+0*2\b/i.test(find(/fault.*segment\W+\d/i)?.text ?? '')) {
    warnings.push('begins at segment 2; give the comcot.ctl beside it to have the whole fault');
  }
  const entries = planes.slice(0, count).map(({ from, plane }) => entryOf(from, plane));
  return { format: 'comcot', entries, warnings };
}
