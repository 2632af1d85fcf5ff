/** Writes to growing files that leave them readable, and no shorter, if the run dies meanwhile. */
import * as fs from 'node:fs';

/** All or nothing: a full disk must not leave half a row. */
export function appendWhole(path: string, text: string): void {
  const { size } = fs.statSync(path);
  try {
    fs.appendFileSync(path, text);
  } catch (error) {
    fs.truncateSync(path, size);
    throw error;
  }
}

export function overwriteFrom(path: string, position: number, text: string): void {
  const bytes = Buffer.from(text);
  const file = fs.openSync(path, 'r+');
  try {
    for (let done = 0; done < bytes.length;)
      done += fs.writeSync(file, bytes, done, bytes.length - done, position + done);
  } finally {
    fs.closeSync(file);
  }
}
