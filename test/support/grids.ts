import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { openGrid } from '#src/formats/grids/open';
import { writeGeoTiff } from '#src/formats/writers/geotiff';
import { writeNetcdf } from '#src/formats/writers/netcdf';
import { needProgram, scratchFolder } from './needs';

export function scratchFile(content, name = 'grid') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

export async function readGrid(path, options = {}, request = {}) {
  const file = await openGrid(path, options);
  try {
    return await file.read(request);
  } finally {
    file.close();
  }
}

/** A grid in a form that `toEqual` compares. */
export function plain(grid) {
  return { ...grid, values: [...grid.values] };
}

export function tabulate({ columns, rows, x0, y0, dx, dy }, height) {
  return Float64Array.from({ length: columns * rows }, (_, k) =>
    height(x0 + (k % columns) * dx, y0 + Math.floor(k / columns) * dy),
  );
}

export function rasterOf(lattice, height, geographic = true) {
  const values = tabulate(lattice, height);
  return { lattice, geographic, variables: [{ name: 'z', units: 'm', longName: 'bed', values }] };
}

/** A file that holds `height` at pixel centres: NetCDF, or GeoTIFF if the name says so. */
export function rasterFile(lattice, height, { geographic = true, name = 'grid.nc' } = {}) {
  const path = join(scratchFolder(), name);
  const raster = rasterOf(lattice, height, geographic);
  if (name.endsWith('.tif')) writeGeoTiff(path, raster, 'z');
  else writeNetcdf(path, raster);
  return path;
}

export function largestDifference(a, b) {
  expect(a.length).toBe(b.length);
  let largest = 0;
  for (let k = 0; k < a.length; k++) {
    if (!Object.is(a[k], b[k])) largest = Math.max(largest, Math.abs(a[k] - b[k]));
  }
  return largest;
}

export function runProgram(context, name, ...parameters) {
  needProgram(context, name);
  const env = { ...process.env, GDAL_PAM_ENABLED: 'NO', CPL_VSIL_GZIP_WRITE_PROPERTIES: 'NO' };
  return execFileSync(name, parameters.map(String), { encoding: 'utf8', env, stdio: 'pipe' });
}

/** A NetCDF file made from CDL text by the reference library. */
export function netcdfFrom(context, cdl, kind = 'classic') {
  const source = scratchFile(`netcdf grid { ${cdl} }`, 'grid.cdl');
  runProgram(context, 'ncgen', '-k', kind, '-o', `${source}.nc`, source);
  return `${source}.nc`;
}

export async function expectRefusal(promise, pattern) {
  await expect(promise).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(pattern),
  });
}
