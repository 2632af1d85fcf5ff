// Text in any common encoding and with any line ending.
import { isUtf8 } from 'node:buffer';
import { InputError } from '../../errors.js';
import { readChunks, takeBytes } from './bytes.js';

/** The most text that is held in memory as lines. Larger files are scanned instead. */
export const MAX_TEXT_BYTES = 64 * 2 ** 20;

/** Binary formats have a zero byte at least this near their start. */
const BINARY_PROBE = 4096;

export interface Line {
  /** Counted from 1. */
  line: number;
  text: string;
}

function utf16Encoding(head: Buffer): string | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  // With no byte-order mark, ASCII characters give it away: every other byte is zero.
  const start = head.subarray(0, 16);
  const zeroAt = (parity: number): boolean =>
    start.length === 16 && start.every((byte, k) => (byte === 0) === (k % 2 === parity));
  return zeroAt(1) ? 'utf-16le' : zeroAt(0) ? 'utf-16be' : undefined;
}

/** The text as UTF-8 or Latin-1 bytes, which agree on ASCII, with no byte-order mark. */
export async function* readTextChunks(file: string): AsyncGenerator<Buffer> {
  let decoder: TextDecoder | undefined;
  let first = true;
  for await (let chunk of readChunks(file)) {
    if (first) {
      const encoding = utf16Encoding(chunk);
      if (encoding) decoder = new TextDecoder(encoding);
      else if (chunk[0] === 0xef && chunk[1] === 0xbb && chunk[2] === 0xbf) {
        chunk = chunk.subarray(3);
      }
      first = false;
    }
    yield decoder ? Buffer.from(decoder.decode(chunk, { stream: true })) : chunk;
  }
}

export function decodeText(bytes: Buffer): string {
  return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
}

const isBinary = (bytes: Buffer): boolean => bytes.subarray(0, BINARY_PROBE).includes(0);

export async function isText(file: string): Promise<boolean> {
  return !isBinary(await takeBytes(readTextChunks(file), BINARY_PROBE));
}

function textOf(file: string, bytes: Buffer): string {
  if (isBinary(bytes)) {
    const remedy = 'If it is a spreadsheet or an archive, save or unpack it as text or CSV.';
    throw new InputError('is binary, where text was expected', { file }, remedy);
  }
  // DOS programs end a file with Control-Z.
  return decodeText(bytes).replaceAll('\x1a', '').replace(/\r\n?/g, '\n');
}

/** Every line that holds more than spaces and delimiters. */
export function splitLines(whole: string): Line[] {
  const lines: Line[] = [];
  // Web pages leave no-break spaces. Before three digits, one may be a mark of thousands.
  const spaced = whole.replace(/(?<!\d)\u00a0|\u00a0(?!\d{3}(?!\d))/g, ' ');
  spaced.split('\n').forEach((text, index) => {
    if (/[^\s,;"]/.test(text)) lines.push({ line: index + 1, text });
  });
  return lines;
}

/** The whole text, with line feeds for line endings. */
export async function readText(file: string): Promise<string> {
  const bytes = await takeBytes(readTextChunks(file), MAX_TEXT_BYTES + 1);
  if (bytes.length > MAX_TEXT_BYTES) {
    const problem = `holds more than the ${MAX_TEXT_BYTES / 2 ** 20} MiB that such a file may have`;
    throw new InputError(problem, { file }, 'Check that it is the right file, or thin it out.');
  }
  return textOf(file, bytes);
}

export async function readLines(file: string): Promise<Line[]> {
  return splitLines(await readText(file));
}

/** Like `readLines`, for the first `length` bytes. The last line may be cut between two fields. */
export async function readHeadLines(file: string, length = 65536): Promise<Line[]> {
  const bytes = await takeBytes(readTextChunks(file), length);
  const whole = bytes.length < length ? bytes : bytes.subarray(0, wholeFields(bytes));
  return splitLines(textOf(file, whole));
}

/** How many bytes can be taken without cutting a line or, in one very long line, a field. */
export function wholeFields(bytes: Buffer): number {
  const after = (marks: string): number =>
    1 + Math.max(...[...marks].map((mark) => bytes.lastIndexOf(mark)));
  return after('\n\r') || after(' \t;|') || after(',');
}

/** A spreadsheet's error, such as #REF!, stands for a value and starts no comment. */
export function isComment(text: string): boolean {
  return /^[\s"]*(#(?!N\/A|[A-Z/0]{3,5}[!?])|%|!|\/\/)/.test(text);
}
