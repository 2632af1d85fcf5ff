/** The mapping between a grid's own positions and WGS 84, checked where the grid lies. */
import proj4 from 'proj4';
import { InputError } from '../../../errors.js';
import { extentOf } from '../../../grids/grid.js';
import type { Extent, Lattice } from '../../../grids/grid.js';
import type { Warp } from '../gdal-commands.js';
import { applyDatum } from './datums.js';
import type { Shift } from './datums.js';
import { centralMeridianOf, flawOf, projectionOf } from './projection.js';
import type { Projection } from './projection.js';
import { METRES_PER_DEGREE } from './types.js';
import type { Crs } from './types.js';

export type Mapping = (point: number[]) => number[];

export interface Transformation {
  /** From longitude and latitude to the grid's positions; NaN where there is none. */
  forward: Mapping;
  inverse: Mapping;
  warnings: string[];
}

/** A datum that is uncertain by this many metres, and by more than a cell, is refused. */
const GROSS_SHIFT = 50;
/** Grids often reach a few degrees beyond the area of their system. */
const AREA_MARGIN = 3;
/** Degrees of arc from its central meridian at which transverse Mercator stretches by 1.5 %. */
const WIDEST_ZONE = 10;

const CYLINDRICAL = /^(merc|eqc|cea|mill|popular|equi(rect|distant.cyl)|plate)/i;
const TRANSVERSE = /^(utm|e?tmerc|transverse|gauss)/i;

const CHECK_CRS = 'Check that the file, or `crs`, names the system of these coordinates.';

const nearest = (value: number, to: number, period: number): number =>
  value - period * Math.round((value - to) / period);

const showPlace = (point: number[]): string => `(${point.map((v) => +v.toFixed(2)).join(', ')})`;

/** Nine points of an area, with its centre first. */
export function pointsOf({ x, y }: Extent): number[][] {
  const shares = [0.5, 0, 1];
  return shares.flatMap((u) =>
    shares.map((v) => [x[0] + u * (x[1] - x[0]), y[0] + v * (y[1] - y[0])]),
  );
}

function mappingsOf(projection: Projection, crs: Crs, centre: number[]): [Mapping, Mapping] {
  const converter = proj4(projectionOf('EPSG:4326'), projection);
  const [forward, inverse] = [converter.forward, converter.inverse].map(
    (convert): Mapping =>
      (point) => {
        try {
          return convert(point) ?? [NaN, NaN];
        } catch {
          return [NaN, NaN];
        }
      },
  );
  const origin = centralMeridianOf(projection);
  const inDegrees = crs.coordinates === 'geographic' || crs.unit === METRES_PER_DEGREE;
  if (!inDegrees && !CYLINDRICAL.test(projection.projName)) return [forward, inverse];
  // These repeat around the globe, and a grid may run on past the seam.
  const period = inDegrees
    ? 360
    : 2 * (forward([origin + 90, 0])[0] - forward([origin - 90, 0])[0]);
  const unwrapped: Mapping = (point) => {
    const [x, y] = forward(point);
    return [nearest(x, centre[0], period), y];
  };
  return [unwrapped, inverse];
}

function areaWarning(crs: Crs, projection: Projection, places: number[][]): string | undefined {
  const [[lon, lat]] = places;
  const where = `lies near ${showPlace(places[0])}`;
  if (crs.area) {
    const { x, y } = crs.area;
    const middle = (x[0] + x[1]) / 2;
    const lons = places.map(
      (place) => nearest(place[0], lon, 360) + nearest(lon, middle, 360) - lon,
    );
    const meets = (values: number[], [low, high]: Extent['x'], margin: number): boolean =>
      Math.min(...values) <= high + margin && Math.max(...values) >= low - margin;
    const eastward = AREA_MARGIN / Math.cos((lat * Math.PI) / 180);
    if (
      meets(lons, x, eastward) &&
      meets(
        places.map((place) => place[1]),
        y,
        AREA_MARGIN,
      )
    )
      return;
    const area = `${showPlace([x[0], y[0]])} to ${showPlace([x[1], y[1]])}`;
    return `${where}, outside the area of use of ${crs.name}, which is ${area}. ${CHECK_CRS}`;
  }
  const away = nearest(lon - centralMeridianOf(projection), 0, 360);
  const isFar = Math.abs(away) * Math.cos((lat * Math.PI) / 180) > WIDEST_ZONE;
  return isFar && TRANSVERSE.test(projection.projName)
    ? `${where}, far from the central meridian of its projection. ${CHECK_CRS}`
    : undefined;
}

