/** Times whole processes. */
import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Summary } from '../src/index.js';

const CLI = fileURLToPath(new URL('../src/cli/main.js', import.meta.url));
const PEAK_MEMORY = new URL('./peak-memory.js', import.meta.url).href;

/** The launcher of Forestwave's ranks, with any flags. */
export const LAUNCHER = process.env.FORESTWAVE_LAUNCHER ?? 'mpirun';

export const scratch = mkdtempSync(join(tmpdir(), 'forestwave-bench-'));
process.once('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** Holds the results of the last `timeRun`. */
export const OUT = join(scratch, 'out');

export interface Timed {
  seconds: number;
}

export interface OwnRun extends Timed {
  summary: Summary;
  peakBytes: number;
  /** From the start of the process to its first step. */
  startSeconds: number;
}

export function timeProcess(
  command: string,
  args: string[],
  options: SpawnSyncOptions = {},
): Timed & { output: string } {
  const start = performance.now();
  const { status, error, stdout, stderr } = spawnSync(command, args, {
    ...options,
    maxBuffer: 2 ** 28,
  });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${command} failed: ${error?.message ?? stderr}`);
  return { seconds, output: String(stdout) };
}

export function timeRun(
  file: string,
  threads: number,
  backend: string,
  set: string[] = [],
): OwnRun {
  const flags = ['--out', OUT, '--threads', String(threads), '--backend', backend, '--quiet'];
  const settings = set.flatMap((setting) => ['--set', setting]);
  const { seconds, output } = timeProcess(process.execPath, [
    '--import',
    PEAK_MEMORY,
    CLI,
    'run',
    file,
    ...flags,
    ...settings,
  ]);
  const summary: Summary = JSON.parse(readFileSync(join(OUT, 'summary.json'), 'utf8'));
  // All that the run's own clock missed is counted as start-up, though some of it came at the end.
  const startSeconds = summary.phases.setup + (seconds - summary.wallSeconds);
  return { seconds, summary, peakBytes: Number(output), startSeconds };
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Runs each in turn, round after round, so that a slow spell of the machine falls on all alike. */
export function interleaved<T>(repeats: number, runs: (() => T)[]): T[][] {
  const results: T[][] = runs.map(() => []);
  for (let round = 0; round < repeats; round++) runs.forEach((run, k) => results[k].push(run()));
  return results;
}
