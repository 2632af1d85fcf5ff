import { InputError } from '../../errors.js';
import type { BinaryFile } from '../grids/binary-file.js';
import type { GridOptions, StoredGrid } from '../grids/types.js';
import { fieldOf } from './field.js';
import { openDataset } from './open.js';

const RELIEF_NAMES = /^(z|elevation|elev|altitude|height|topo(graphy)?|bathy(metry)?|depth)$/i;

export async function openNetcdfGrid(file: BinaryFile, options: GridOptions): Promise<StoredGrid> {
  const dataset = await openDataset(file);
  try {
    const { name, steps, gridAt } = fieldOf(dataset, options, RELIEF_NAMES);
    if (!steps || steps.length === 1) return gridAt(0);
    throw new InputError(
      `"${name}" holds ${steps.length} grids along "${steps.name}", and one is needed`,
      { file: file.path },
      `Choose another \`variable\`, or extract one grid, as with \`ncks -d ${steps.name},0\`.`,
    );
  } catch (error) {
    dataset.close();
    throw error;
  }
}
