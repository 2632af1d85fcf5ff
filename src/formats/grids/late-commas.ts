import { InputError } from '../../errors.js';
import { readTextChunks } from '../text/lines.js';
import type { Line } from '../text/lines.js';

/**
 * The decimal mark is judged from the start of a file, which may be all whole no-data values.
 * A later 12,345 would then pass for twelve thousand.
 */
export async function refuseLateCommas(file: string, head: Line[]): Promise<void> {
  if (head.some(({ text }) => /\d[.,]\d/.test(text))) return;
  for await (const chunk of readTextChunks(file)) {
    const field = chunk.includes(',') && /\d{1,20},\d{1,20}/.exec(chunk.toString('latin1'))?.[0];
    if (!field) continue;
    throw new InputError(
      `the start of the file does not show whether the comma in "${field}" marks decimals`,
      { file },
      'Set `decimal` to comma, or to point if commas mark thousands.',
    );
  }
}
