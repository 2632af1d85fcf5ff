/** Whether the mesh shows the place of a gauge: a harbour may be land on a coarse level, and a town sea. */
import { grownBox, LevelLimits, MAX_LEVEL } from '../../amr/index.js';
import type { Inputs } from '../case/inputs.js';
import { pixelsCovering } from '../grids/date-line.js';
import { valueAt } from '../grids/layered.js';
import { withFineGrids, type Settings } from '../model/settings.js';
import { brief } from '../show.js';
import type { Bathymetry } from './bathymetry/bathymetry.js';
import { isSurfaceGiven } from './bathymetry/given-surface.js';
import { touchesBasin, touchesSea } from './bathymetry/sea.js';
import type { TsunamiInputs } from './data.js';

/** Within this many dry depths of sea level, a gauge is on the shore, and either kind of cell suits it. */
const SHORE_IN_DRY_DEPTHS = 10;

export interface GaugeSite {
  /** What the DEMs have at the point. Low land that the sea cannot reach counts as neither. */
  kind?: 'sea' | 'land';
  /** It has been warned that no level shows its place. */
  isForetold?: boolean;
  /** The finest level that the mesh may have there from each time on, the latest first. */
  ceilings: { from: number; level: number }[];
}

/** Whether a finer level may yet be made at a gauge. */
export const mayRefine = ({ ceilings }: GaugeSite, level: number, time: number): boolean =>
  level < (ceilings.find(({ from }) => from <= time)?.level ?? 0);

export function gaugeSites(
  data: TsunamiInputs,
  settings: Settings,
  bathymetry: Bathymetry,
  { places, warnings, edition }: Inputs,
): GaugeSite[] {
  const { dems, sea, parameters } = data;
  const { geometry } = places;
  const rules = withFineGrids(settings, geometry);
  const changes = new Set([0, ...rules.regions.flatMap(({ from, until }) => [from, until])]);
  const periods = [...changes]
    .filter((time) => time >= 0 && time <= settings.end)
    .sort((a, b) => b - a)
    .map((from) => ({ from, limits: new LevelLimits(rules, from) }));
  return settings.gauges.map(({ name, x, y }) => {
    const point = grownBox(
      { x: [x, x], y: [y, y] },
      geometry.dx(MAX_LEVEL),
      geometry.dy(MAX_LEVEL),
    );
    const ceilings = periods.map(({ from, limits }) => ({ from, level: limits.ceiling(point) }));
    const finest = Math.max(...ceilings.map(({ level }) => level));
    const depth = parameters.seaLevel - valueAt(dems, x, y);
    const isGiven = isSurfaceGiven(data, { x, y });
    const isInBasin = touchesBasin(sea, dems, point) && !touchesSea(sea, dems, point);
    const isOnShore = Math.abs(depth) <= SHORE_IN_DRY_DEPTHS * parameters.dryDepth;
    if (edition < 2 || isOnShore || (depth > 0 && isInBasin)) return { ceilings };
    const isLandCell =
      bathymetry.atStart(pixelsCovering(point, finest, geometry)).bed[0] >= parameters.seaLevel;
    if (depth < 0) return { kind: isLandCell && !isGiven ? 'land' : undefined, ceilings };
    if (isLandCell) {
      warnings.push(
        `Gauge ${JSON.stringify(name)} stands in ${brief(depth, 3)} m of water, but its cell is land even on level ${finest}, the finest allowed there. ` +
          'It will have no record unless that land floods. Refine round it, with a region or a finer maxima grid.',
      );
    }
    return { kind: 'sea', ceilings, isForetold: isLandCell };
  });
}

const LISTED = 10;

/** Of gauges that have no record, unless that was foretold. `isResolved` has an entry for each. */
export function unresolvedWarnings(
  sites: GaugeSite[],
  gauges: Settings['gauges'],
  isResolved: boolean[],
): string[] {
  const names = gauges
    .filter((_, k) => !isResolved[k] && !sites[k].isForetold)
    .map(({ name }) => JSON.stringify(name));
  if (names.length === 0) return [];
  const listed =
    names.slice(0, LISTED).join(', ') +
    (names.length > LISTED ? ` and ${names.length - LISTED} more` : '');
  return [
    `The mesh never became fine enough to show the place of gauge ${listed}, so there is no record. Either no wave came near, or the place needs a region with a \`minLevel\`.`,
  ];
}
