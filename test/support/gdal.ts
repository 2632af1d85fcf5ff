/** GDAL as the reference for what a grid file means. */
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { needProgram, scratchFolder } from './needs';

/** `FORESTWAVE_GDAL=all` runs every combination of a matrix, in place of a seeded sample. */
export const isFullMatrix = process.env.FORESTWAVE_GDAL === 'all';

let isInstalled = false;

/** Runs a program of GDAL's with sidecar files allowed. */
export function gdal(context, name, parameters, input = undefined) {
  if (!isInstalled) needProgram(context, 'gdalinfo');
  isInstalled = true;
  return execFileSync(name, parameters.map(String), { encoding: 'utf8', input, stdio: 'pipe' });
}

/** Picks from lists, the same way on every run. */
export function seededChoice(seed) {
  return (list) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return list[Math.floor((seed / 2 ** 32) * list.length)];
  };
}

/** A file of doubles that GDAL reads, with a function of column and row (from the north) for each band. */
export function rawRaster(columns, rows, bands) {
  const path = join(scratchFolder(), 'raw.bin');
  const values = bands.flatMap((band) =>
    Array.from({ length: columns * rows }, (_, k) => band(k % columns, Math.floor(k / columns))),
  );
  writeFileSync(path, Float64Array.from(values));
  const sizes = `samples = ${columns}\nlines = ${rows}\nbands = ${bands.length}`;
  writeFileSync(`${path}.hdr`, `ENVI\n${sizes}\ndata type = 5\ninterleave = bsq\nbyte order = 0\n`);
  return path;
}

/** A band as GDAL reads it, unpacked, with NaN where it is masked, and the south row first. */
export function gdalGrid(context, path, band = 1) {
  const out = join(scratchFolder(), 'read.bin');
  const bands = [
    '-b',
    band,
    '-b',
    `mask,${band}`,
    '-co',
    'INTERLEAVE=BSQ',
    '--config',
    'AAIGRID_DATATYPE',
    'Float64',
  ];
  gdal(context, 'gdal_translate', [
    '-of',
    'ENVI',
    '-ot',
    'Float64',
    '-unscale',
    ...bands,
    path,
    out,
  ]);
  const header = readFileSync(out.replace(/bin$/, 'hdr'), 'utf8');
  const [columns, rows] = ['samples', 'lines'].map((key) => +header.match(`${key} *= *(\\d+)`)[1]);
  const [west, north, dx, dy] = /map info = \{(.*)\}/
    .exec(header)[1]
    .split(',')
    .slice(3)
    .map(Number);
  const stored = new Float64Array(new Uint8Array(readFileSync(out)).buffer);
  const values = stored.slice(0, columns * rows).map((_, k) => {
    const from = (rows - 1 - Math.floor(k / columns)) * columns + (k % columns);
    return stored[columns * rows + from] ? stored[from] : NaN;
  });
  return { columns, rows, x0: west + dx / 2, y0: north - (rows - 0.5) * dy, dx, dy, values };
}

/** Runs the command on the last line of a refusal, as a user would: through a shell. */
export function mend(context, { message }) {
  gdal(context, 'sh', ['-c', message.split('\n').at(-1)]);
}
