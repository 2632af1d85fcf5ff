import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { tohokuCase } from '#src/case/tohoku';
import { run } from '#src/index';
import { demFile } from './cases.js';
import { root, scratchFolder } from './needs.js';
import { CLI } from './runs.js';

const RECORDS = { format: ['netcdf', 'vtk', 'geoclaw'], level: 1 };
const { source } = tohokuCase();

/** Real coasts, a kinematic source, a timed region and an inundation grid that steps down. */
export const COAST = {
  domain: { lon: [139, 147], lat: [34, 42], patch: 8 },
  time: { end: 1000 },
  topography: 'etopo5',
  source: {
    ...source,
    rupture: 'kinematic',
    spacing: '12arcmin',
    fault: source.fault
      .slice(2, 4)
      .map((part, k) => ({ ...part, ruptureTime: 20 * k, riseTime: 30 })),
  },
  refine: {
    maxLevel: 2,
    waveHeight: 0.3,
    regions: [{ lon: [145, 146], lat: [35, 36], minLevel: 3, from: 300, until: 800 }],
  },
  gauges: [
    { name: 'bay', lon: 141.7, lat: 38.3 },
    { name: 'deep', lon: 145.5, lat: 35.5 },
  ],
  maxima: [
    { name: 'coast', lon: [141.5, 142.1], lat: [38.8, 39.4], level: 4 },
    { name: 'all', level: 1 },
  ],
  frames: { every: 400, ...RECORDS },
  output: { geoclaw: true },
};

/** A wave comes in from the west, and runs at low land behind a dike. */
export function polderCase() {
  const wave = join(scratchFolder(), 'wave.csv');
  writeFileSync(wave, 'time (s),eta\n10,0\n30,1.5\n70,1.5\n100,0\n');
  const polder = (x, y) => {
    const ring = Math.max(Math.abs(x - 1500), Math.abs(y - 1000));
    return ring < 225 ? -2 : ring < 275 ? 1 : x < 1250 ? -10 : 3;
  };
  return {
    domain: { x: [0, 2000], y: [0, 2000], patch: 8, boundary: { west: { wave }, east: 'wall' } },
    time: { end: 240 },
    topography: { file: demFile([0, 2000], [0, 2000], 25, polder), positive: 'up' },
    refine: { maxLevel: 1 },
    gauges: [
      { name: 'sea', x: 600, y: 1100 },
      { name: 'polder', x: 1320, y: 990 },
    ],
    maxima: [{ name: 'polder', x: [1200, 1800], y: [700, 1300], level: 3 }],
    frames: { every: 80, ...RECORDS },
  };
}

/** `refine.adjoint`, for a gauge that gets a hump's wave and then its echo from a wall. */
export function guidedCase() {
  const hump = (x, y) => Math.exp(-((x - 60e3) ** 2 + (y - 200e3) ** 2) / 2e8);
  return {
    domain: { x: [0, 400e3], y: [0, 400e3], patch: 8, boundary: { west: 'wall' } },
    time: { end: 1400 },
    topography: -4000,
    initial: { surface: demFile([0, 120e3], [140e3, 260e3], 2000, hump) },
    refine: { minLevel: 1, maxLevel: 4, waveHeight: 0.002, adjoint: true },
    gauges: [{ name: 'east', x: 180e3, y: 200e3 }],
  };
}

/** One family of patches, which is never parted, so all ranks but one own nothing. */
export const POND = {
  domain: { x: [0, 100], y: [0, 100], patch: 8, boundary: 'wall' },
  time: { end: 10 },
  topography: -5,
  initial: { u: 0.2 },
  refine: { minLevel: 1, maxLevel: 1 },
  gauges: [{ name: 'side', x: 90, y: 50 }],
  maxima: [{ name: 'all' }],
  frames: { every: 5 },
};

export function caseFile(given) {
  const file = join(scratchFolder(), 'case.json');
  writeFileSync(file, JSON.stringify(given));
  return file;
}

export const summaryIn = (out) => JSON.parse(readFileSync(join(out, 'summary.json'), 'utf8'));

export function hashesIn(out, pattern = /./) {
  const files = readdirSync(out, { recursive: true }).filter(
    (file) => pattern.test(file) && statSync(join(out, file)).isFile(),
  );
  const hashOf = (file) =>
    createHash('sha1')
      .update(readFileSync(join(out, file)))
      .digest('hex');
  return Object.fromEntries(files.map((file) => [file, hashOf(file)]));
}

/** All that must not depend on how a run was carried out. */
export function resultsIn(out, files = /^(gauges|maxima|frames|report\.data)/) {
  const { checksum, cellUpdates, levels, volume, gauges, maxima, timeStep } = summaryIn(out);
  return {
    checksum,
    cellUpdates,
    levels,
    volume,
    gauges,
    maxima,
    timeStep,
    ...hashesIn(out, files),
  };
}

export const runIn = (out, given, options = {}) =>
  run(given, { out, threads: 1, backend: 'wasm', ...options });

/** Fails at the first report from a time on, which leaves the checkpoints before it. */
export async function breakOff(out, given, time, options = {}) {
  const onProgress = (progress) => {
    if (progress.time >= time) throw new Error('broken off');
  };
  await expect(runIn(out, given, { resume: true, onProgress, ...options })).rejects.toThrow(
    /broken off/,
  );
}

const references = new Map();

/** An unbroken run in one process, worked out once for each key, whichever file asks for it. */
export async function referenceRun(key, given) {
  if (!references.has(key)) {
    const out = scratchFolder();
    references.set(key, { summary: await runIn(out, given), results: resultsIn(out) });
  }
  return references.get(key);
}

export const unbroken = async (key, given) => (await referenceRun(key, given)).results;

export const runWords = (file, out, ...more) => [
  ...['run', file, '--out', out, '--backend', 'wasm', '--threads', '1', '--quiet'],
  ...more,
];

/** Starts the command line behind a `prefix`, such as a launcher. `mishap` is for mishap.cjs. */
export function start(words, { prefix = [], mishap = undefined, env = {} } = {}) {
  const [program, ...args] = [...prefix, process.execPath, CLI, ...words];
  const preload = `--max-old-space-size=128 --require "${join(root, 'test/support/mishap.cjs')}"`;
  const child = spawn(program, args, {
    stdio: ['ignore', 'pipe', 'pipe'],
    env: {
      ...process.env,
      ...(mishap && { NODE_OPTIONS: preload, MISHAP: JSON.stringify(mishap) }),
      ...env,
    },
  });
  onTestFinished(() => void child.kill());
  const text = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (data) => (text[name] += data));
  const ended = new Promise((resolve) =>
    child.on('close', (status, signal) => resolve({ status, signal, ...text })),
  );
  return Object.assign(ended, { child });
}
