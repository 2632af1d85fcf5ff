import type { BinaryFile } from '../grids/binary-file.js';
import { openClassic } from './classic.js';
import type { Dataset } from './dataset.js';

/** The dataset takes the file over, and closes it. */
export async function openDataset(file: BinaryFile): Promise<Dataset> {
  if (file.read(0, 3).toString('latin1') === 'CDF') return openClassic(file);
  return (await import('./hdf5.js')).openHdf5(file);
}
