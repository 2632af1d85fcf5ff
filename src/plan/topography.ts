/** Stacks a case's DEMs, and says what is wrong with the stack. */
import { boxIntersection } from '../../amr/geometry.js';
import type { Size } from '../case/units.js';
import { InputError } from '../errors.js';
import { blendRim, fillGaps, seamSamples, uncovered, type SeamSample } from '../surface/merge.js';
import { valueAt, type Surface } from '../surface/surface.js';
import type { FieldSpec, Inputs } from './inputs.js';
import { brief, centreOf, showBox, showPoint } from './places.js';
import type { Dem } from './plan.js';

/** Spacings that differ by less than this count as equal. */
const SAME_SPACING = 1.01;
/** A seam is worth a warning if half of it steps by this share of the local depth or height. */
const STEP_SHARE = 0.1;
const SIGN_SAMPLES = 2000;

interface Entry {
  dem: Dem;
  key: string;
  priority: number;
  blend?: Size;
}

const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1];

function seamWarning(name: string, samples: SeamSample[], seaLevel: number): string | undefined {
  // Steps on high ground meet no water.
  const low = samples.filter(({ own, beneath }) => Math.min(own, beneath) < seaLevel);
  if (low.length === 0) return undefined;
  const step = ({ own, beneath }: SeamSample): number => Math.abs(own - beneath);
  const worst = low.reduce((a, b) => (step(b) > step(a) ? b : a));
  const scale = median(low.map(({ own }) => Math.abs(own - seaLevel)));
  if (median(low.map(step)) <= STEP_SHARE * scale && step(worst) <= scale) return undefined;
  return (
    `${name} steps by up to ${brief(step(worst), 3)} m at its seam with the DEM beneath, near ` +
    `${showPoint(worst)}. A step reflects waves: check the datum (\`shift\`), or set \`blend\`.`
  );
}

/** A DEM of depths, read as heights, is nearer to the one beneath when turned over. */
function seemsUpsideDown({ grid }: Dem, beneath: Surface): boolean {
  const { columns, x0, y0, dx, dy, values } = grid;
  const pairs: [number, number][] = [];
  for (let k = 0; k < values.length; k += Math.ceil(values.length / SIGN_SAMPLES) | 1) {
    const under = valueAt(beneath, x0 + (k % columns) * dx, y0 + Math.floor(k / columns) * dy);
    if (!Number.isNaN(under + values[k])) pairs.push([values[k], under]);
  }
  const mean = (term: (own: number, under: number) => number): number =>
    pairs.reduce((sum, pair) => sum + term(...pair), 0) / pairs.length;
  const [ownMean, underMean] = [mean((own) => own), mean((_, under) => under)];
  const covariance = mean((own, under) => (own - ownMean) * (under - underMean));
  const spread = Math.sqrt(
    mean((own) => (own - ownMean) ** 2) * mean((_, under) => (under - underMean) ** 2),
  );
  const fitsTurned =
    mean((own, under) => Math.abs(own + under)) < 0.5 * mean((own, under) => Math.abs(own - under));
  return fitsTurned || (ownMean > 0 && covariance < -0.5 * spread);
}

async function readEntries(specs: FieldSpec[], inputs: Inputs): Promise<Entry[]> {
  const entries: Entry[] = [];
  for (const [index, spec] of specs.entries()) {
    const key = `topography[${index}]`;
    const dem = await inputs.layer(spec, key);
    if (!dem) continue;
    const { shift = 0, priority = 0, blend } = typeof spec === 'object' ? spec : {};
    const { values } = dem.grid;
    if (shift !== 0) for (let k = 0; k < values.length; k++) values[k] += shift;
    // The later of two equals wins, so it goes in ahead of all that are no finer.
    const beaten = entries.findIndex((other) =>
      other.priority === priority
        ? dem.spacing <= other.dem.spacing * SAME_SPACING
        : priority > other.priority,
    );
    entries.splice(beaten < 0 ? entries.length : beaten, 0, { dem, key, priority, blend });
  }
  return entries;
}

export async function planTopography(
  specs: FieldSpec[],
  seaLevel: number,
  inputs: Inputs,
): Promise<Dem[]> {
  const { places, warnings } = inputs;
  const { domain } = places.geometry;
  const remedy = `Add a DEM that covers it${places.geographic ? ', such as etopo5' : ''}, or shrink the domain.`;
  if (specs.length === 0)
    throw new InputError('is required, but missing', { key: 'topography' }, remedy);
  const entries = await readEntries(specs, inputs);
  const relief = entries.map(({ dem }) => dem);
  const gap = uncovered(relief, domain);
  if (gap) {
    const hints = [...warnings.filter((text) => text.includes('outside the domain')), remedy];
    throw new InputError(`no DEM covers ${showBox(gap)}`, { key: 'topography' }, hints.join('\n'));
  }
  for (let k = entries.length - 1; k >= 0; k--) {
    const { dem, key, blend } = entries[k];
    const [above, beneath] = [relief.slice(0, k), relief.slice(k + 1)];
    if (beneath.length > 0 && seemsUpsideDown(dem, beneath)) {
      warnings.push(
        `${dem.name} is high where the DEM beneath is low. If it holds depths, set \`positive: down\`.`,
      );
    }
    if (blend) {
      const { y } = centreOf(boxIntersection(dem.box, domain));
      blendRim(dem, beneath, domain, places.extents(blend, y, `${key}.blend`));
    } else {
      const warning = seamWarning(dem.name, seamSamples(dem, above, beneath, domain), seaLevel);
      if (warning) warnings.push(warning);
    }
    const hole = fillGaps(dem, [...beneath, ...above], domain);
    if (hole)
      throw new InputError(
        `${dem.name} has no data at ${showPoint(hole)}, nor has any other DEM`,
        { key },
        remedy,
      );
  }
  return relief;
}
