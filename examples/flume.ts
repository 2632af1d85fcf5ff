/** What the examples of dispersive waves share: a strip of cells, and a wave maker. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Case } from 'forestwave';

type Rectangle = Exclude<Case['domain'], string>;

/** One row of 8-cell patches, for a flow that does not vary along y. */
export function strip(x: [number, number], cells: number, ends: Rectangle['boundary']): Rectangle {
  const { west, east } = typeof ends === 'object' ? ends : { west: ends, east: ends };
  return {
    x,
    y: [0, (8 * (x[1] - x[0])) / cells],
    blocks: [cells / 8, 1],
    patch: 8,
    boundary: { west, east, south: 'wall', north: 'wall' },
  };
}

type Side = { wave: { file: string; timeUnit: string } };

const SAMPLES_A_PERIOD = 200;
const RISING_PERIODS = 2;

let folder: string | undefined;

function temporaryFolder(): string {
  const made = mkdtempSync(join(tmpdir(), 'forestwave-waves-'));
  process.on('exit', () => rmSync(made, { recursive: true, force: true }));
  return made;
}

/** A side that sends in a sine wave. Its series is a file that lasts as long as the process. */
export function waveMaker(amplitude: number, period: number, end: number): Side {
  const count = Math.ceil(end / period + 1) * SAMPLES_A_PERIOD;
  const rows = Array.from({ length: count }, (_, k) => {
    const periods = k / SAMPLES_A_PERIOD;
    const rise = Math.sin(0.5 * Math.PI * Math.min(periods / RISING_PERIODS, 1)) ** 2;
    return `${periods * period} ${rise * amplitude * Math.sin(2 * Math.PI * periods)}\n`;
  });
  const file = join((folder ??= temporaryFolder()), `${amplitude}-${period}-${end}.txt`);
  writeFileSync(file, rows.join(''));
  return { wave: { file, timeUnit: 's' } };
}
