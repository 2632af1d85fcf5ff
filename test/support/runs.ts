import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readNetcdfSlices } from '#src/formats/netcdf/slices';
import { run } from '#src/index';
import { root, scratchFolder } from './needs.js';

export const CLI = join(root, 'dist/src/cli/main.js');

export function forestwave(args, options = {}) {
  return spawnSync(process.execPath, [CLI, ...args], { encoding: 'utf8', ...options });
}

export function readCsv(file) {
  const [header, ...lines] = readFileSync(file, 'utf8').trimEnd().split('\n');
  const names = header.split(',');
  return lines.map((line) =>
    Object.fromEntries(
      line.split(',').map((field, k) => [names[k], field === '' ? NaN : Number(field)]),
    ),
  );
}

/** For a run long enough to repay the C compiler, where there is one. The bits are the same. */
export const LONG = { backend: 'auto' };

/** Runs a case in a scratch folder, on one thread of WebAssembly unless told otherwise. */
export async function runCase(given, options = {}) {
  const out = scratchFolder();
  const summary = await run(given, { out, threads: 1, backend: 'wasm', ...options });
  return {
    out,
    summary,
    gauge: (name) => readCsv(join(out, 'gauges', `${name}.csv`)),
    /** A maxima variable, as a list of pixels. */
    async pixels(name, variable) {
      const { lattice, slices } = await readNetcdfSlices(join(out, 'maxima', `${name}.nc`), {
        variable,
        units: 'm',
        positive: 'up',
      });
      const { columns, x0, y0, dx, dy } = lattice;
      return Array.from(slices[0], (value, k) => ({
        x: x0 + (k % columns) * dx,
        y: y0 + Math.floor(k / columns) * dy,
        value,
      }));
    },
  };
}

/** A gauge's surface at a time, linear between its rows. */
export function etaAt(rows, time) {
  const next = Math.max(
    rows.findIndex((row) => row.time >= time),
    1,
  );
  const [a, b] = [rows[next - 1], rows[next]];
  return a.eta + ((time - a.time) / (b.time - a.time)) * (b.eta - a.eta);
}
