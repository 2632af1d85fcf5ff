/** Where things are, and the numbers in a benchmark's text files. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '..', '..');
export const SHARED = join(ROOT, '..', 'shared');

export const sharedFile = (path: string): string => join(SHARED, path);
export const exampleFile = (name: string): string => join(ROOT, 'examples', name, 'case.yaml');

export const linesOf = (file: string): string[] => readFileSync(file, 'utf8').split(/\r\n?|\n/);

/** The lines that hold nothing but two or more numbers. An empty field and `NaN` are both NaN. */
export function numericRows(file: string): number[][] {
  return linesOf(file)
    .map((line) => line.trim().split(/\s*,\s*|\s+/))
    .filter(
      (fields) => fields.length > 1 && fields.every((field) => /^(|nan|[-+.\de]+)$/i.test(field)),
    )
    .map((fields) => fields.map(parseFloat));
}