function doubtOf({ name, uncertainty }: Shift): string {
  const datum = name
    ? `is on the datum ${name}, whose shift to WGS 84 is not known for this place`
    : 'names an ellipsoid, but no datum';
  return `${datum}, so its position may be off by some ${uncertainty} m`;
}

/** A geographic lattice is in degrees. */
export function transformationOf(
  crs: Crs,
  lattice: Lattice,
  file: string,
  warp: Warp,
): Transformation {
  const refusal = (problem: string, remedy = warp()): InputError =>
    new InputError(problem, { file }, remedy);
  let projection: Projection;
  try {
    projection = projectionOf(crs.definition ?? '');
  } catch {
    throw refusal(
      `the coordinate system "${crs.name}" is not known`,
      `Set \`crs\` to a PROJ string or WKT. Otherwise: ${warp()}`,
    );
  }
  const flaw = flawOf(projection);
  if (flaw) throw refusal(`is in "${crs.name}", ${flaw}`);
  const isGeographic = crs.coordinates === 'geographic';
  const cell = Math.min(lattice.dx, lattice.dy);
  const metres = isGeographic ? METRES_PER_DEGREE : (crs.unit ?? 1);
  const warnings: string[] = [];
  const shift = applyDatum(projection, crs.datum);
  if (shift && shift.uncertainty > 0.1 * cell * metres) {
    const isGross = shift.uncertainty >= GROSS_SHIFT && shift.uncertainty > cell * metres;
    if (shift.isAvoidable && isGross) throw refusal(doubtOf(shift));
    warnings.push(
      `${doubtOf(shift)}. ${shift.name ? warp() : 'Set `crs` to its EPSG code, or add `+towgs84`.'}`,
    );
  }

  const extent = extentOf(lattice);
  const points = pointsOf(extent);
  const [forward, inverse] = mappingsOf(projection, crs, points[0]);
  if (isGeographic) return { forward, inverse, warnings };
  const places = points.map(inverse);
  points.forEach((point, k) => {
    const [x, y] = forward(places[k]);
    // The two ends of a grid that circles the globe are one place.
    const isOtherEnd = k >= 3 && Math.abs(x + point[0] - 2 * points[0][0]) < 0.5 * cell;
    const miss = Math.hypot(isOtherEnd ? 0 : x - point[0], y - point[1]);
    if (miss <= Math.max(0.5 * cell, 1 / metres) && Math.abs(places[k][1]) <= 90) return;
    throw refusal(
      `its position ${showPlace(point)} lies outside "${crs.name}": it does not come back from longitude and latitude`,
      `${CHECK_CRS} If it does: ${warp()}`,
    );
  });
  for (const pole of [-90, 90]) {
    const [x, y] = forward([places[0][0], pole]);
    if (x > extent.x[0] && x < extent.x[1] && y > extent.y[0] && y < extent.y[1]) {
      // GDAL finds no extent of its own around a pole.
      const latitudes = [pole, ...places.map(([, lat]) => lat)];
      const bounds = [-180, Math.min(...latitudes), 180, Math.max(...latitudes)];
      const step = (cell * metres) / METRES_PER_DEGREE;
      const widest = Math.cos((Math.min(...latitudes.map(Math.abs)) * Math.PI) / 180);
      const words = (numbers: number[]): string[] => numbers.map((v) => String(+v.toPrecision(7)));
      throw refusal(
        'is projected, and contains a pole',
        warp('-te', ...words(bounds), '-tr', ...words([step / widest, step])),
      );
    }
  }
  const outside = areaWarning(crs, projection, places);
  return { forward, inverse, warnings: outside ? [...warnings, outside] : warnings };
}
