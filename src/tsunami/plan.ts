/** Reads the tsunami's files, and works out what its run needs to know in advance. */
import {
  rangeOf,
  SIDES,
  type Box,
  type Geometry,
  type Parameters,
  type Solver,
} from '../../amr/index.js';
import type { WaterParameters } from '../../solvers/shallow-water/water.js';
import type { Inputs } from '../case/inputs.js';
import { levelWithin } from '../case/places.js';
import type { CheckedCase } from '../case/schema.js';
import { InputError } from '../errors.js';
import { readInitial } from '../model/initial.js';
import type { Reading } from '../model/model.js';
import { isFinerThanMesh, type Settings } from '../model/settings.js';
import { brief } from '../show.js';
import { Bathymetry } from './bathymetry/bathymetry.js';
import { dryBasinWarnings } from './bathymetry/dry-basins.js';
import { checkScale } from './bathymetry/scale.js';
import { mapSea } from './bathymetry/sea.js';
import { DEPTHS_HINT } from './bathymetry/sign.js';
import { planTopography } from './bathymetry/topography.js';
import type { Roughness, TsunamiData, TsunamiInputs } from './data.js';
import { cutSourceWarnings } from './earthquake/cut-source.js';
import { planSources } from './earthquake/sources.js';
import { WATER_INITIAL, waterFieldsOn } from './fields.js';
import { gaugeSites } from './gauge-sites.js';
import { travelTimesTo } from './inundation/travel-times.js';
import { coarseDemWarning, watchedBox } from './inundation/watch.js';
import { markOrigins } from './origins.js';
import { waterParameters } from './parameters.js';
import { disturbancesOf, finerAreas, flatteningWarning } from './resolution.js';
import { extrapolatedWarnings, lookBeyond } from './sides/beyond.js';
import { slowGrowthWarnings } from './sides/open.js';
import { wavelengthWarnings, type Dispersion } from './wavelength/warnings.js';

const USUAL_MANNING = 0.025;
const MOST_DEPTH_SAMPLES = 2 ** 14;

async function planRoughness(
  { manning }: CheckedCase['physics'],
  inputs: Inputs,
): Promise<Roughness | undefined> {
  const key = 'physics.manning';
  if (typeof manning === 'number') return undefined;
  if (!Array.isArray(manning)) {
    const { surface } = await inputs.field(manning, USUAL_MANNING, key);
    const stray = surface[0].grid.values.find((n) => !(n >= 0 && n <= 1));
    if (stray === undefined) return { field: surface };
    throw new InputError(`holds ${brief(stray)}, but Manning's n lies in 0 to 1`, { key });
  }
  const bands = manning.map(({ below = Infinity, n }) => ({ below, n }));
  const ascends = bands.every(({ below }, k) => k === 0 || below > bands[k - 1].below);
  if (ascends && bands[bands.length - 1].below === Infinity) return { bands };
  const remedy = 'Write them as in [{below: 0, n: 0.025}, {n: 0.04}].';
  throw new InputError('bands must ascend, and only the last has no `below`', { key }, remedy);
}

async function planWaves(
  { boundary }: CheckedCase['domain'],
  inputs: Inputs,
): Promise<TsunamiInputs['waves']> {
  const waves = [];
  for (const side of SIDES) {
    const given = typeof boundary === 'string' ? boundary : boundary[side];
    waves.push(
      typeof given === 'string'
        ? undefined
        : {
            ...(await inputs.series(given.wave, `domain.boundary.${side}.wave`)),
            isTotal: given.total,
          },
    );
  }
  return waves;
}

async function readInputs(
  checked: CheckedCase,
  inputs: Inputs,
  solver: Solver,
  parameters: WaterParameters,
): Promise<TsunamiInputs> {
  const { domain } = inputs.places.geometry;
  const { seaLevel } = parameters;
  const added = solver.fields.slice(waterFieldsOn(domain).names.length);
  const { grids, given } = await readInitial(checked, inputs, [...WATER_INITIAL, ...added], {
    surface: seaLevel,
  });
  const { dems, joins } = await planTopography(checked.topography, seaLevel, inputs);
  if (!given.surface && !dems.some(({ grid }) => grid.values.some((z) => z < seaLevel)))
    throw new InputError(
      `lies wholly above the sea level of ${seaLevel} m`,
      { key: 'topography' },
      DEPTHS_HINT,
    );
  checkScale(dems, seaLevel, inputs);
  return {
    parameters,
    dems,
    joins,
    sea: mapSea(dems, domain, seaLevel),
    keepsIsthmuses: inputs.edition >= 2,
    roughness: await planRoughness(checked.physics, inputs),
    ...(await planSources(checked.source, inputs)),
    waves: await planWaves(checked.domain, inputs),
    initial: grids,
    givenSurface: given.surface,
  };
}

