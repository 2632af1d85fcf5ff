/** The ground and the source, as the report draws them. */
import { basename } from 'node:path';
import {
  boxesOverlap,
  Geometry,
  grownBox,
  MAX_LEVEL,
  type Box,
  type CellRange,
} from '../../amr/index.js';
import { levelWithin, Places } from '../case/places.js';
import type { JoinSheet, SourceSheet, Terrain } from '../formats/report.js';
import { pixelsCovering } from '../grids/date-line.js';
import type { Deformation } from '../grids/grid.js';
import { pick, pickAbove, sampleWithin, type Sampling } from '../grids/sampling.js';
import type { WaterMaps } from '../model/presentation.js';
import { Bathymetry } from './bathymetry/bathymetry.js';
import type { JoinedArea } from './bathymetry/join-into.js';
import type { TsunamiInputs } from './data.js';

const MOST_JOINS = 8;
const MOST_JOIN_PIXELS = 80_000;
const MOST_SOURCE_PIXELS = 40_000;
/** The source's map takes in all displacement above this share of the largest. */
const SOURCE_SHARE = 0.03;

function terrainOf(
  data: TsunamiInputs,
  geometry: Geometry,
  cells: CellRange,
  sampling: Sampling,
): Terrain {
  const { bed, depth } = new Bathymetry(data, geometry).atStart(cells);
  const { seaLevel, dryDepth } = data.parameters;
  return { bed: pick(bed, sampling, seaLevel), sea: pickAbove(depth, sampling, dryDepth) };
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

function sourceSheet(
  data: TsunamiInputs,
  geometry: Geometry,
  finestLevel: number,
): SourceSheet | undefined {
  // On the globe, the first copy of a source that lies across the date line shows all of it.
  const shown = data.sources.filter(
    ({ snapshots }, k, all) => !geometry.mapping || snapshots !== all[k - 1]?.snapshots,
  );
  const moved = movedBox(shown);
  if (!boxesOverlap(moved, geometry.domain)) return undefined;
  const box = grownBox(moved, (moved.x[1] - moved.x[0]) / 6, (moved.y[1] - moved.y[0]) / 6);
  let cells = pixelsCovering(box, finestLevel, geometry);
  while (cells.level > 0 && cells.columns * cells.rows > MOST_SOURCE_PIXELS)
    cells = pixelsCovering(box, cells.level - 1, geometry);
  const bathymetry = new Bathymetry(data, geometry);
  const uplift = bathymetry.uplift(bathymetry.sets.under(cells), Infinity);
  const sampling = sampleWithin(cells, MOST_SOURCE_PIXELS);
  return (
    uplift && {
      box: geometry.boxOf(cells),
      columns: sampling.columns,
      rows: sampling.rows,
      terrain: terrainOf(data, geometry, cells, sampling),
      uplift: pick(uplift, sampling),
    }
  );
}

function joinSheet(
  { name, dem, area }: JoinedArea,
  data: TsunamiInputs,
  geometry: Geometry,
): JoinSheet {
  const cells = pixelsCovering(
    area,
    Math.min(levelWithin(area, MOST_JOIN_PIXELS, new Places(geometry)), MAX_LEVEL),
    geometry,
  );
  const sampling = sampleWithin(cells, MOST_JOIN_PIXELS);
  const { columns, rows } = sampling;
  return {
    name: basename(name),
    dem,
    box: geometry.boxOf(cells),
    columns,
    rows,
    terrain: terrainOf(data, geometry, cells, sampling),
  };
}

export function waterMaps(data: TsunamiInputs, geometry: Geometry): WaterMaps {
  const { seaLevel, arrivalHeight } = data.parameters;
  const { domain } = geometry;
  return {
    water: { seaLevel, arrivalHeight },
    terrain({ level, columns, rows }, sampling) {
      // The raster's level may be negative, so it is made level 0 of another geometry.
      const scaled = new Geometry({ ...domain, patch: domain.patch * 2 ** level });
      return terrainOf(data, scaled, { level: 0, column: 0, row: 0, columns, rows }, sampling);
    },
    joins: () =>
      data.joins.length > 0
        ? data.joins.slice(0, MOST_JOINS).map((join) => joinSheet(join, data, geometry))
        : undefined,
    source: (finestLevel) => sourceSheet(data, geometry, finestLevel),
  };
}
