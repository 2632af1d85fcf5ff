// Millions of numbers, straight from the bytes and in constant memory.
import { InputError } from '../../errors.js';
import type { Dialect } from './dialect.js';
import { decodeText, isComment, readTextChunks, wholeFields } from './lines.js';
import { parseNumber } from './number.js';

/**
 * Receives the first `count` of `values`, which is reused for the next row; false stops the scan.
 * A line of more than ROW_CAPACITY numbers arrives in pieces that carry the same line number.
 */
export type RowHandler = (values: Float64Array, count: number, line: number) => boolean | void;

export interface ScanOptions {
  dialect: Dialect;
  /** The first line to read, counted from 1. */
  fromLine?: number;
}

export const ROW_CAPACITY = 1 << 20;
const LONGEST_FIELD = 4096;

const [TAB, LF, CR, CONTROL_Z, SPACE] = [9, 10, 13, 26, 32];
const [QUOTE, PLUS, COMMA, MINUS, POINT, ZERO] = Buffer.from('"+,-.0');
const [LOWER_D, LOWER_E] = Buffer.from('de');
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));

class Scanner {
  stopped = false;
  private readonly values = new Float64Array(ROW_CAPACITY);
  private readonly delimiter: number;
  private readonly decimal: number;
  private readonly fromLine: number;
  private count = 0;
  private line = 1;
  /** Delimiters since the last number: all but one of them stand for empty cells. */
  private delimiters = 0;
  private skipping: boolean;
  private endedInCr = false;

  constructor(
    private readonly file: string,
    private readonly options: ScanOptions,
    private readonly onRow: RowHandler,
  ) {
    this.delimiter = options.dialect.delimiter.charCodeAt(0);
    this.decimal = options.dialect.decimal === 'comma' ? COMMA : POINT;
    this.fromLine = options.fromLine ?? 1;
    this.skipping = this.fromLine > 1;
  }

  /** Reads up to `end`, where the byte before is not part of a number. */
  scan(bytes: Buffer, end: number): void {
    if (end === 0) return;
    let at = this.endedInCr && bytes[0] === LF ? 1 : 0;
    this.endedInCr = bytes[end - 1] === CR;
    while (at < end) {
      const byte = bytes[at];
      if (byte === LF || byte === CR) {
        at += byte === CR && at + 1 < end && bytes[at + 1] === LF ? 2 : 1;
        this.flush();
        if (this.stopped) return;
        this.delimiters = 0;
        this.skipping = ++this.line < this.fromLine;
      } else if (byte === SPACE || byte === TAB || this.skipping) {
        at++;
      } else if (byte === this.delimiter) {
        this.delimiters++;
        at++;
      } else {
        at = this.readNumber(bytes, at, end);
      }
    }
  }

  private flush(): void {
    if (this.count > 0 && !this.stopped) {
      this.stopped = this.onRow(this.values, this.count, this.line) === false;
    }
    this.count = 0;
  }

  private push(value: number): void {
    const empty = this.delimiters - (this.count > 0 ? 1 : 0);
    this.delimiters = 0;
    for (let k = 0; k < empty; k++) this.push(NaN);
    if (this.count === ROW_CAPACITY) this.flush();
    this.values[this.count++] = value;
  }

  /**
   * An integer below 2^53 and a power of ten up to 10^22 are both exact, so their product or
   * quotient is correctly rounded. Other numbers go to the engine's parser.
   */
  private readNumber(bytes: Buffer, start: number, end: number): number {
    let at = start;
    const negative = bytes[at] === MINUS;
    if (negative || bytes[at] === PLUS) at++;
    const firstDigit = at;
    let mantissa = 0;
    let exponent = 0;
    let digit: number;
    for (; (digit = bytes[at] - ZERO) >= 0 && digit <= 9; at++) mantissa = mantissa * 10 + digit;
    let digits = at - firstDigit;
    if (bytes[at] === this.decimal && this.decimal !== this.delimiter) {
      for (at++; (digit = bytes[at] - ZERO) >= 0 && digit <= 9; at++, exponent--) {
        mantissa = mantissa * 10 + digit;
      }
      digits -= exponent;
    }
    const letter = bytes[at] | 0x20;
    if (letter === LOWER_E || letter === LOWER_D) {
      const sign = bytes[++at] === MINUS ? -1 : 1;
      if (sign < 0 || bytes[at] === PLUS) at++;
      const firstPowerDigit = at;
      let power = 0;
      for (; (digit = bytes[at] - ZERO) >= 0 && digit <= 9; at++) power = power * 10 + digit;
      if (at === firstPowerDigit) digits = 0;
      exponent += sign * power;
    }
    const exact = mantissa <= Number.MAX_SAFE_INTEGER && exponent >= -22 && exponent <= 22;
    if (digits === 0 || !exact || !this.endsField(bytes[at])) {
      return this.readUnusual(bytes, start, end);
    }
    const value =
      exponent < 0 ? mantissa / POWERS_OF_TEN[-exponent] : mantissa * POWERS_OF_TEN[exponent];
    this.push(negative ? -value : value);
    return at;
  }

  private endsField(byte: number): boolean {
    return byte === SPACE || byte === LF || byte === CR || byte === TAB || byte === this.delimiter;
  }

  private readUnusual(bytes: Buffer, start: number, end: number): number {
    const first = bytes[start];
    let stop = start + 1;
    if (first === QUOTE) {
      while (stop < end && bytes[stop] !== QUOTE && bytes[stop] !== LF && bytes[stop] !== CR) {
        stop++;
      }
    }
    while (stop < end && !this.endsField(bytes[stop])) stop++;
    const field = decodeText(bytes.subarray(start, stop)).replace(/^"(.*)"$/, '$1');
    const value = parseNumber(field, this.options.dialect.decimal);
    if (value !== undefined) this.push(value);
    else if (isComment(field) || first === CONTROL_Z) this.skipping = true;
    else if (field.trim() !== '') this.refuse(field);
    return stop;
  }

  refuse(field: string): never {
    throw new InputError(
      `${JSON.stringify(field.slice(0, 40))} is not a number`,
      { file: this.file, line: this.line },
      'Correct it, write nan for a missing value, or start the line with # if it is a remark.',
    );
  }
}

/**
 * Calls `onRow` for every line that holds numbers. Blank lines and comments (#, %, !) are skipped;
 * `nan`, and an empty cell before a comma or semicolon, give NaN; other text is an InputError.
 */
export async function scanRows(
  file: string,
  options: ScanOptions,
  onRow: RowHandler,
): Promise<void> {
  const scanner = new Scanner(file, options, onRow);
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of readTextChunks(file)) {
    const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    const end = wholeFields(bytes);
    if (end === 0 && bytes.length > LONGEST_FIELD) scanner.refuse(bytes.toString('latin1', 0, 40));
    scanner.scan(bytes, end);
    if (scanner.stopped) return;
    rest = bytes.subarray(end);
  }
  scanner.scan(Buffer.concat([rest, Buffer.from('\n')]), rest.length + 1);
}