/** Catches a flume that is run with the ocean's `minDepth`. */
function warnOfNoDispersion(
  minDepth: number,
  bathymetry: Bathymetry,
  { places, warnings }: Inputs,
): void {
  const { geometry } = places;
  const level = levelWithin(geometry.domain, MOST_DEPTH_SAMPLES, places);
  const [, deepest] = rangeOf(
    bathymetry.atStart(geometry.cellsCovering(geometry.domain, level)).depth,
  );
  if (deepest > minDepth) return;
  warnings.push(
    `There will be no dispersion: the water is at most ${brief(deepest, 3)} m deep, and physics.minDepth is ${brief(minDepth)} m. Lower it.`,
  );
}

function dispersionOf({ physics }: CheckedCase, solver: Solver): Dispersion {
  if (solver.dispersiveDepth) return 'on';
  return (physics.alpha ?? physics.minDepth) === undefined ? 'not considered' : 'declined';
}

function targetsOf({ gauges, maxima }: Settings, geometry: Geometry): Box[] {
  if (gauges.length + maxima.length === 0)
    throw new InputError('needs a gauge or a maxima grid', { key: 'refine.onlyReachable' });
  return [
    ...gauges.map(({ x, y }) => ({ x: [x, x] as const, y: [y, y] as const })),
    ...maxima.map(({ cells }) => geometry.boxOf(cells)),
  ];
}

export async function readTsunami(
  checked: CheckedCase,
  inputs: Inputs,
  solver: Solver,
  parameters: Parameters,
): Promise<Reading<TsunamiData>> {
  const { places, warnings } = inputs;
  const read = await readInputs(
    checked,
    inputs,
    solver,
    waterParameters(checked, places.geometry.domain),
  );
  const disturbances = disturbancesOf(read);
  return {
    finerAreas: (levels) => finerAreas(disturbances, levels, places.geometry),
    spacing: read.dems.at(-1)?.spacing,
    plan(settings) {
      const { maxima, levels, end } = settings;
      const bathymetry = new Bathymetry(read, places.geometry);
      const marks = markOrigins(read, end, inputs);
      const watched = maxima.map((grid) =>
        isFinerThanMesh(grid, levels)
          ? watchedBox(grid, levels.maxLevel, bathymetry, places)
          : undefined,
      );
      warnings.push(...maxima.flatMap((grid) => coarseDemWarning(grid, read.dems, places)));
      const flattened = disturbances.map((one) => flatteningWarning(one, settings, places));
      const held = disturbances.filter((_, k) => !flattened[k]);
      warnings.push(
        ...new Set(flattened.filter((warning) => warning !== undefined)),
        ...wavelengthWarnings(read, held, settings, places, dispersionOf(checked, solver)),
        ...cutSourceWarnings(read.sources, places.geometry.domain),
        ...dryBasinWarnings(read, settings, places.geometry),
      );
      if (read.parameters.fourthOrder) warnings.push(...slowGrowthWarnings(settings.domain, end));
      const sites = gaugeSites(read, settings, bathymetry, inputs);
      if (solver.dispersiveDepth)
        warnOfNoDispersion(solver.dispersiveDepth(parameters), bathymetry, inputs);
      const travelTimes = checked.refine.onlyReachable
        ? travelTimesTo(
            targetsOf(settings, places.geometry),
            bathymetry,
            read.parameters.gravity,
            places,
          )
        : undefined;
      const beyond = lookBeyond(read, places.geometry.domain);
      warnings.push(
        ...extrapolatedWarnings(read, settings.domain, beyond, checked.physics.coriolis),
      );
      return { data: { ...read, sites, watched, travelTimes, beyond }, marks };
    },
  };
}
