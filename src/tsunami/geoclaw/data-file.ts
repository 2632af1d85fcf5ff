/** One of GeoClaw's *.data files: rows of values, most of them followed by `=: name`. */
import { InputError } from '../../errors.js';
import { readLines } from '../../formats/text/lines.js';
import { parseNumber } from '../../formats/text/number.js';

const REMAKE = 'Correct setrun.py, and run `make data` to write the file again.';
const TOKEN = /'([^']*)'|"([^"]*)"|(=:|[#!]).*|(?:(?!=:)[^\s,#])+/g;

export class Row {
  readonly values: string[] = [];
  /** After `=:`, in lower case. */
  readonly name?: string;
  /** The first word after `#`, which names a row in the files of fgmax and fgout. */
  readonly label?: string;

  constructor(
    private readonly file: string,
    private readonly line: number,
    text: string,
  ) {
    for (const [token, single, double, mark] of text.matchAll(TOKEN)) {
      const word = /\w+/.exec(token)?.[0].toLowerCase();
      if (mark === '=:') this.name = word;
      else if (mark) this.label = word;
      else this.values.push(single ?? double ?? token);
    }
  }

  refuse(problem: string): never {
    const { file, line } = this;
    throw new InputError(problem, { file, line, key: this.name ?? this.label }, REMAKE);
  }

  /** The count is checked, since a decimal comma would otherwise shift every value after it. */
  numbers(least = 0, most = least || Infinity): number[] {
    const { length } = this.values;
    if (length < least || length > most) {
      this.refuse(
        `has ${length} values, where ${least}${most > least ? ' or more' : ''} are expected`,
      );
    }
    return this.values.map((text) => {
      const value = parseNumber(text) ?? NaN;
      return Number.isNaN(value) ? this.refuse(`"${text.slice(0, 40)}" is not a number`) : value;
    });
  }

  wholeNumbers(lowest: number, least = 1, most = least): number[] {
    const values = this.numbers(least, most);
    const stray = values.find((value) => !Number.isInteger(value) || value < lowest);
    return stray === undefined
      ? values
      : this.refuse(`${stray} is not a whole number from ${lowest} up`);
  }

  get isPath(): boolean {
    return parseNumber(this.values[0] ?? '0') === undefined;
  }
}

export class DataFile {
  constructor(
    readonly file: string,
    readonly rows: Row[] = [],
  ) {}

  static async read(file: string): Promise<DataFile> {
    const rows = (await readLines(file)).map(({ line, text }) => new Row(file, line, text));
    return new DataFile(
      file,
      rows.filter(({ name, values }) => name ?? values.length > 0),
    );
  }

  /** A row that is there and holds a value. */
  find(name: string): Row | undefined {
    const row = this.rows.find((other) => (other.name ?? other.label) === name);
    return row && row.values.length > 0 && !/^none$/i.test(row.values[0]) ? row : undefined;
  }

  row(name: string): Row {
    const row = this.find(name);
    if (row) return row;
    throw new InputError('is missing', { file: this.file, key: name }, REMAKE);
  }

  number(name: string): number {
    return this.row(name).numbers(1)[0];
  }

  optional(name: string): number | undefined {
    return this.find(name)?.numbers(1)[0];
  }

  /** The length of a list. A file that is not there has none. */
  count(name: string): number {
    return this.rows.length === 0 ? 0 : this.row(name).wholeNumbers(0)[0];
  }

  flag(name: string): boolean | undefined {
    const row = this.find(name);
    if (!row) return undefined;
    const [text] = row.values;
    if (/^(\.?t(rue)?\.?|1)$/i.test(text)) return true;
    return /^(\.?f(alse)?\.?|0)$/i.test(text) ? false : row.refuse(`"${text}" is neither T nor F`);
  }

  /** So many rows after a row. */
  after(row: Row, count: number): Row[] {
    const first = this.rows.indexOf(row) + 1;
    const rows = this.rows.slice(first, first + count);
    return rows.length === count
      ? rows
      : row.refuse(`needs ${count} rows after it, but has ${rows.length}`);
  }

  /** The rows of a list whose length is given under a name. */
  list(countName: string): Row[] {
    const count = this.count(countName);
    return count > 0 ? this.after(this.row(countName), count) : [];
  }

  /** The entries of a list, each of which starts with a row that passes a test. */
  entries(countName: string, isFirst: (row: Row) => boolean): DataFile[] {
    const entries: DataFile[] = [];
    const count = this.count(countName);
    if (count === 0) return entries;
    for (const row of this.rows) {
      if (isFirst(row)) entries.push(new DataFile(this.file, []));
      entries.at(-1)?.rows.push(row);
    }
    if (entries.length >= count) return entries.slice(0, count);
    return this.row(countName).refuse(`promises ${count} entries, but ${entries.length} follow`);
  }
}
