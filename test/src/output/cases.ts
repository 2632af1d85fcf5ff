import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '#src/index';

export const runInto = (out, given) => run(given, { out, backend: 'wasm', threads: 1 });

const hump = (x, y, width) => Math.exp(-(x * x + y * y) / width ** 2);

/** A hump of water that runs up a beach in the east, on a mesh of levels 1 to 3. */
export const beach = (more = {}) => ({
  name: 'Beach',
  domain: { x: [0, 2000], y: [0, 1000], blocks: [2, 1], patch: 8, boundary: 'wall' },
  time: { end: 150 },
  topography: { formula: (x, y) => (x - 1500) / 100 + 0.5 * Math.sin(y / 90), spacing: 10 },
  initial: { surface: { formula: (x, y) => 4 * hump(x - 900, y - 400, 200), spacing: 10 } },
  refine: { minLevel: 1, maxLevel: 3, waveHeight: 0.3 },
  gauges: [
    { name: 'offshore', x: 1200, y: 400 },
    { name: '7', x: 1950, y: 400 },
  ],
  maxima: [{ name: 'town', x: [1250, 2000], y: [0, 1000], level: 3 }],
  ...more,
});

/** An earthquake beside an island that lies on the date line. */
export const island = (more = {}) => ({
  name: 'Island',
  domain: { lon: [179.71, 180.31], lat: [-17.3, -16.7], blocks: [1, 1], patch: 16 },
  time: { end: '20min' },
  topography: { formula: (x, y) => 104 * hump(x - 180, y + 17, 0.2) - 100, spacing: 0.005 },
  source: {
    reference: 'centroid',
    fault: [
      {
        lon: 180,
        lat: -17.15,
        depth: '8km',
        strike: 90,
        dip: 30,
        rake: 90,
        length: '20km',
        width: '10km',
        slip: 5,
      },
    ],
  },
  refine: { maxLevel: 2 },
  maxima: [{ name: 'island', lon: [179.9, 180.1], lat: [-17.12, -16.92], level: 2 }],
  ...more,
});

export const tracer = (more = {}) => ({
  name: 'Tracer',
  domain: { x: [0, 1], y: [0, 1], patch: 8, boundary: 'periodic' },
  time: { end: 0.5 },
  physics: { equations: 'advection', velocity: [1, 0.5] },
  initial: { q: { formula: (x, y) => hump(x - 0.25, y - 0.25, 0.1), spacing: 0.01 } },
  refine: { minLevel: 1, maxLevel: 3 },
  gauges: [{ name: 'middle', x: 0.5, y: 0.375 }],
  ...more,
});

/** A laboratory flume, a hundred times as long as it is wide. */
export const flume = () => ({
  name: 'Flume',
  domain: { x: [0, 20], y: [0, 0.2], blocks: [100, 1], patch: 8, boundary: 'wall' },
  time: { end: 1.5 },
  physics: { dryDepth: 1e-4 },
  topography: { formula: (x) => Math.max(-0.2, (x - 18) / 20), spacing: 0.1 },
  initial: { surface: { formula: (x) => 0.03 * hump(x - 16, 0, 0.7), spacing: 0.05 } },
  refine: { maxLevel: 0, waveHeight: 0.001 },
  gauges: [{ name: 'toe', x: 15, y: 0.1 }],
  maxima: [{ name: 'slope', x: [17, 19], y: [0, 0.2] }],
});

/** Runs a program that must succeed, and returns what it prints. */
export function output(program, args, env = {}) {
  const { status, stdout, stderr } = spawnSync(program, args, {
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });
  if (status !== 0) throw new Error(`${program} failed: ${stderr}`);
  return stdout;
}

export function gaugeRows(out, name) {
  const lines = readFileSync(join(out, `gauges/${name}.csv`), 'utf8')
    .trim()
    .split('\n');
  return lines.slice(1).map((line) => line.split(',').map(parseFloat));
}
