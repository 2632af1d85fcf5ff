import { InputError } from '../../errors.js';

export const limits = {
  /** Samples along one axis: the equator at 1/9 arcsec has 11.7 million. */
  axis: 2 ** 24,
  /** Samples in one file: the world at 3 arcsec has 93 thousand million. */
  file: 2 ** 40,
  /** Samples held at once, after windowing and averaging. */
  memory: 2 ** 29,
  /** Points in a list, which must be held whole because they may come in any order. */
  points: 2 ** 26,
};

/** Refuses a header's sizes before anything is allocated for them. */
export function checkShape(columns: number, rows: number, file: string, line?: number): void {
  const shape = `${columns} by ${rows} samples`;
  if (![columns, rows].every((count) => Number.isInteger(count) && count > 0)) {
    const remedy = 'The numbers of columns and rows must be whole and positive.';
    throw new InputError(`the header gives ${shape}`, { file, line }, remedy);
  }
  if (Math.max(columns, rows) > limits.axis || columns * rows > limits.file) {
    throw new InputError(
      `the header gives ${shape}; the limits are ${limits.axis} a side and ${limits.file} in all`,
      { file, line },
      'Check the header, or cut the grid down to the region of the run.',
    );
  }
}

export function checkFitsInMemory(samples: number, file: string): void {
  if (samples <= limits.memory) return;
  throw new InputError(
    `${samples} samples would be held in memory, and the limit is ${limits.memory}`,
    { file },
    'Use a smaller region or a coarser resolution.',
  );
}

export function checkPointCount(points: number, file: string): void {
  if (points <= limits.points) return;
  const remedy = 'Convert it to NetCDF or GeoTIFF, for example with gmt xyz2grd.';
  throw new InputError(`lists more than the limit of ${limits.points} points`, { file }, remedy);
}

export function truncated(file: string, promised: number, size: number): InputError {
  return new InputError(
    `the header promises ${promised} bytes, but the file holds ${size}`,
    { file },
    'The file is cut short or damaged: fetch or write it again.',
  );
}

/** Turns a decoder's own exception into one that names the file. */
export function damaged(file: string, format: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const cause = (error instanceof Error ? error.message : String(error)).trim().split('\n').at(-1);
  return new InputError(
    `cannot be decoded as ${format} (${cause?.trim()})`,
    { file },
    'If it is cut short or damaged, fetch it again; otherwise convert it with gdal_translate.',
  );
}
