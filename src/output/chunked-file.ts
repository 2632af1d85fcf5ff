import { closeSync, openSync, writeFileSync } from 'node:fs';

const CHUNK_CHARACTERS = 2 ** 20;

/** Writes a file piece by piece, since the whole of it may not fit in one string or buffer. */
export function writePieces(path: string, pieces: Iterable<string | NodeJS.TypedArray>): void {
  const file = openSync(path, 'w');
  try {
    let text = '';
    for (const piece of pieces) {
      const isText = typeof piece === 'string';
      if (isText && (text += piece).length < CHUNK_CHARACTERS) continue;
      if (text) writeFileSync(file, text);
      text = '';
      if (!isText) writeFileSync(file, piece);
    }
    writeFileSync(file, text);
  } finally {
    closeSync(file);
  }
}
