/** Degrees taken for metres, and metres for degrees. */
import type { Dem, Inputs } from '../../case/inputs.js';
import { centreOf } from '../../case/places.js';
import { InputError } from '../../errors.js';
import { brief, showMetres } from '../../show.js';

/** No long wave fits in water this many times deeper than it is wide. */
const DEEPEST_SHAPE = 10;
/** No sea is this many times wider than it is deep. */
const FLATTEST_SHAPE = 1e5;
/** In metres: deeper water is not a laboratory's. */
const DEEPEST_TANK = 2;

/** Most text grids do not say what their coordinates are, but the shape of the water does. */
export function checkScale(
  dems: readonly Dem[],
  seaLevel: number,
  { places, warnings }: Inputs,
): void {
  const { domain } = places.geometry;
  const grids = dems.filter(({ spacing }) => Number.isFinite(spacing));
  const scale = places.scaleAt(centreOf(domain).y);
  const width = Math.max(
    (domain.x[1] - domain.x[0]) * scale.x,
    (domain.y[1] - domain.y[0]) * scale.y,
  );
  const isDeeperThan = (depth: number): boolean =>
    grids.some(({ grid }) => grid.values.some((z) => z < seaLevel - depth));
  if (places.geographic) {
    const depth = Math.min(DEEPEST_TANK, width / FLATTEST_SHAPE);
    if (grids.length < dems.length || isDeeperThan(depth)) return;
    warnings.push(
      `The domain is ${showMetres(width)} wide and less than ${showMetres(depth)} deep. If its coordinates are metres, give x and y.`,
    );
    return;
  }
  const couldBeDegrees =
    domain.x.every((x) => Math.abs(x) <= 360) && domain.y.every((y) => Math.abs(y) <= 90);
  if (!couldBeDegrees || !isDeeperThan(DEEPEST_SHAPE * width)) return;
  throw new InputError(
    `is ${brief(width, 3)} m wide, and its water is more than ${DEEPEST_SHAPE} times as deep`,
    { key: 'domain' },
    'x and y are metres. For degrees, give lon and lat.',
  );
}
