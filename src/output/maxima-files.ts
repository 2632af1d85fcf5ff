/** Turns a maxima grid's recorded peaks into its variables, files and summary. */
import type { CellRange, Geometry } from '../../amr/geometry.js';
import type { Lattice } from '../formats/grid.js';
import { writeGeoTiff } from '../formats/writers/geotiff.js';
import { writeNetcdf, type Raster } from '../formats/writers/netcdf.js';
import type { MaximaPixels } from '../records/maxima.js';
import { writePieces } from './chunked-file.js';
import { floodGeoJson } from './flood-outline.js';
import type { OutputFolder } from './folder.js';
import { fileNameOf } from './names.js';

export interface MaximaSummary {
  /** In m², of the land that was dry at the start. */
  floodedArea: number;
  /** The highest surface over that land; null if none was flooded. */
  maxRunup: number | null;
  level: number;
  /** When the mesh stepped down to the grid; null if it did not need to, or no wave came. */
  refinedAt: number | null;
}

const VARIABLES = {
  max_eta: ['m', 'highest water surface, on the datum of the DEM'],
  max_depth: ['m', 'greatest water depth'],
  max_speed: ['m s-1', 'greatest depth-averaged speed'],
  max_momentum_flux: ['m3 s-2', 'greatest depth times speed squared'],
  arrival_time: ['s', 'time of the first disturbance'],
  bed_initial: ['m', 'elevation of the ground before the source'],
  bed_final: ['m', 'elevation of the ground at the end'],
} as const;

export type MaximaValues = Record<keyof typeof VARIABLES, Float32Array>;

const maximaStem = (name: string): string => `maxima/${fileNameOf(name)}`;

export function maximaFiles(name: string): string[] {
  const endings = ['.nc', '_flood.geojson', ...Object.keys(VARIABLES).map((key) => `_${key}.tif`)];
  return endings.map((ending) => maximaStem(name) + ending);
}

export function latticeOf(
  { level, column, row, columns, rows }: CellRange,
  geometry: Geometry,
): Lattice {
  const [x0, y0] = [geometry.x(level, column + 0.5), geometry.y(level, row + 0.5)];
  return { columns, rows, x0, y0, dx: geometry.dx(level), dy: geometry.dy(level) };
}

/** Works in place, so it is done once. What was never wet is NaN. */
export function maximaValues({
  peaks,
  bedInitial,
  bedFinal,
  depthInitial,
}: MaximaPixels): MaximaValues {
  const [eta, depth, speed, momentumFlux, arrival] = peaks;
  for (let k = 0; k < eta.length; k++) {
    arrival[k] = arrival[k] > -Infinity ? 0 - arrival[k] : NaN;
    if (eta[k] > -Infinity) speed[k] = Math.sqrt(speed[k]);
    else if (depthInitial[k] > 0) {
      // Water too small for any leaf that covered it lay still.
      eta[k] = Math.fround(bedInitial[k] + depthInitial[k]);
      depth[k] = depthInitial[k];
      speed[k] = momentumFlux[k] = 0;
    } else eta[k] = depth[k] = speed[k] = momentumFlux[k] = NaN;
  }
  return {
    max_eta: eta,
    max_depth: depth,
    max_speed: speed,
    max_momentum_flux: momentumFlux,
    arrival_time: arrival,
    bed_initial: bedInitial,
    bed_final: bedFinal,
  };
}

export function summariseFlood(
  { cells, depthInitial }: MaximaPixels,
  { max_eta: eta }: MaximaValues,
  geometry: Geometry,
): Pick<MaximaSummary, 'floodedArea' | 'maxRunup'> {
  let [floodedArea, highest] = [0, -Infinity];
  for (let j = 0, k = 0; j < cells.rows; j++) {
    const { area } = geometry.metricOf(cells.level, cells.row + j);
    for (let i = 0; i < cells.columns; i++, k++) {
      if (depthInitial[k] > 0 || Number.isNaN(eta[k])) continue;
      floodedArea += area;
      highest = Math.max(highest, eta[k]);
    }
  }
  return { floodedArea, maxRunup: floodedArea > 0 ? highest : null };
}

export function writeMaxima(
  name: string,
  { cells, depthInitial }: MaximaPixels,
  values: MaximaValues,
  geometry: Geometry,
  folder: OutputFolder,
): void {
  const raster: Raster = {
    title: name,
    lattice: latticeOf(cells, geometry),
    geographic: geometry.domain.radius !== undefined,
    attributes: { level: cells.level },
    variables: Object.entries(VARIABLES).map(([key, [units, longName]]) => ({
      name: key,
      units,
      longName,
      values: values[key as keyof MaximaValues],
    })),
  };
  const stem = maximaStem(name);
  writeNetcdf(folder.claim(`${stem}.nc`), raster);
  for (const key of Object.keys(VARIABLES))
    writeGeoTiff(folder.claim(`${stem}_${key}.tif`), raster, key);
  const isFlooded = (k: number): boolean =>
    depthInitial[k] === 0 && !Number.isNaN(values.max_eta[k]);
  writePieces(
    folder.claim(`${stem}_flood.geojson`),
    floodGeoJson(name, raster.lattice, raster.geographic, isFlooded),
  );
}
