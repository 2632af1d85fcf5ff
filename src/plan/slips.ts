/** Classic slips that leave a case readable: depths taken for heights, and degrees for metres. */
import { InputError } from '../errors.js';
import { valueAt, type Surface } from '../surface/surface.js';
import { BUILT_IN_RELIEF, Inputs, type FieldSpec } from './inputs.js';
import { brief, centreOf, showMetres } from './places.js';
import type { Dem } from './plan.js';

const SIGN_SAMPLES = 2000;
/** No long wave fits in water this many times deeper than it is wide. */
const DEEPEST_SHAPE = 10;
/** No sea is this many times wider than it is deep. */
const FLATTEST_SHAPE = 1e5;
/** In metres: deeper water is not a laboratory's. */
const DEEPEST_TANK = 2;

/** Indices of samples spread over a grid. */
function spreadOver({ grid }: Dem): number[] {
  const step = Math.ceil(grid.values.length / SIGN_SAMPLES) | 1;
  return Array.from({ length: Math.ceil(grid.values.length / step) }, (_, n) => n * step);
}

/** A DEM of depths, read as heights, is nearer to the one beneath when turned over. */
function seemsUpsideDown(dem: Dem, beneath: Surface): boolean {
  const { columns, x0, y0, dx, dy, values } = dem.grid;
  const pairs: [number, number][] = [];
  for (const k of spreadOver(dem)) {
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

/** Compares a file with the DEMs beneath it or, if it is mostly land, with the built-in relief. */
export async function checkSign(
  dem: Dem,
  spec: FieldSpec,
  beneath: Surface,
  inputs: Inputs,
): Promise<void> {
  if (typeof spec === 'number' || dem.name === BUILT_IN_RELIEF) return;
  const given = typeof spec === 'string' ? { file: spec } : spec;
  if (!('file' in given) || given.positive === 'up') return;
  let reference = beneath;
  if (beneath.length === 0) {
    const sum = spreadOver(dem).reduce((total, k) => total + (dem.grid.values[k] || 0), 0);
    if (!inputs.places.geographic || sum <= 0) return;
    const world = await new Inputs('.', inputs.places).layer(BUILT_IN_RELIEF, 'topography');
    reference = world ? [world] : [];
  }
  if (!seemsUpsideDown(dem, reference)) return;
  const remedy = given.positive
    ? 'If it holds heights, remove `positive: down`.'
    : 'If it holds depths, set `positive: down`; if not, `positive: up` ends this warning.';
  const other = beneath.length > 0 ? 'the DEM beneath' : BUILT_IN_RELIEF;
  inputs.warnings.push(`${dem.name} is high where ${other} is low. ${remedy}`);
}

/** Most text grids do not say what their coordinates are, but the shape of the water does. */
export function checkScale(
  relief: readonly Dem[],
  seaLevel: number,
  { places, warnings }: Inputs,
): void {
  const { domain } = places.geometry;
  const grids = relief.filter(({ spacing }) => Number.isFinite(spacing));
  const scale = places.scaleAt(centreOf(domain).y);
  const width = Math.max(
    (domain.x[1] - domain.x[0]) * scale.x,
    (domain.y[1] - domain.y[0]) * scale.y,
  );
  const isDeeperThan = (depth: number): boolean =>
    grids.some(({ grid }) => grid.values.some((z) => z < seaLevel - depth));
  if (places.geographic) {
    const depth = Math.min(DEEPEST_TANK, width / FLATTEST_SHAPE);
    if (grids.length < relief.length || isDeeperThan(depth)) return;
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
