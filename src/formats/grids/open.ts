import { InputError } from '../../errors.js';
import { gridFileOf } from './grid-file.js';
import type { OpenGrid } from './grid-file.js';
import { recognise } from './recognise.js';
import { withSidecars } from './sidecars.js';
import type { GridOptions } from './types.js';

export type { GridFile, GridOptions, GridRequest } from './types.js';

/** Opens a grid in any known format, gzipped or not. The path `etopo5` is the built-in relief. */
export async function openGrid(path: string, options: GridOptions = {}): Promise<OpenGrid> {
  let stored = await (await recognise(path, options)).open();
  try {
    if (stored.format !== 'etopo5') stored = await withSidecars(stored, path);
    return gridFileOf(stored, options, path);
  } catch (error) {
    stored.close?.();
    throw error;
  }
}

/** The name of a file's grid format, judging by its start; `undefined` if it is none. */
export async function sniffGrid(path: string): Promise<string | undefined> {
  try {
    return (await recognise(path, {})).format;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
