/** What a case asks to have recorded: gauges, maxima and frames. */
import { boxContains, grownBox, type Box, type CellRange } from '../../amr/index.js';
import type { Inputs } from '../case/inputs.js';
import { levelWithin, rectangleOf, type Coordinates } from '../case/places.js';
import type { CheckedCase } from '../case/schema.js';
import { InputError } from '../errors.js';
import { fileNameOf } from '../formats/file-names.js';
import { pixelsCovering } from '../grids/date-line.js';
import type { GaugePlan, MaximaPlan } from '../model/settings.js';
import { showBox } from '../show.js';
import { chosenLevel } from './levels.js';
import type { CheckpointPlan, FramesPlan } from './plan.js';

export const MOST_PIXELS = 2 ** 26;
const MOST_FRAMES = 100_000;
const USUAL_FRAME_PIXELS = 2 ** 21;

/** Names become file names, and some file systems ignore letter case. */
function refuseTwins(entries: { name: string }[], key: string): void {
  const seen = new Map<string, string>();
  entries.forEach(({ name }, index) => {
    const file = fileNameOf(name).toLowerCase();
    const twin = seen.get(file);
    if (twin !== undefined) {
      const problem = `${JSON.stringify(name)} would share its file with ${JSON.stringify(twin)}`;
      throw new InputError(problem, { key: `${key}[${index}].name` }, 'Give each its own name.');
    }
    seen.set(file, name);
  });
}

export async function planGauges(
  gauges: CheckedCase['gauges'],
  inputs: Inputs,
): Promise<GaugePlan[]> {
  refuseTwins(gauges, 'gauges');
  const planned: GaugePlan[] = [];
  for (const [index, gauge] of gauges.entries()) {
    const observed =
      gauge.observed === undefined
        ? undefined
        : await inputs.series(gauge.observed, `gauges[${index}].observed`);
    planned.push({ name: gauge.name, ...inputs.places.point(gauge, `gauges[${index}]`), observed });
  }
  return planned;
}

/** The rectangle of a grid of pixels: the whole domain, if none is given. */
function areaOf(
  given: Coordinates<[number, number]>,
  { places, warnings }: Inputs,
  key: string,
): Box {
  const { domain } = places.geometry;
  if (!(given.lon ?? given.lat ?? given.x ?? given.y)) return domain;
  const [box] = places.boxes(rectangleOf(given, places.geographic, key), key);
  const rounding = 1e-9 * (domain.x[1] - domain.x[0]);
  if (domain.shape !== 'globe' && !boxContains(grownBox(domain, rounding, rounding), box)) {
    warnings.push(`${key} reaches beyond the domain, ${showBox(domain)}, and is cut to fit it.`);
  }
  return box;
}

function pixelsOf(box: Box, level: number, { places }: Inputs, key: string): CellRange {
  const cells = pixelsCovering(box, level, places.geometry);
  if (cells.columns * cells.rows <= MOST_PIXELS) return cells;
  const problem = `has ${cells.columns} × ${cells.rows} pixels, and the limit is ${MOST_PIXELS}`;
  throw new InputError(problem, { key }, 'Use a coarser resolution or a smaller rectangle.');
}

export function planMaxima(
  maxima: CheckedCase['maxima'],
  maxLevel: number,
  inputs: Inputs,
): MaximaPlan[] {
  refuseTwins(maxima, 'maxima');
  return maxima.map((grid, index) => {
    const key = `maxima[${index}]`;
    const box = areaOf(grid, inputs, key);
    const level = chosenLevel(grid.level, grid.resolution, box, inputs.places, key) ?? maxLevel;
    const cells = pixelsOf(box, level, inputs, key);
    if (Math.max(cells.columns, cells.rows) <= 2) {
      const pixels = `${cells.columns} × ${cells.rows} pixels`;
      inputs.warnings.push(
        `${key} has only ${pixels}. Give it a finer \`resolution\`, with a unit.`,
      );
    }
    return { name: grid.name, cells };
  });
}

export function planFrames(
  { frames, time }: CheckedCase,
  maxLevel: number,
  inputs: Inputs,
): FramesPlan | undefined {
  if (!frames) return undefined;
  if (time.end / frames.every > MOST_FRAMES) {
    throw new InputError(
      `makes more than ${MOST_FRAMES} frames`,
      { key: 'frames.every' },
      'Check its unit.',
    );
  }
  const box = areaOf(frames, inputs, 'frames');
  const usual = Math.min(maxLevel, levelWithin(box, USUAL_FRAME_PIXELS, inputs.places));
  const level = chosenLevel(frames.level, frames.resolution, box, inputs.places, 'frames') ?? usual;
  return {
    every: frames.every,
    formats: [...new Set(frames.format)],
    cells: pixelsOf(box, level, inputs, 'frames'),
  };
}

const USUAL_CHECKPOINT_WALL_TIME = 600;

export function planCheckpoints({ checkpoint }: CheckedCase): CheckpointPlan {
  const { every, wallTime = every ? Infinity : USUAL_CHECKPOINT_WALL_TIME } = checkpoint ?? {};
  return { every: every ?? Infinity, wallTime, isAskedFor: checkpoint !== undefined };
}
