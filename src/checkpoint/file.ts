/**
 * A checkpoint's file: a line that gives the format, then MessagePack records, each after its length
 * as four bytes, then the SHA-256 of all that. Numbers in bulk are little-endian bytes.
 */
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { Packr } from 'msgpackr';
import { CHECKPOINT_FORMAT } from './format.js';

const FIRST_LINE = /^forestwave checkpoint (\d+)\n/;
const HASH_BYTES = 32;
const READ_BYTES = 1 << 24;

const packer = new Packr({ useRecords: false });

export const bytesOf = (view: ArrayBufferView): Uint8Array =>
  new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
/** A copy, since the bytes may lie anywhere in a record. */
export const doublesOf = (bytes: Uint8Array): Float64Array =>
  new Float64Array(Uint8Array.prototype.slice.call(bytes).buffer);

export function flushToDisk(path: string): void {
  let file;
  try {
    file = fs.openSync(path, process.platform === 'win32' ? 'r+' : 'r');
    fs.fsyncSync(file);
  } catch (error) {
    // Not every system can flush a folder.
    if (
      !['EISDIR', 'EINVAL', 'EPERM', 'ENOENT'].includes((error as NodeJS.ErrnoException).code ?? '')
    )
      throw error;
  } finally {
    if (file !== undefined) fs.closeSync(file);
  }
}

export class CheckpointDraft {
  private readonly file: number;
  private readonly hash = createHash('sha256');
  private isOpen = true;

  constructor(private readonly path: string) {
    this.file = fs.openSync(path, 'w');
    this.write(Buffer.from(`forestwave checkpoint ${CHECKPOINT_FORMAT}\n`));
  }

  add(record: unknown): void {
    const bytes = packer.pack(record);
    const length = Buffer.alloc(4);
    length.writeUInt32LE(bytes.length);
    this.write(length);
    this.write(bytes);
  }

  /** Gives it its name only once it is whole on the disk. */
  publish(path: string): void {
    fs.writeFileSync(this.file, this.hash.digest());
    fs.fsyncSync(this.file);
    this.close();
    fs.renameSync(this.path, path);
    flushToDisk(dirname(path));
  }

  discard(): void {
    this.close();
    fs.rmSync(this.path, { force: true });
  }

  private write(bytes: Uint8Array): void {
    this.hash.update(bytes);
    fs.writeFileSync(this.file, bytes);
  }

  private close(): void {
    if (this.isOpen) fs.closeSync(this.file);
    this.isOpen = false;
  }
}

function readBytes(file: number, from: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  let filled = 0;
  for (let got = 1; filled < length && got > 0; filled += got) {
    got = fs.readSync(file, bytes, filled, length - filled, from + filled);
  }
  return bytes.subarray(0, filled);
}

/** The format of a checkpoint that is whole; nothing if it is damaged. */
export function soundFormat(path: string): number | undefined {
  const file = fs.openSync(path, 'r');
  try {
    const line = FIRST_LINE.exec(readBytes(file, 0, 64).toString('latin1'));
    const end = fs.fstatSync(file).size - HASH_BYTES;
    if (!line || end < line[0].length) return undefined;
    const hash = createHash('sha256');
    for (let at = 0; at < end; at += READ_BYTES)
      hash.update(readBytes(file, at, Math.min(READ_BYTES, end - at)));
    return hash.digest().equals(readBytes(file, end, HASH_BYTES)) ? Number(line[1]) : undefined;
  } finally {
    fs.closeSync(file);
  }
}

/** The records of a sound checkpoint, one at a time. */
export function* readRecords(path: string): Generator<unknown, void> {
  const file = fs.openSync(path, 'r');
  try {
    const end = fs.fstatSync(file).size - HASH_BYTES;
    for (let at = readBytes(file, 0, 64).indexOf('\n') + 1; at < end;) {
      const length = readBytes(file, at, 4).readUInt32LE();
      yield packer.unpack(readBytes(file, at + 4, length));
      at += 4 + length;
    }
  } finally {
    fs.closeSync(file);
  }
}
