/** What is wrong where a DEM ends and the one beneath takes over. */
import type { SeamSample } from '../../grids/merge.js';
import { quantile } from '../../grids/quantile.js';
import { brief, showPoint } from '../../show.js';

/** A seam is worth a warning if half of it steps by this share of the local depth or height. */
const STEP_SHARE = 0.1;
/** Or if this share of its sea has land beyond it. Two good shorelines differ by less. */
const WALLED_SHARE = 0.15;

const median = (values: number[]): number => quantile(values, 0.5);

export function walledIn(
  name: string,
  samples: SeamSample[],
  seaLevel: number,
): string | undefined {
  const sea = samples.filter(({ own }) => own < seaLevel);
  const walled = sea.filter(({ beneath }) => beneath >= seaLevel);
  if (walled.length <= WALLED_SHARE * sea.length) return undefined;
  const deepest = walled.reduce((a, b) => (b.own < a.own ? b : a));
  return (
    `${name}: this DEM's sea meets land in the DEM beneath, along ${Math.round((100 * walled.length) / sea.length)} % of its ` +
    `seam at sea. Near ${showPoint(deepest)}, ${brief(seaLevel - deepest.own, 3)} m of water ends at a false shore, which ` +
    'keeps waves out. Add a DEM of the shelf, or set `join: true` on this one.'
  );
}

function stepped(name: string, samples: SeamSample[], seaLevel: number): string | undefined {
  // Steps on high ground meet no water.
  const low = samples.filter(({ own, beneath }) => Math.min(own, beneath) < seaLevel);
  if (low.length === 0) return undefined;
  const step = ({ own, beneath }: SeamSample): number => Math.abs(own - beneath);
  const worst = low.reduce((a, b) => (step(b) > step(a) ? b : a));
  const scale = median(low.map(({ own }) => Math.abs(own - seaLevel)));
  if (median(low.map(step)) <= STEP_SHARE * scale && step(worst) <= scale) return undefined;
  return (
    `${name} steps by up to ${brief(step(worst), 3)} m at its seam with the DEM beneath, near ` +
    `${showPoint(worst)}. A step reflects waves: check the datum (\`shift\`), or set \`join: true\`.`
  );
}

export function seamWarning(
  name: string,
  samples: SeamSample[],
  seaLevel: number,
): string | undefined {
  return walledIn(name, samples, seaLevel) ?? stepped(name, samples, seaLevel);
}
