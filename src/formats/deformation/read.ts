// Reads a displacement of the seabed, recognising its format by content.
import { InputError } from '../../errors.js';
import type { Deformation } from '../grid.js';
import type { DialectOptions } from '../text/dialect.js';
import { readHeadLines } from '../text/lines.js';
import { findDtopo1Table, readDtopo1 } from './dtopo1.js';
import { findDtopo3Header, readDtopo3 } from './dtopo3.js';

export async function readDeformation(
  file: string,
  options: DialectOptions = {},
): Promise<Deformation & { format: string }> {
  const head = await readHeadLines(file);
  const header = findDtopo3Header(head);
  if (header) return { ...(await readDtopo3(file, head, header, options)), format: 'dtopo3' };
  const table = findDtopo1Table(file, head, options);
  if (table) return { ...(await readDtopo1(table)), format: 'dtopo1' };
  throw new InputError('is not a dtopo file of type 1 or 3', { file });
}
