// A displacement stored in any grid format.
import type { Deformation } from '../../grids/grid.js';
import { openGrid, type GridOptions } from '../grids/open.js';

export interface GriddedOptions extends GridOptions {
  /** The run is on the sphere, so a projected grid is resampled to longitude and latitude. */
  geographic?: boolean;
}

export interface DeformationFile extends Deformation {
  format: string;
  warnings: string[];
}

async function readStill(file: string, options: GriddedOptions): Promise<DeformationFile> {
  const opened = await openGrid(file, options);
  try {
    const { columns, rows, x0, y0, dx, dy, values } = await opened.read({
      geographic: options.geographic,
    });
    const { format, warnings } = opened;
    return { columns, rows, x0, y0, dx, dy, times: [0], snapshots: [values], format, warnings };
  } finally {
    opened.close();
  }
}

async function readMoving(file: string, options: GriddedOptions): Promise<DeformationFile> {
  const { readNetcdfSlices } = await import('../netcdf/slices.js');
  const read = await readNetcdfSlices(file, options, { geographic: options.geographic });
  const { lattice, times = [0], slices, format, warnings } = read;
  return { ...lattice, times, snapshots: slices, format, warnings };
}

export async function readGridded(
  file: string,
  format: string | undefined,
  options: GriddedOptions,
): Promise<DeformationFile> {
  const deformation = await (format?.startsWith('netcdf') ? readMoving : readStill)(file, options);
  let gaps = 0;
  for (const snapshot of deformation.snapshots) {
    for (let k = 0; k < snapshot.length; k++) {
      if (!Number.isNaN(snapshot[k])) continue;
      snapshot[k] = 0;
      gaps++;
    }
  }
  if (gaps > 0) deformation.warnings.push(`${file}: took ${gaps} missing value(s) as no movement`);
  return deformation;
}
