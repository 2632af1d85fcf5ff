/** The options of a data file, as flags. They are those that stand beside `file` in a case. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { z } from 'zod';
import { InputError } from '../errors.js';
import type { FileKind } from '../formats/describe.js';

export type Flags = Record<string, unknown>;
type Flag = [argument: string, help: string, parse?: (text: string) => unknown];

const numberOrText = (text: string): number | string =>
  text.trim() !== '' && Number.isFinite(Number(text)) ? Number(text) : text;

/** `a,b,c` is a list and `a=1,b=2` a map. The forms of a case file, `[a, b]` and `{a: 1}`, do too. */
function listOrMap(text: string): unknown {
  const items = text
    .replace(/^\s*[[{]|[\]}]\s*$|['"]/g, '')
    .split(',')
    .map((item) => item.split(/[=:]/).map((part) => part.trim()));
  return items.every((item) => item.length === 2)
    ? Object.fromEntries(items.map(([key, value]) => [key, numberOrText(value)]))
    : items.map((item) => item.join('='));
}

const unitOrMap = (text: string): unknown => (/[=:]/.test(text) ? listOrMap(text) : text);

export const numbers =
  (...names: string[]) =>
  (text: string): number[] => {
    const values = text.split(',').map(numberOrText);
    if (values.length === names.length && values.every((value) => typeof value === 'number'))
      return values;
    throw new InvalidArgumentError(`It must be ${names.length} numbers: ${names.join(',')}.`);
  };

const TABLE_FLAGS: Record<string, Flag> = {
  columns: ['<names>', 'what the columns hold: y,x,z, or slip=4,depth=3', listOrMap],
  units: ['<units>', 'm, km, cm or ft; for a fault, depth=km,slip=cm', unitOrMap],
  decimal: ['<mark>', 'point or comma: what 1,234 means'],
};

const FAULT_FLAGS: Record<string, Flag> = {
  reference: ['<point>', 'the point that positions are of, such as centroid or top-center'],
  length: ['<length>', 'of every subfault, such as 50km'],
  width: ['<length>', 'of every subfault'],
  strike: ['<degrees>', 'of every subfault', numberOrText],
  dip: ['<degrees>', 'of every subfault', numberOrText],
  rake: ['<degrees>', 'of every subfault', numberOrText],
  rigidity: ['<pascals>', 'of every subfault', numberOrText],
  nodalPlane: ['<plane>', 'shallow or steep: the plane of a moment tensor that slips'],
  slips: ['<name=metres,...>', 'slip on named unit sources', listOrMap],
};

const GRID_FLAGS: Record<string, Flag> = {
  variable: ['<name>', 'a variable, band or column'],
  positive: ['<way>', 'up, or down for depths'],
  noData: ['<value>', 'a value that marks missing data', numberOrText],
  crs: ['<crs>', 'an EPSG code or PROJ string'],
  sparse: ['', 'nodes that a table leaves out are missing data'],
  times: ['<times>', "a deformation's times, one for each snapshot", listOrMap],
};

const SERIES_FLAGS: Record<string, Flag> = {
  timeColumn: ['<column>', 'a name, or a number from 1', numberOrText],
  valueColumn: ['<column>', 'a name, or a number from 1', numberOrText],
  timeUnit: ['<unit>', "s, ms, min, h or d; serial for a spreadsheet's dates"],
  valueUnit: ['<unit>', 'm, km, cm, mm, ft, m/s or cm/s'],
  timeShift: ['<time>', 'added to every time'],
  origin: ['<date>', 'the moment that is t = 0, such as 2011-03-11T05:46:24Z'],
  timeZone: ['<zone>', "of the file's dates, such as Asia/Tokyo, JST or UTC+9"],
  dateOrder: ['<order>', 'day-first or month-first'],
  missing: ['<value>', 'a number that marks a gap', numberOrText],
};

const GROUPS = {
  Tables: TABLE_FLAGS,
  Faults: FAULT_FLAGS,
  Grids: GRID_FLAGS,
  Series: SERIES_FLAGS,
};
const ALL_FLAGS: Record<string, Flag> = Object.assign({}, ...Object.values(GROUPS));

export const flagOf = (key: string): string =>
  `--${key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;

export function addFileFlags(command: Command, ...groups: (keyof typeof GROUPS)[]): Command {
  for (const group of groups) {
    for (const [key, [argument, help, parse]] of Object.entries(GROUPS[group])) {
      const option = new Option(`${flagOf(key)} ${argument}`.trim(), help).helpGroup(`${group}:`);
      // Commander would take --no-data for the negation of --data.
      option.negate = false;
      command.addOption(parse ? option.argParser(parse) : option);
    }
  }
  return command;
}

/** Checks flags by the rules of the case file, and removes their units. */
export async function checkFlags<T>(schema: z.ZodType<T>, flags: Flags): Promise<T> {
  const { checkAgainst } = await import('../case/check.js');
  try {
    return checkAgainst(schema, flags);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.problem, { key: flagOf(error.origin.key ?? '') }, error.remedy);
  }
}

export async function fileOptions(kind: FileKind, flags: Flags): Promise<Flags> {
  if (Object.keys(flags).length === 0) return {};
  const [{ z }, schemas] = await Promise.all([import('zod'), import('../case/file-schemas.js')]);
  const shape = schemas[`${kind}Options`];
  const stray = Object.keys(flags).find((key) => !Object.hasOwn(shape, key));
  if (stray === undefined) return checkFlags(z.strictObject(shape), flags);
  const remedy = `A ${kind} takes ${Object.keys(shape).map(flagOf).join(', ')}.`;
  throw new InputError(`has no meaning for a ${kind}`, { key: flagOf(stray) }, remedy);
}

/** The readers name options as a case does: `timeUnit`, or `positive: down`. */
export function withFlagNames(text: string): string {
  return text.replace(/`(\w+)(?:: ([^`]+))?`/g, (whole, key: string, value?: string) => {
    if (key !== 'kind' && !Object.hasOwn(ALL_FLAGS, key)) return whole;
    return `\`${flagOf(key)}${value === undefined || value === 'true' ? '' : ` ${value}`}\``;
  });
}

export function rethrowWithFlagNames(error: unknown): never {
  if (!(error instanceof InputError)) throw error;
  const { problem, origin, remedy } = error;
  throw new InputError(withFlagNames(problem), origin, remedy && withFlagNames(remedy));
}
