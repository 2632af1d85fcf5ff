/** Finds and reads the small files that lie beside a grid. */
import { statSync } from 'node:fs';
import { extname } from 'node:path';
import { InputError } from '../../errors.js';
import { readText } from '../text/lines.js';
import { parseNumber } from '../text/number.js';

const unzipped = (path: string): string => path.replace(/\.gz$/i, '');

export function stemOf(path: string): string {
  const name = unzipped(path);
  return name.slice(0, name.length - extname(name).length);
}

function firstFile(names: string[], endings: string[]): string | undefined {
  const spellings = endings.flatMap((ending) => [ending.toLowerCase(), ending.toUpperCase()]);
  const isFile = (path: string): boolean => {
    try {
      return statSync(path).isFile();
    } catch {
      return false;
    }
  };
  return names.flatMap((name) => spellings.map((ending) => name + ending)).find(isFile);
}

/** Such as `dem.tif.msk` for `dem.tif`. */
export function fileAfter(path: string, ending: string): string | undefined {
  return firstFile([path, unzipped(path)], [ending]);
}

/** Such as `dem.prj` for `dem.asc`. */
export function fileBeside(path: string, ...endings: string[]): string | undefined {
  return firstFile([stemOf(path), unzipped(path)], endings);
}

/** An empty file says nothing. */
export async function readSidecar(path: string | undefined): Promise<string> {
  return path && statSync(path).size > 0 ? (await readText(path)).trim() : '';
}

/** The six numbers of a world file: the steps along a row and a column, and the first pixel's centre. */
export async function readWorldFile(path: string): Promise<number[] | undefined> {
  const file = fileBeside(path, '.tfw', '.tifw', '.tiffw', '.wld');
  if (!file) return undefined;
  const fields = (await readSidecar(file)).split(/\s+/);
  const numbers = fields.map((field) => parseNumber(field, 'point') ?? parseNumber(field, 'comma'));
  if (numbers.length === 6 && numbers.every(Number.isFinite)) return numbers as number[];
  const remedy = 'It holds six numbers, one a line: dx, 0, 0, -dy, and x and y of the first pixel.';
  throw new InputError('is not a world file', { file }, remedy);
}
