// GeoJSON with a polygon for each subfault, as in the USGS's FFM.geojson.
import { z } from 'zod';
import { rectangleThrough } from './corners.js';
import type { Point } from './subfault.js';
import { InputError } from '../../errors.js';
import { parseLabel } from '../text/header.js';
import { parseNumber } from '../text/number.js';
import { requireUnit } from '../text/units.js';
import type { Entry, FaultOptions, KeyedLayout } from './layout.js';
import { columnsNamed, QUANTITIES, type Values } from './quantities.js';
import { GEOGRAPHIC } from './segments.js';

const PROPERTIES = ['slip', 'rake', 'moment', 'rigidity', 'ruptureTime', 'riseTime'] as const;
/** No earthquake is deeper in kilometres, and few faults end shallower in metres. */
const DOUBTFUL_DEPTH = 700;
/** A corner may miss the rectangle's by this share of its shorter side. */
const MOST_MISFIT = 0.1;

const rings = z.array(z.array(z.array(z.number()).min(2))).min(1);
const polygons = z.union([rings.transform((one) => [one]), z.array(rings)]);
const feature = z.object({
  geometry: z.object({ type: z.string(), coordinates: z.unknown().optional() }).nullable(),
  properties: z.record(z.string(), z.unknown()).nullish(),
});
const collection = z.union([
  z.object({ features: z.array(feature) }).transform(({ features }) => features),
  feature.transform((one) => [one]),
]);
const usgsMetadata = z.object({
  metadata: z.object({ epicenter: z.object({ moment: z.number() }) }),
});

interface Patch {
  origin: Entry['origin'];
  corners: Point[];
  properties: Record<string, unknown>;
  /** How many polygons share the properties. */
  parts: number;
}

function parseJson(file: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const problem = `is not valid JSON (${(error as Error).message})`;
    throw new InputError(problem, { file }, 'Correct it, or get it again if it is cut short.');
  }
}

function cornersOf(ring: number[][], origin: Entry['origin']): Point[] {
  if (ring.some((position) => position.length < 3)) {
    const remedy = 'Give each corner as [longitude, latitude, depth].';
    throw new InputError('its corners have no depths', origin, remedy);
  }
  const distinct = ring.filter(
    (position, k) => String(position) !== String(ring[(k + 1) % ring.length]),
  );
  const corners = String(ring[0]) === String(ring.at(-1)) ? distinct : ring;
  if (corners.length === 3 || corners.length === 4)
    return corners.map(([x, y, depth]) => ({ x, y, depth }));
  throw new InputError(`has ${corners.length} corners`, origin, 'A subfault has three or four.');
}

function patchesOf(file: string, json: unknown): Patch[] {
  const features = collection.safeParse(json).data;
  if (!features) throw new InputError('is JSON, but holds no GeoJSON features', { file });
  return features.flatMap(({ geometry, properties }, k) => {
    // A point marks the epicentre, and a line a trace.
    if (!geometry?.type.endsWith('Polygon')) return [];
    const origin = { file, key: `features[${k}]` };
    const parts = polygons.safeParse(geometry.coordinates).data;
    if (!parts) throw new InputError('its coordinates are not those of a polygon', origin);
    return parts.map(([ring]) => ({
      origin,
      corners: cornersOf(ring, origin),
      properties: properties ?? {},
      parts: parts.length,
    }));
  });
}

/** Metres of depth in one unit of the third coordinate, which is a height if none is positive. */
function depthFactor(file: string, patches: Patch[], unit: string | undefined): number {
  const thirds = patches.flatMap(({ corners }) => corners.map(({ depth }) => depth));
  const sign = thirds.some((third) => third > 0) ? 1 : -1;
  if (unit) return sign * requireUnit('length', unit, { file }, 'units.depth');
  if (thirds.length === 0 || thirds.some((third) => Math.abs(third) > DOUBTFUL_DEPTH)) return sign;
  throw new InputError(
    `has no depth beyond ${DOUBTFUL_DEPTH}, so its depths may be kilometres`,
    { file },
    'Set `units`, as in {depth: km} or {depth: m}.',
  );
}

function propertiesOf({ origin, properties, parts }: Patch, { units }: FaultOptions): Values {
  const labels = Object.keys(properties).map(parseLabel);
  const values: Values = {};
  for (const quantity of PROPERTIES) {
    const label = labels[columnsNamed(labels, quantity)[0]];
    const given = label && properties[label.text];
    if (given === undefined || given === null) continue;
    const value = parseNumber(String(given));
    if (value === undefined) {
      throw new InputError(`its ${label.text}, ${JSON.stringify(given)}, is not a number`, origin);
    }
    const unit = units?.[quantity] ?? label.unit;
    const factor = unit
      ? requireUnit(QUANTITIES[quantity][0], unit, origin, `units.${quantity}`)
      : 1;
    if (quantity !== 'moment' || parts === 1) values[quantity] = factor * value;
  }
  return values;
}

export function geojsonLayout(file: string, text: string, options: FaultOptions): KeyedLayout {
  const json = parseJson(file, text);
  const patches = patchesOf(file, json);
  const factor = depthFactor(file, patches, options.units?.depth);
  let misshapen = 0;
  const entries = patches.map((patch): Entry => {
    const corners = patch.corners.map((corner) => ({
      ...corner,
      depth: factor * corner.depth + 0,
    }));
    const values = propertiesOf(patch, options);
    if (corners.length === 4) {
      const { x: lon, y: lat, misfit, ...plane } = rectangleThrough(corners, GEOGRAPHIC);
      if (misfit > MOST_MISFIT * Math.min(plane.length, plane.width)) misshapen++;
      Object.assign(values, { lon, lat, ...plane });
    } else {
      corners.forEach(({ x, y, depth }, k) =>
        Object.assign(values, { [`lon${k + 1}`]: x, [`lat${k + 1}`]: y, [`depth${k + 1}`]: depth }),
      );
    }
    return { origin: patch.origin, values };
  });
  const warning = `${misshapen} of its polygons are not rectangles with a level top, and were replaced by the nearest ones`;
  return {
    format: 'geojson',
    entries,
    reference: 'centroid',
    moment: usgsMetadata.safeParse(json).data?.metadata.epicenter.moment,
    warnings: misshapen > 0 ? [warning] : [],
  };
}
