// The Global CMT project's CMTSOLUTION: a moment tensor at a point, made a plane by a scaling law.
import { RADIANS } from '../../../amr/index.js';
import { doubleCouple, type NodalPlane } from './moment-tensor.js';
import { ruptureSize } from './scaling.js';
import { DEFAULT_RIGIDITY, eastScale, magnitudeOf, northScale } from './subfault.js';
import { InputError } from '../../errors.js';
import { isComment, type Line } from '../text/lines.js';
import { numberAfter } from '../text/settings.js';
import type { Entry, FaultOptions, KeyedLayout } from './layout.js';
import { GEOGRAPHIC, joinLines, showKilometres, splitAt } from './segments.js';

const DYNE_CM = 1e-7;
const EVENT_NAME = /^\W*event\W+name\W*/i;
/** More sources than this are the cells of a finite fault, whose size no scaling law gives. */
const MOST_SCALED = 10;
/** A tensor with a larger share outside its double couple is not slip on one plane. */
const MOST_REMAINDER = 0.5;

export const isCmtsolution = (lines: Line[]): boolean =>
  [/^\W*mrr\W+\d/i, /^\W*mtp\W+\d/i].every((key) => lines.some(({ text }) => key.test(text)));

const showPlane = ({ strike, dip, rake }: NodalPlane): string =>
  `strike ${Math.round(strike)}°, dip ${Math.round(dip)}°, rake ${Math.round(rake)}°`;

function sourceOf(
  file: string,
  block: Line[],
  options: FaultOptions,
): { entry: Entry; account: string; warnings: string[] } {
  const origin = { file, line: block[0].line };
  const optional = (name: string): number | undefined =>
    numberAfter(joinLines(block), `(?<=(?:^|\\n)\\W*)${name.replace(' ', '\\W+')}`);
  const required = (name: string): number => {
    const value = optional(name);
    if (value !== undefined) return value;
    throw new InputError(`gives no number for ${name}`, origin, `Restore the line "${name}: ...".`);
  };
  const [rr, tt, pp, rt, rp, tp] = ['Mrr', 'Mtt', 'Mpp', 'Mrt', 'Mrp', 'Mtp'].map(
    (name) => DYNE_CM * required(name),
  );
  const { moment, planes, remainder } = doubleCouple({ rr, tt, pp, rt, rp, tp });
  const { nodalPlane = 'shallow', rigidity = DEFAULT_RIGIDITY } = options;
  const [taken, other] = nodalPlane === 'shallow' ? planes : planes.toReversed();
  const { strike = taken.strike, dip = taken.dip, rake = taken.rake } = options;
  const scaled = ruptureSize(magnitudeOf(moment || 1), rake);
  const { length = scaled.length, width = scaled.width } = options;
  const slip = moment / (rigidity * length * width);

  const warnings: string[] = [];
  if (remainder > MOST_REMAINDER) {
    warnings.push(
      'its tensor is far from a double couple, so slip on one plane describes it badly',
    );
  }
  let [lon, lat, depth] = [required('longitude'), required('latitude'), 1000 * required('depth')];
  const excess = (width / 2) * Math.sin(dip * RADIANS) - depth;
  if (excess > 0 && depth >= 0 && dip > 0) {
    const level = excess / Math.tan(dip * RADIANS);
    lon += (level * Math.cos(strike * RADIANS)) / eastScale(GEOGRAPHIC, lat);
    lat -= (level * Math.sin(strike * RADIANS)) / northScale(GEOGRAPHIC);
    depth += excess;
    warnings.push('the plane was moved down its dip until its top lay at the seabed');
  }
  const half = optional('half duration') ?? 0;
  const times = {
    ruptureTime: Math.max(0, (optional('time shift') ?? 0) - half),
    riseTime: 2 * half,
  };
  const values = { lon, lat, depth, strike, dip, rake, length, width, slip, rigidity, ...times };
  const law = options.length && options.width ? '' : ' (the scaling law of Blaser et al., 2010)';
  const account =
    `${slip.toPrecision(3)} m of uniform slip on ${showKilometres(length, width)}${law}, with ${showPlane({ strike, dip, rake })}. ` +
    `\`nodalPlane: ${nodalPlane === 'shallow' ? 'steep' : 'shallow'}\` takes the other plane, ${showPlane(other)}`;
  return { entry: { origin, values }, account, warnings };
}

export function cmtsolutionLayout(file: string, all: Line[], options: FaultOptions): KeyedLayout {
  const lines = all.filter(({ text }) => !isComment(text));
  const named = splitAt(lines, EVENT_NAME);
  const blocks = named.length > 0 ? named : [lines];
  const tensors = lines.filter(({ text }) => /^\W*mrr\W/i.test(text)).length;
  if (tensors > blocks.length) {
    const remedy = 'Begin each with its line "event name: ...".';
    throw new InputError(`holds ${tensors} moment tensors, but fewer names`, { file }, remedy);
  }
  // The line above each name gives the earthquake's date and time, which its parts share.
  const dates = lines.flatMap(({ text }, k) =>
    EVENT_NAME.test(text) ? (/\d{4}(\D+\d+){4}/.exec(lines[k - 1]?.text ?? '')?.[0] ?? []) : [],
  );
  const events = new Set(dates.map((date) => date.match(/\d+/g)?.map(Number).join())).size;
  if (events > 1) {
    throw new InputError(`lists ${events} earthquakes`, { file }, 'Keep the lines of one of them.');
  }
  if (blocks.length > MOST_SCALED && !(options.length && options.width)) {
    throw new InputError(
      `holds a finite fault as ${blocks.length} points, and does not give their size`,
      { file },
      "Use the model's .fsp, .param or .geojson file, or set `length` and `width`.",
    );
  }
  const sources = blocks.map((block) => sourceOf(file, block, options));
  const what =
    sources.length > 1
      ? `${sources.length} point sources; took the first`
      : 'a point source; took it';
  return {
    format: 'cmtsolution',
    entries: sources.map(({ entry }) => entry),
    reference: 'centroid',
    warnings: [
      `holds ${what} as ${sources[0].account}`,
      ...sources.flatMap(({ warnings }) => warnings),
    ],
  };
}
