import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { InputError } from '../../errors.js';
import { inspectFile, readChunks } from '../text/bytes.js';
import { truncated } from './limits.js';
import { temporaryFile } from './temporary.js';

/** Random access to a file's bytes, unpacked if it is gzipped. */
export interface BinaryFile {
  /** The name the user gave, for messages. */
  path: string;
  /** Where the unpacked bytes lie, for libraries that open the file themselves. */
  location: string;
  size: number;
  /** Fills `target` from `offset` on, or refuses the file as cut short. */
  readInto(target: Uint8Array, offset: number): void;
  /** The result owns its ArrayBuffer, so typed arrays can view it. */
  read(offset: number, length: number): Buffer<ArrayBuffer>;
  close(): void;
}

export function openPlain(path: string, location: string, afterClose?: () => void): BinaryFile {
  let descriptor: number | undefined = openSync(location, 'r');
  const { size } = fstatSync(descriptor);
  const file: BinaryFile = {
    path,
    location,
    size,
    readInto(target, offset) {
      for (let done = 0; done < target.length;) {
        const length = Math.min(target.length - done, 2 ** 30);
        const got = readSync(descriptor!, target, done, length, offset + done);
        if (got === 0) throw truncated(path, offset + target.length, size);
        done += got;
      }
    },
    read(offset, length) {
      if (offset + length > size) throw truncated(path, offset + length, size);
      const bytes = Buffer.from(new ArrayBuffer(length));
      file.readInto(bytes, offset);
      return bytes;
    },
    close() {
      if (descriptor !== undefined) closeSync(descriptor);
      descriptor = undefined;
      afterClose?.();
    },
  };
  return file;
}

/** Gzip cannot seek, so a gzipped file is unpacked to a temporary one that lasts until `close`. */
export async function openBinary(path: string): Promise<BinaryFile> {
  if (!(await inspectFile(path)).gzipped) return openPlain(path, path);
  const { location, remove } = temporaryFile();
  try {
    await writeFile(location, readChunks(path));
  } catch (error) {
    remove();
    if (error instanceof InputError) throw error;
    const remedy = 'Unpack it yourself, or point TMPDIR at a disk with room for it.';
    throw new InputError(
      `cannot be unpacked (${(error as Error).message})`,
      { file: path },
      remedy,
    );
  }
  return openPlain(path, location, remove);
}
