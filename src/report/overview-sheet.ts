/** The report's map of the whole domain. */
import type { Geometry } from '../../amr/index.js';
import type { RunInput } from '../callbacks/messages.js';
import { flattenPyramid } from '../callbacks/overview.js';
import type { OverviewSheet } from '../formats/report.js';
import { pick, type Sampling } from '../grids/sampling.js';
import type { WaterMaps } from '../model/presentation.js';
import { asRecorded } from './filing.js';

export function overviewSheet(
  { plan, overview }: RunInput,
  sampling: Sampling,
  geometry: Geometry,
  maps?: WaterMaps,
): OverviewSheet {
  const { map } = overview;
  const terrain = maps?.terrain(map, sampling);
  const recorded = asRecorded(sampling, map, geometry);
  const largest = pick(flattenPyramid(overview.largest, map), recorded, maps?.water.seaLevel);
  const arrival = pick(flattenPyramid(overview.minusArrival, map), recorded);
  for (let k = 0; k < largest.length; k++) {
    // The water of a coarse cell spreads over pixels that are land, and that it never reached.
    const isDryLand =
      terrain && !terrain.sea[k] && !(largest[k] > Math.max(terrain.bed[k], 0) && arrival[k] <= 0);
    if (isDryLand) largest[k] = NaN;
    arrival[k] = isDryLand ? NaN : Math.abs(arrival[k]);
  }
  const { x, y } = plan.domain;
  return {
    box: { x, y },
    columns: sampling.columns,
    rows: sampling.rows,
    terrain,
    largest,
    arrival,
  };
}
