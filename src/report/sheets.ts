/** The report's maps, from what the run has recorded. `detail` scales their numbers of pixels. */
import { boxesOverlap, Geometry, grownBox, type Box, type CellRange } from '../../amr/geometry.js';
import type { Deformation } from '../formats/grid.js';
import { Ground } from '../model/ground.js';
import type { RunInput } from '../model/messages.js';
import type { MaximaValues } from '../output/maxima-files.js';
import { pixelsCovering } from '../plan/date-line.js';
import type { Plan, WaterPlan } from '../plan/plan.js';
import { flattenPyramid, type Raster } from '../records/overview.js';
import type { GridSheet, OverviewSheet, SourceSheet, Terrain } from './contents.js';
import { asRecorded } from './filing.js';
import { pick, pickAbove, sampleWithin, type Sampling } from './sampling.js';

const MOST_GRIDS = 200;
const MOST_GRID_PIXELS = 300_000;
const MOST_PIXELS_OF_ALL_GRIDS = 600_000;
const MOST_SOURCE_PIXELS = 40_000;
/** The source's map takes in all displacement above this share of the largest. */
const SOURCE_SHARE = 0.03;

function terrainOf(
  ground: Ground,
  cells: CellRange,
  sampling: Sampling,
  { parameters }: WaterPlan,
): Terrain {
  const { bed, depth } = ground.atStart(cells);
  return {
    bed: pick(bed, sampling, parameters.seaLevel),
    sea: pickAbove(depth, sampling, parameters.dryDepth),
  };
}

export function domainTerrain(
  { water, initial, domain }: Plan,
  { level, columns, rows }: Raster,
  sampling: Sampling,
): Terrain | undefined {
  if (!water) return undefined;
  // The raster's level may be negative, so it is made level 0 of another geometry.
  const geometry = new Geometry({ ...domain, patch: domain.patch * 2 ** level });
  const cells = { level: 0, column: 0, row: 0, columns, rows };
  return terrainOf(new Ground(water, initial, geometry), cells, sampling, water);
}

export function overviewSheet(
  { plan, overview }: RunInput,
  sampling: Sampling,
  geometry: Geometry,
): OverviewSheet {
  const { map } = overview;
  const terrain = domainTerrain(plan, map, sampling);
  const recorded = asRecorded(sampling, map, geometry);
  const largest = pick(
    flattenPyramid(overview.largest, map),
    recorded,
    plan.water?.parameters.seaLevel,
  );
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

export function gridSheets(
  { plan, maxima }: RunInput,
  values: MaximaValues[],
  geometry: Geometry,
  detail: number,
): GridSheet[] {
  const shown = maxima.slice(0, MOST_GRIDS);
  const most = detail * Math.min(MOST_GRID_PIXELS, MOST_PIXELS_OF_ALL_GRIDS / shown.length);
  const seaLevel = plan.water?.parameters.seaLevel;
  return shown.map(({ cells, depthInitial, isInundationGrid }, index) => {
    const own = values[index];
    // A narrow strip of flooding must not fall between the samples.
    const sampling = sampleWithin(cells, most, (k) => (depthInitial[k] > 0 ? 0 : own.max_depth[k]));
    return {
      name: plan.maxima[index].name,
      box: geometry.boxOf(cells),
      columns: sampling.columns,
      rows: sampling.rows,
      fullSize: [cells.columns, cells.rows],
      isInundationGrid,
      terrain: {
        bed: pick(own.bed_initial, sampling, seaLevel),
        sea: pickAbove(depthInitial, sampling, 0),
      },
      surface: pick(own.max_eta, sampling, seaLevel),
      depth: pick(own.max_depth, sampling),
      speed: pick(own.max_speed, sampling),
      arrival: pick(own.arrival_time, sampling),
    };
  });
}

function movedBox(sources: Deformation[]): Box {
  let [west, east, south, north] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const { columns, x0, y0, dx, dy, snapshots } of sources) {
    const final = snapshots[snapshots.length - 1];
    let peak = 0;
    for (let k = 0; k < final.length; k++) peak = Math.max(peak, Math.abs(final[k]));
    for (let k = 0; k < final.length; k++) {
      if (Math.abs(final[k]) <= SOURCE_SHARE * peak) continue;
      const [x, y] = [x0 + (k % columns) * dx, y0 + Math.floor(k / columns) * dy];
      [west, east] = [Math.min(west, x - dx), Math.max(east, x + dx)];
      [south, north] = [Math.min(south, y - dy), Math.max(north, y + dy)];
    }
  }
  return { x: [west, east], y: [south, north] };
}

export function sourceSheet(
  { water, initial }: Plan,
  geometry: Geometry,
  finestLevel: number,
): SourceSheet | undefined {
  // On the globe, the first copy of a source that lies across the date line shows all of it.
  const shown = water?.sources.filter(
    ({ snapshots }, k, all) => !geometry.mapping || snapshots !== all[k - 1]?.snapshots,
  );
  const moved = shown && movedBox(shown);
  if (!water || !moved || !boxesOverlap(moved, geometry.domain)) return undefined;
  const box = grownBox(moved, (moved.x[1] - moved.x[0]) / 6, (moved.y[1] - moved.y[0]) / 6);
  let cells = pixelsCovering(box, finestLevel, geometry);
  while (cells.level > 0 && cells.columns * cells.rows > MOST_SOURCE_PIXELS)
    cells = pixelsCovering(box, cells.level - 1, geometry);
  const ground = new Ground(water, initial, geometry);
  const uplift = ground.liftAt(cells, Infinity);
  const sampling = sampleWithin(cells, MOST_SOURCE_PIXELS);
  return (
    uplift && {
      box: geometry.boxOf(cells),
      columns: sampling.columns,
      rows: sampling.rows,
      terrain: terrainOf(ground, cells, sampling, water),
      uplift: pick(uplift, sampling),
    }
  );
}
