// Tells a NetCDF file of movement from one of relief, without reading its values.
import { InputError } from '../../errors.js';
import { openBinary } from '../grids/binary-file.js';
import type { GridOptions } from '../grids/types.js';
import { fieldOf } from '../netcdf/field.js';
import { openDataset } from '../netcdf/open.js';

export async function hasTimeAxis(file: string, options: GridOptions): Promise<boolean> {
  const binary = await openBinary(file);
  let close = binary.close;
  try {
    const dataset = await openDataset(binary);
    close = dataset.close;
    return (fieldOf(dataset, options, /^(dz|z|elevation)$/i).steps?.length ?? 1) > 1;
  } catch (error) {
    // The grid reader chooses among the variables by its own rules, and reports what is wrong.
    if (error instanceof InputError) return false;
    throw error;
  } finally {
    close();
  }
}
