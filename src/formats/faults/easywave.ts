// easyWave's .flt files: a line of flags for each subfault, with sizes and depth in kilometres.
import { RADIANS } from '../../../amr/index.js';
import { REFERENCE_POINTS, type Reference } from './subfault.js';
import { InputError } from '../../errors.js';
import { detectDialect, type Dialect } from '../text/dialect.js';
import { isComment, type Line } from '../text/lines.js';
import { parseNumber } from '../text/number.js';
import { toRow } from '../text/table.js';
import type { Entry, FaultOptions, KeyedLayout } from './layout.js';
import type { Values } from './quantities.js';
import { kilometres } from './segments.js';

/** How many values follow each flag. */
const FLAGS: Record<string, number> = {
  location: 3,
  refpos: 1,
  strike: 1,
  dip: 1,
  rake: 1,
  slip: 1,
  size: 2,
  mw: 1,
  rigidity: 1,
  adjust_depth: 0,
};
const REFERENCES: Record<string, Reference> = {
  c: 'centroid',
  mt: 'top-center',
  bt: 'top-start',
  bb: 'bottom-start',
  mb: 'bottom-center',
};
/** easyWave's own rigidity in Pa, with which it turns a magnitude into slip. */
const RIGIDITY = 3.5e10;

const isRemark = ({ text }: Line): boolean => isComment(text) || /^\s*;/.test(text);

export const isEasywave = (lines: Line[]): boolean =>
  lines.some(
    ({ text }) => !isComment(text) && /(^|[\s,;"])[-−]location[\s,;"]+[-−+.\d]/i.test(text),
  );

function flagsOf(file: string, line: Line, dialect: Dialect): Map<string, string[]> {
  const origin = { file, line: line.line };
  const flags = new Map<string, string[]>();
  let values: string[] = [];
  for (const field of toRow(line, dialect).fields.flatMap((text) => text.split(/\s+/))) {
    if (field.startsWith(';')) break;
    const name = /^[-−]([a-z]\w+)$/i.exec(field)?.[1].toLowerCase();
    if (name) flags.set(name, (values = []));
    else if (field) values.push(field);
  }
  for (const [name, { length }] of flags) {
    if (!Object.hasOwn(FLAGS, name)) {
      const remedy = `Use -${Object.keys(FLAGS).join(', -')}.`;
      throw new InputError(`-${name} is not one of easyWave's flags`, origin, remedy);
    }
    if (length !== FLAGS[name]) {
      throw new InputError(`-${name} takes ${FLAGS[name]} value(s), but has ${length}`, origin);
    }
  }
  return flags;
}

/** What a magnitude leaves open, by easyWave's rules: L = 2 W, and log₁₀ L = 0.5 Mw − 1.8 in km. */
function fromMagnitude(mw: number, given: Values): Values {
  const moment = 10 ** (1.5 * mw + 9.1);
  const { rigidity = RIGIDITY, slip } = given;
  const area = slip ? moment / rigidity / slip : undefined;
  let { length, width } = given;
  if (!length && !width) length = area ? Math.sqrt(2 * area) : 1000 * 10 ** (0.5 * mw - 1.8);
  length ||= area ? area / (width as number) : 2 * (width as number);
  width ||= area ? area / length : length / 2;
  return { moment, rigidity, length, width };
}

function entryOf(file: string, line: Line, dialect: Dialect, options: FaultOptions): Entry {
  const origin = { file, line: line.line };
  const flags = flagsOf(file, line, dialect);
  const numbers = (name: string): (number | undefined)[] =>
    (flags.get(name) ?? []).map((field) => {
      const value = parseNumber(field, dialect.decimal);
      if (value !== undefined && !Number.isNaN(value)) return value;
      throw new InputError(`"${field}" after -${name} is not a number`, origin);
    });
  const [code = 'C'] = flags.get('refpos') ?? [];
  if (!Object.hasOwn(REFERENCES, code.toLowerCase())) {
    throw new InputError(`"${code}" is not a -refpos`, origin, 'Use C, MT, BT, BB or MB.');
  }
  const reference = REFERENCES[code.toLowerCase()];
  const [lon, lat, depth] = numbers('location');
  const [length, width] = numbers('size').map(kilometres);
  const [[strike], [dip], [rake], [slip], [mw]] = ['strike', 'dip', 'rake', 'slip', 'mw'].map(
    numbers,
  );
  const rigidity = options.rigidity ?? numbers('rigidity')[0];
  const values: Values = { lon, lat, depth: kilometres(depth), strike, dip, rake, slip, rigidity };
  Object.assign(
    values,
    mw
      ? fromMagnitude(mw, { length, width, slip, rigidity })
      : { length: length || (width && 2 * width), width: width || (length && length / 2) },
  );
  if (flags.has('adjust_depth') && values.depth !== undefined) {
    const height =
      (options.width ?? values.width ?? 0) * Math.sin((options.dip ?? dip ?? 0) * RADIANS);
    values.depth = Math.max(values.depth, REFERENCE_POINTS[reference].depthAt * height);
  }
  return { origin, values, reference };
}

export function easywaveLayout(file: string, lines: Line[], options: FaultOptions): KeyedLayout {
  const rows = lines.filter(
    (line) => !isRemark(line) && /(^|[\s,;"])[-−][a-z]{2}/i.test(line.text),
  );
  const dialect = detectDialect(file, rows, options);
  return { format: 'easywave', entries: rows.map((line) => entryOf(file, line, dialect, options)) };
}
