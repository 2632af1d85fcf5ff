/** Gauges, output times and fgout grids. */
import { boxesOverlap, boxIntersection } from '../../../amr/index.js';
import type { Case } from '../../case/schema.js';
import { holds } from '../../grids/layered.js';
import type { DataFile } from './data-file.js';
import type { Folder } from './folder.js';
import { cornerGrid, levelForSpacing } from './maxima.js';
import { rectangleFor, tidy, type Frame } from './mesh.js';
import type { Refinement } from './regions.js';

export async function gaugesOf(folder: Folder, frame: Frame): Promise<Case['gauges']> {
  const data = await folder.optional('gauges.data');
  const rows = data.list('ngauges');
  // The fourth row after the list gives each gauge's type, of which 2 drifts with the water.
  const types = data.rows[rows.length + 4]?.values ?? [];
  const drifting: number[] = [];
  const outside: number[] = [];
  let hasWindows = false;
  const gauges = rows.flatMap((row, k) => {
    const [number, x, y, first, last] = row.numbers(5);
    const leftOut = types[k] === '2' ? drifting : holds(frame.domain, x, y) ? undefined : outside;
    leftOut?.push(number);
    if (leftOut) return [];
    hasWindows ||= first > frame.start || last - frame.start < frame.end;
    return [{ name: String(number), ...(frame.geographic ? { lon: x, lat: y } : { x, y }) }];
  });
  if (drifting.length > 0) folder.dropped.push(`Lagrangian gauges: ${drifting.join(', ')}.`);
  if (outside.length > 0) folder.dropped.push(`Gauges outside the domain: ${outside.join(', ')}.`);
  if (hasWindows) folder.changed.push('Gauges record through the whole run.');
  return gauges;
}

/** The end of the run and the mean time between frames, both counted from t0. */
export function outputTimesOf(
  claw: DataFile,
  start: number,
  folder: Folder,
): { end: number; every?: number } {
  const style = claw.number('output_style');
  if (style === 3) {
    folder.dropped.push(
      'output_style 3 counts steps, so the length of the run is unknown: set `time.end`.',
    );
    return { end: Infinity };
  }
  const count = claw.count('num_output_times');
  const row = claw.row(style === 1 ? 'tfinal' : 'output_times');
  const times = row
    .numbers(style === 1 ? 1 : count)
    .map((time) => tidy(time - start))
    .filter((time) => time > 0);
  const end = times.at(-1) ?? row.refuse(`must come after t0, which is ${start}`);
  if (style === 1) return { end, every: count > 0 ? tidy(end / count) : undefined };
  const every = tidy(end / times.length);
  if (times.some((time, k) => Math.abs(time - (k + 1) * every) > 1e-6 * every)) {
    folder.changed.push(`output_times are uneven; frames come every ${every} s.`);
  }
  return { end, every };
}

function fgoutInterval(entry: DataFile): number {
  const times = entry.find('output_times')?.numbers() ?? [
    entry.number('tstart'),
    entry.number('tend'),
  ];
  return tidy((times[times.length - 1] - times[0]) / (entry.count('nout') - 1));
}

/** A case has one series of frames, so the first fgout grid takes the place of the output times. */
export async function framesOf(
  folder: Folder,
  frame: Frame,
  { ceiling }: Refinement,
  every?: number,
): Promise<Case['frames']> {
  if ((await folder.optional('fixed_grids.data')).count('nfixedgrids') > 0) {
    folder.dropped.push('fixed_grids.data: use `frames` and `maxima`.');
  }
  const data = await folder.optional('fgout_grids.data');
  let frames: Case['frames'];
  for (const entry of data.entries('num_fgout_grids', ({ label }) => label === 'fgno')) {
    const title = `fgout grid ${entry.number('fgno')}`;
    const { box, spacing } = cornerGrid(entry, (count) => count);
    const interval = fgoutInterval(entry);
    if (frames || !(interval > 0 && interval < Infinity) || !boxesOverlap(box, frame.domain)) {
      const reason = frames
        ? 'a case has one grid of frames'
        : 'it has one time only, or lies outside the domain';
      folder.dropped.push(`${title}: ${reason}.`);
      continue;
    }
    const isInStep = every !== undefined && Math.abs(interval - every) < 1e-6 * every;
    frames = {
      every: interval,
      format: isInStep ? ['netcdf', 'geoclaw'] : 'netcdf',
      ...rectangleFor(frame, boxIntersection(box, frame.domain)),
      level: Math.min(levelForSpacing(frame, spacing), ceiling(box)),
    };
    folder.changed.push(
      `${title} becomes NetCDF frames, every ${interval} s through the whole run.`,
    );
    if (every && !isInStep) {
      folder.dropped.push(
        `fort.q frames every ${every} s: add geoclaw to \`frames.format\` to have them at the times of ${title}.`,
      );
    }
  }
  return frames ?? (every ? { every, format: 'geoclaw' } : undefined);
}
