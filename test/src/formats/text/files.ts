import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { scratchFolder } from '../../../support/needs.js';

export function saved(content: string | Uint8Array, name = 'input.txt'): string {
  const file = join(scratchFolder(), name);
  writeFileSync(file, content);
  return file;
}

/** Ways in which people and programs save the same text. */
export const SAVINGS: Record<string, (text: string) => string | Uint8Array> = {
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'no final newline': (text) => text.trimEnd(),
  'UTF-8 mark': (text) => `\ufeff${text}`,
  'UTF-16 LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16 BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'Latin-1 title': (text) => Buffer.from(`Modèle nº 3 du 11 mars 2011 à Sendai\n${text}`, 'latin1'),
  gzip: (text) => gzipSync(text),
  'blank rows': (text) => `\n${text.replaceAll('\n', '\n  \n')}`,
  capitals: (text) => text.toUpperCase(),
  'Unicode minus': (text) => text.replace(/-(?=\d)/g, '−'),
  'Fortran exponents': (text) => text.replace(/(\d\.\d+)(?=[\s,])/g, '$1D+00'),
  'decimal commas': (text) => text.replaceAll(',', ';').replace(/(\d)\.(\d)/g, '$1,$2'),
};

/** Further ways to save a comma-separated table. */
export const TABLE_SAVINGS: typeof SAVINGS = {
  ...SAVINGS,
  tabs: (text) => text.replaceAll(',', '\t'),
  spaces: (text) => text.replaceAll(',', '   '),
  'trailing commas': (text) => text.replaceAll('\n', ',,\n,,,\n'),
  'quoted decimal commas': (text) =>
    text.replace(/[^,\n]+/g, (field) => `"${field.replace('.', ',')}"`),
};
