/** Whether the mesh shows the place of a gauge: a harbour may be land on a coarse level, and a town sea. */
import { grownBox, LevelLimits, MAX_LEVEL } from '../../amr/index.js';
import type { Inputs } from '../case/inputs.js';
import { pixelsCovering } from '../grids/date-line.js';
import { valueAt } from '../grids/layered.js';
import { withFineGrids, type Settings } from '../model/settings.js';
import { brief } from '../show.js';
import type { Bathymetry } from './bathymetry/bathymetry.js';
import { touchesBasin, touchesSea, touchesVastBasin } from './bathymetry/sea.js';
import type { TsunamiInputs } from './data.js';

/** Within this many dry depths of sea level, a gauge is on the shore, and either kind of cell suits it. */
const SHORE_IN_DRY_DEPTHS = 10;

export interface GaugeSite {
  /** What the DEMs have at the point. Low land that the sea cannot reach counts as neither. */
  kind?: 'sea' | 'land';
  /** The finest level that the mesh may have there. */
  finest: number;
}

export function gaugeSites(
  data: TsunamiInputs,
  settings: Settings,
  bathymetry: Bathymetry,
  { places, warnings, edition }: Inputs,
): GaugeSite[] {
  const { dems, sea, givenSurface, parameters } = data;
  const { geometry } = places;
  const rules = withFineGrids(settings, geometry);
  const always = rules.regions.map((region) => ({
    ...region,
    from: 0,
    until: Infinity,
    raisesOnly: true,
  }));
  const limits = new LevelLimits({ ...rules, regions: always }, 0);
  return settings.gauges.map(({ name, x, y }) => {
    const point = grownBox(
      { x: [x, x], y: [y, y] },
      geometry.dx(MAX_LEVEL),
      geometry.dy(MAX_LEVEL),
    );
    const finest = limits.ceiling(point);
    const depth = parameters.seaLevel - valueAt(dems, x, y);
    const isGiven = givenSurface && !Number.isNaN(valueAt([givenSurface], x, y));
    if (edition < 2 || Math.abs(depth) <= SHORE_IN_DRY_DEPTHS * parameters.dryDepth)
      return { finest };
    if (depth < 0) return { kind: isGiven ? undefined : 'land', finest };
    const gauge = `Gauge ${JSON.stringify(name)}`;
    if (touchesBasin(sea, dems, point) && !touchesSea(sea, dems, point)) {
      if (!isGiven && touchesVastBasin(sea, dems, point))
        warnings.push(
          `${gauge} is ${brief(depth, 3)} m below sea level, in a basin that is cut off from the sea and starts dry. If it holds water, give \`initial.surface\` there.`,
        );
      return { finest };
    }
    if (bathymetry.atStart(pixelsCovering(point, finest, geometry)).bed[0] >= parameters.seaLevel) {
      warnings.push(
        `${gauge} stands in ${brief(depth, 3)} m of water, but its cell is land even on level ${finest}, the finest allowed there. ` +
          'It will have no record unless that land floods. Refine round it, with a region or a finer maxima grid.',
      );
    }
    return { kind: 'sea', finest };
  });
}
