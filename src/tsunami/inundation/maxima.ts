/** Turns a maxima grid's recorded peaks into its variables, its flood and its maps. */
import type { CellRange, Geometry } from '../../../amr/index.js';
import { PEAKS } from '../../../solvers/shallow-water/measures.js';
import type { GridSheet } from '../../formats/report.js';
import { sharedFloat32 } from '../../grids/grid.js';
import { latticeOf } from '../../grids/pixels.js';
import { pick, pickAbove, sampleWithin } from '../../grids/sampling.js';
import {
  maximaStem,
  type MaximaGrid,
  type MaximaOutput,
  type MaximaSummary,
  type TextFile,
} from '../../model/presentation.js';
import { isFinerThanMesh } from '../../model/settings.js';
import { Bathymetry } from '../bathymetry/bathymetry.js';
import type { TsunamiRun } from '../data.js';
import { cutShortWarnings } from './cut-short.js';
import { fgmaxFiles, fgmaxText } from './fgmax.js';
import { floodGeoJson } from './flood-outline.js';
import type { KnownGround } from './peaks.js';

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

const ROWS_AT_ONCE = 64;

const floodFile = (name: string): string => `${maximaStem(name)}_flood.geojson`;

function groundUnder(
  pixels: CellRange,
  bathymetry: Bathymetry,
  { data, end }: TsunamiRun,
): KnownGround {
  const { columns, rows } = pixels;
  const [bedInitial, bedFinal, depthInitial] = [0, 1, 2].map(() => sharedFloat32(columns * rows));
  for (let row = 0; row < rows; row += ROWS_AT_ONCE) {
    const strip = { ...pixels, row: pixels.row + row, rows: Math.min(ROWS_AT_ONCE, rows - row) };
    const { bed, depth } = bathymetry.atStart(strip);
    const uplift = bathymetry.uplift(bathymetry.sets.under(strip), end);
    for (let k = 0, pixel = row * columns; k < bed.length; k++, pixel++) {
      bedInitial[pixel] = bed[k];
      bedFinal[pixel] = uplift ? bed[k] + uplift[k] : bed[k];
      depthInitial[pixel] = depth[k] > data.parameters.dryDepth ? depth[k] : 0;
    }
  }
  return { bedInitial, bedFinal, depthInitial };
}

/** Works in place, so it is done once. What was never wet is NaN. */
function maximaValues({ peaks, known }: MaximaGrid): MaximaValues {
  const { bedInitial, bedFinal, depthInitial } = known as KnownGround;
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

function summariseFlood(
  { cells, known: { depthInitial } }: MaximaGrid,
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

function floodOutline(
  { name, cells, known }: MaximaGrid,
  values: MaximaValues,
  geometry: Geometry,
): TextFile {
  const isFlooded = (k: number): boolean =>
    known.depthInitial[k] === 0 && !Number.isNaN(values.max_eta[k]);
  const geographic = geometry.domain.radius !== undefined;
  return {
    file: floodFile(name),
    pieces: floodGeoJson(name, latticeOf(cells, geometry), geographic, isFlooded),
  };
}

function gridSheet(
  grid: MaximaGrid,
  values: MaximaValues,
  pixels: number,
  { data, levels }: TsunamiRun,
  geometry: Geometry,
): GridSheet {
  const {
    name,
    cells,
    known: { depthInitial },
  } = grid;
  const { seaLevel } = data.parameters;
  // A narrow strip of flooding must not fall between the samples.
  const sampling = sampleWithin(cells, pixels, (k) =>
    depthInitial[k] > 0 ? 0 : values.max_depth[k],
  );
  return {
    name,
    box: geometry.boxOf(cells),
    columns: sampling.columns,
    rows: sampling.rows,
    fullSize: [cells.columns, cells.rows],
    isInundationGrid: isFinerThanMesh(grid, levels),
    terrain: {
      bed: pick(values.bed_initial, sampling, seaLevel),
      sea: pickAbove(depthInitial, sampling, 0),
    },
    surface: pick(values.max_eta, sampling, seaLevel),
    depth: pick(values.max_depth, sampling),
    speed: pick(values.max_speed, sampling),
    arrival: pick(values.arrival_time, sampling),
  };
}

export function waterMaxima(run: TsunamiRun, geometry: Geometry): MaximaOutput {
  const bathymetry = new Bathymetry(run.data, geometry);
  return {
    peaks: PEAKS.length,
    known: (pixels) => groundUnder(pixels, bathymetry, run),
    variables: Object.entries(VARIABLES).map(([name, [units, longName]]) => ({
      name,
      units,
      longName,
    })),
    files: [
      ...run.maxima.map(({ name }) => floodFile(name)),
      ...(run.geoclawText ? fgmaxFiles(run) : []),
    ],
    finish(grids) {
      const values = grids.map(maximaValues);
      return {
        grids: grids.map((grid, k) => ({
          values: Object.values(values[k]),
          summary: summariseFlood(grid, values[k], geometry),
        })),
        files: [
          ...(run.geoclawText ? fgmaxText(run, values, geometry) : []),
          ...grids.map((grid, k) => floodOutline(grid, values[k], geometry)),
        ],
        warnings: grids.flatMap((grid, k) => cutShortWarnings(grid, values[k], run, geometry)),
        sheets: (count, pixels) => ({
          grids: grids
            .slice(0, count)
            .map((grid, k) => gridSheet(grid, values[k], pixels, run, geometry)),
        }),
      };
    },
  };
}
