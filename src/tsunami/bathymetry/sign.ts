/** Depths taken for heights. No one test sees them all, and each of them only warns. */
import { grownBox } from '../../../amr/index.js';
import { BUILT_IN_RELIEF, type Dem, type FieldSpec, type Inputs } from '../../case/inputs.js';
import { centreOf } from '../../case/places.js';
import { openGrid } from '../../formats/grids/open.js';
import { extentOf } from '../../grids/grid.js';
import { EVERYWHERE, valueAt, type Layer, type LayeredGrid } from '../../grids/layered.js';

export const DEPTHS_HINT = 'If the DEM holds depths, set `positive: down`.';

const SAMPLES = 2000;
/** A coast's slope is judged over this many samples of a coarser DEM. */
const COAST_SAMPLES = 6;
/** Correlations below these seldom come of chance, or of a poor DEM beneath. */
const OPPOSITE_IN_PLACE = -0.5;
const OPPOSITE_TO_COAST = { heights: -0.3, shoreline: -0.2 };
/** A seabed is seldom this many times steeper than a plain that fills most of its DEM. */
const STEEPER = 4;
const MOSTLY = 0.7;

interface Sample {
  x: number;
  y: number;
  /** Above sea level. */
  height: number;
  slope: number;
}

const mean = (values: number[]): number => values.reduce((a, b) => a + b, 0) / values.length;

function samplesOf({ grid }: Layer, seaLevel: number): Sample[] {
  const { columns, x0, y0, dx, dy, values } = grid;
  const samples: Sample[] = [];
  const count = Math.min(SAMPLES, values.length);
  for (let n = 0; n < count; n++) {
    // The golden ratio spreads them evenly, whatever the length of a row.
    const k = count < SAMPLES ? n : Math.floor(((n * 0.6180339887) % 1) * values.length);
    const [i, j] = [k % columns, Math.floor(k / columns)];
    const [beside, behind] = [i > 0 ? k - 1 : k + 1, j > 0 ? k - columns : k + columns];
    const slope = Math.abs(values[beside] - values[k]) + Math.abs(values[behind] - values[k]);
    if (slope >= 0)
      samples.push({ x: x0 + i * dx, y: y0 + j * dy, height: values[k] - seaLevel, slope });
  }
  return samples;
}

/** How samples agree with another height at each, where there is one. */
function compare(
  samples: Sample[],
  other: (sample: Sample) => number,
): { correlation: number; fitsTurned: boolean } {
  const pairs = samples
    .map((sample) => [sample.height, other(sample)])
    .filter(([, z]) => !Number.isNaN(z));
  const of = (term: (own: number, z: number) => number): number =>
    mean(pairs.map(([own, z]) => term(own, z)));
  const [ownMean, otherMean] = [of((own) => own), of((_, z) => z)];
  const spread = Math.sqrt(of((own) => (own - ownMean) ** 2) * of((_, z) => (z - otherMean) ** 2));
  return {
    correlation: of((own, z) => (own - ownMean) * (z - otherMean)) / spread,
    fitsTurned: of((own, z) => Math.abs(own + z)) < 0.5 * of((own, z) => Math.abs(own - z)),
  };
}

/**
 * A harbour may lie within one cell of the DEM beneath, but both should rise towards the land.
 * There is no answer for a larger DEM, or over a flat one.
 */
function risesSeaward(
  dem: Layer,
  samples: Sample[],
  reference: LayeredGrid,
  seaLevel: number,
): boolean | undefined {
  const extent = extentOf(dem.grid);
  const centre = centreOf(extent);
  const { grid } =
    reference.find((layer) => !Number.isNaN(valueAt([layer], centre.x, centre.y))) ?? dem;
  const stretch =
    (COAST_SAMPLES * grid.dx) / Math.max(extent.x[1] - extent.x[0], extent.y[1] - extent.y[0]);
  const widely = ({ x, y }: Sample): number =>
    valueAt(reference, centre.x + stretch * (x - centre.x), centre.y + stretch * (y - centre.y)) -
    seaLevel;
  const signs = samples.map((sample) => ({ ...sample, height: Math.sign(sample.height) }));
  const heights = compare(samples, widely).correlation;
  if (stretch <= 1 || Number.isNaN(heights)) return undefined;
  const shoreline = compare(signs, (sample) => Math.sign(widely(sample))).correlation;
  return heights < OPPOSITE_TO_COAST.heights && shoreline < OPPOSITE_TO_COAST.shoreline;
}

/** Turned over, a smooth seabed and a steep shore are a wide plain and a narrow trench at the rim. */
function isPlainWithTrench({ grid }: Layer, samples: Sample[], seaLevel: number): boolean {
  const slopes = (isLand: boolean): number[] =>
    samples.filter(({ height }) => height > 0 === isLand).map(({ slope }) => slope);
  const [land, water] = [slopes(true), slopes(false)];
  const { columns, values } = grid;
  const corners = [0, columns - 1, values.length - columns, values.length - 1];
  return (
    land.length > MOSTLY * samples.length &&
    mean(water) > STEEPER * mean(land) &&
    corners.some((k) => values[k] < seaLevel)
  );
}

async function worldAround({ grid }: Layer): Promise<LayeredGrid> {
  const world = await openGrid(BUILT_IN_RELIEF);
  const margin = COAST_SAMPLES * world.lattice.dx;
  const window = grownBox(extentOf(grid), margin, margin);
  const read = await world.read({ window, geographic: true }).finally(() => world.close());
  return [{ grid: read, box: EVERYWHERE }];
}

async function symptomOf(
  dem: Dem,
  beneath: LayeredGrid,
  seaLevel: number,
  geographic: boolean,
): Promise<string | undefined> {
  const samples = samplesOf(dem, seaLevel);
  const isMostlyLand = samples.filter(({ height }) => height > 0).length > samples.length / 2;
  const isAlone = beneath.length === 0;
  if (isAlone && isPlainWithTrench(dem, samples, seaLevel))
    return 'is mostly a smooth plain, with a little steep water';
  const reference = isAlone && geographic && isMostlyLand ? await worldAround(dem) : beneath;
  const other = isAlone ? BUILT_IN_RELIEF : 'the DEM beneath';
  const isSeaward = risesSeaward(dem, samples, reference, seaLevel);
  if (isSeaward !== undefined)
    return isSeaward && isMostlyLand ? `rises towards the sea of ${other}` : undefined;
  const { correlation, fitsTurned } = compare(
    samples,
    ({ x, y }) => valueAt(reference, x, y) - seaLevel,
  );
  const isOpposite = fitsTurned || (isMostlyLand && correlation < OPPOSITE_IN_PLACE);
  return isOpposite ? `is high where ${other} is low` : undefined;
}

export async function checkSign(
  dem: Dem,
  spec: FieldSpec,
  beneath: LayeredGrid,
  seaLevel: number,
  inputs: Inputs,
): Promise<void> {
  if (typeof spec === 'number' || dem.name === BUILT_IN_RELIEF) return;
  const given = typeof spec === 'string' ? { file: spec } : spec;
  if (!('file' in given) || given.positive === 'up') return;
  const symptom = await symptomOf(dem, beneath, seaLevel, inputs.places.geographic);
  if (!symptom) return;
  const remedy = given.positive
    ? 'If it holds heights, remove `positive: down`.'
    : 'If it holds depths, set `positive: down`; if not, `positive: up` ends this warning.';
  inputs.warnings.push(`${dem.name} ${symptom}. ${remedy}`);
}
