/** Which columns of a table hold x, y and the values. */
import { InputError } from '../../errors.js';
import { splitFields } from '../text/dialect.js';
import type { Table } from '../text/table.js';
import type { GridOptions } from './types.js';

const X = /^(x|lon|long|lng|longitude|east|easting)(?![a-z])|^(point|utm)[ _]?x$/i;
const Y = /^(y|lat|latitude|north|northing)(?![a-z])|^(point|utm)[ _]?y$/i;
const Z = /^(z|elev(ation)?|alt(itude)?|height|depth|topo(graphy)?|bathy(metry)?|value)(?![a-z])/i;

function namesIn(text: string, { dialect }: Table): string[] {
  // Spaces before a unit, as in `z (m)`, do not start a column.
  const bare = text.replace(/^[\s#%!/]+/, '').replace(/ +([([])/g, '$1');
  const split = (delimiter: Table['dialect']['delimiter']): string[] =>
    splitFields(bare, delimiter);
  const ways = [split(dialect.delimiter), split('\t'), split(','), split(';'), split(' ')];
  return ways.find(hasPositions) ?? [];
}

function hasPositions(names: string[]): boolean {
  return names.some((name) => X.test(name)) && names.some((name) => Y.test(name));
}

/** The names in the last line above the data that names both x and y, one name for each column. */
export function headerOf(table: Table): string[] | undefined {
  const width = widthOf(table);
  return table.preamble
    .map(({ text }) => namesIn(text, table))
    .findLast((names) => names.length >= width && names.slice(width).every((name) => name === ''))
    ?.slice(0, width);
}

export function widthOf({ rows }: Table): number {
  return rows.slice(0, 100).reduce((most, { fields }) => Math.max(most, fields.length), 0);
}

export function namesPosition(name: string): boolean {
  return X.test(name) || Y.test(name);
}

export function namesValues(name: string): boolean {
  return Z.test(name);
}

export function isInDegrees(names: string[], [x, y]: number[]): boolean {
  return /^(lon|lng)/i.test(names[x]) && /^lat/i.test(names[y]);
}

/** The places of x, y and z among named columns. */
export function orderOf(names: readonly string[], options: GridOptions, file: string): number[] {
  const places = (test: (name: string) => boolean): number[] =>
    names.flatMap((name, k) => (test(name) ? [k] : []));
  const [xs, ys] = [X, Y].map((pattern) => places((name) => pattern.test(name)));
  if (xs.length !== 1 || ys.length !== 1 || names.length < 3) {
    throw new InputError(
      `the columns ${names.join(', ')} do not name one x, one y and a value`,
      { file },
      'Say what each column holds, as in `columns: [x, y, skip, z]`.',
    );
  }
  const others = places((name) => !namesPosition(name));
  const wanted = options.variable?.toLowerCase();
  const zs = others.filter((k) =>
    wanted
      ? [names[k], names[k].replace(/\s*[([].*/, '')].some((name) => name.toLowerCase() === wanted)
      : others.length === 1 || Z.test(names[k]),
  );
  if (zs.length === 1) return [xs[0], ys[0], zs[0]];
  throw new InputError(
    wanted ? `has no column "${options.variable}"` : 'does not say which column holds the values',
    { file },
    `Set \`variable\` to one of: ${others.map((k) => names[k]).join(', ')}.`,
  );
}
