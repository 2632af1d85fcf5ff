// Writes a displacement of the seabed in the format that the file's extension names.
import { open } from 'node:fs/promises';
import { extname } from 'node:path';
import { InputError } from '../../errors.js';
import type { Deformation } from '../../grids/grid.js';
import type { Raster } from '../writers/raster.js';
import { DTOPO3_KEYS } from './dtopo3.js';

type Writer = (file: string, deformation: Deformation, geographic: boolean) => Promise<void>;

const UPLIFT = { name: 'dz', units: 'm', longName: 'vertical displacement of the seabed' };

function finalRaster({ snapshots, ...lattice }: Deformation, geographic: boolean): Raster {
  const variables = [{ ...UPLIFT, values: snapshots[snapshots.length - 1] }];
  return { lattice, geographic, variables, title: 'Seabed displacement' };
}

const netcdf: Writer = async (file, deformation, geographic) => {
  const { createNetcdfSeries, writeNetcdf } = await import('../writers/netcdf.js');
  const { times, snapshots } = deformation;
  const raster = finalRaster(deformation, geographic);
  if (times.length === 1 && times[0] === 0) return writeNetcdf(file, raster);
  const series = createNetcdfSeries(file, raster);
  try {
    times.forEach((time, k) => series.append(time, [snapshots[k]]));
  } finally {
    series.close();
  }
};

const geotiff: Writer = async (file, deformation, geographic) => {
  const { writeGeoTiff } = await import('../writers/geotiff.js');
  writeGeoTiff(file, finalRaster(deformation, geographic), UPLIFT.name);
};

const dtopo3: Writer = async (file, { columns, rows, x0, y0, dx, dy, times, snapshots }) => {
  const dt = (times[times.length - 1] - times[0]) / Math.max(1, times.length - 1);
  if (times.some((time, k) => Math.abs(time - times[0] - k * dt) > 1e-6 * dt)) {
    const remedy = 'Use evenly spaced times, or write NetCDF (.nc).';
    throw new InputError('dtopo type 3 cannot hold uneven times', { file }, remedy);
  }
  const header = [columns, rows, times.length, x0, y0, times[0], dx, dy, dt];
  const handle = await open(file, 'w');
  try {
    await handle.writeFile(header.map((value, k) => `${value} ${DTOPO3_KEYS[k]}\n`).join(''));
    for (const snapshot of snapshots) {
      for (let j = rows - 1; j >= 0; j--) {
        const row = snapshot.subarray(j * columns, (j + 1) * columns);
        await handle.writeFile(`${Array.from(row, (z) => z.toExponential(6)).join(' ')}\n`);
      }
    }
  } finally {
    await handle.close();
  }
};

const WRITERS = new Map([
  ['.nc', netcdf],
  ['.tif', geotiff],
  ['.tiff', geotiff],
  ['.tt3', dtopo3],
  ['.dtt3', dtopo3],
]);

export function writerFor(file: string): Writer {
  const write = WRITERS.get(extname(file).toLowerCase());
  if (write) return write;
  const remedy = 'End it in .nc (NetCDF), .tif (GeoTIFF) or .tt3 (GeoClaw dtopo type 3).';
  throw new InputError('the name does not say which format to write', { file }, remedy);
}

/** Returns warnings about what the format could not hold. */
export async function writeDeformation(
  file: string,
  deformation: Deformation,
  { geographic }: { geographic: boolean },
): Promise<string[]> {
  const write = writerFor(file);
  try {
    await write(file, deformation, geographic);
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (syscall !== 'open') throw error;
    const remedy = 'Check that its folder exists and may be written to.';
    throw new InputError(`cannot be written (${code})`, { file }, remedy);
  }
  const dropsTimes = write === geotiff && deformation.times.length > 1;
  return dropsTimes ? [`${file}: a GeoTIFF holds only the final displacement`] : [];
}
