// A file's content as bytes, unpacked if it is gzipped.
import { createReadStream } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { pipeline, type Readable } from 'node:stream';
import { InputError } from '../../errors.js';

const CHUNK_BYTES = 1 << 18;
/** Deflate cannot shrink anything by more than this factor. */
const DEFLATE_RATIO = 1032;

export interface FileFacts {
  /** Bytes on disk. */
  size: number;
  gzipped: boolean;
  /** The content cannot be longer than this, which exposes a header that promises too much. */
  mostBytes: number;
}

function unreadable(file: string, error: unknown): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  if (code === undefined) return error;
  if (code === 'ENOENT' || code === 'ENOTDIR') {
    return new InputError('no such file', { file }, 'Check the path and its spelling.');
  }
  if (code.startsWith('Z_')) {
    const problem = `the gzip data is damaged or cut short (${message})`;
    return new InputError(problem, { file }, 'Download or compress the file again.');
  }
  return new InputError(`cannot be read (${code})`, { file }, 'Check its path and permissions.');
}

/** Throws an InputError unless `file` is a readable file with something in it. */
export async function inspectFile(file: string): Promise<FileFacts> {
  try {
    const status = await stat(file);
    if (!status.isFile()) {
      const what = status.isDirectory() ? 'a folder' : 'a pipe or a device';
      throw new InputError(`is ${what}, not a file`, { file }, 'Give the path of a file.');
    }
    const { size } = status;
    if (size === 0) throw new InputError('the file is empty', { file }, 'Save or copy it again.');
    const handle = await open(file);
    const { buffer } = await handle.read(Buffer.alloc(2), 0, 2, 0).finally(() => handle.close());
    const gzipped = buffer[0] === 0x1f && buffer[1] === 0x8b;
    return { size, gzipped, mostBytes: gzipped ? size * DEFLATE_RATIO : size };
  } catch (error) {
    throw unreadable(file, error);
  }
}

/** The content, piece by piece. Leaving the loop early closes the file. */
export async function* readChunks(file: string): AsyncGenerator<Buffer> {
  const zlib = (await inspectFile(file)).gzipped ? await import('node:zlib') : undefined;
  let stream: Readable = createReadStream(file, { highWaterMark: CHUNK_BYTES });
  // A failure in the pipeline reaches the loop below through its last stream.
  if (zlib) stream = pipeline(stream, zlib.createGunzip({ chunkSize: CHUNK_BYTES }), () => {});
  try {
    yield* stream;
  } catch (error) {
    throw unreadable(file, error);
  }
}

/** The first `length` bytes of some chunks, or all of them if there are fewer. */
export async function takeBytes(chunks: AsyncIterable<Buffer>, length: number): Promise<Buffer> {
  const taken: Buffer[] = [];
  let total = 0;
  for await (const chunk of chunks) {
    taken.push(chunk);
    total += chunk.length;
    if (total >= length) break;
  }
  return Buffer.concat(taken, Math.min(total, length));
}

/** The start of the content, for recognising a format. */
export function readHead(file: string, length: number): Promise<Buffer> {
  return takeBytes(readChunks(file), length);
}
