// What the columns of a fault file can hold, and what files call them.
import type { Label } from '../text/header.js';
import type { UnitKind } from '../text/units.js';

const LONGITUDE = 'lon long longitude lng lone lonr lonw longitudew';
const LATITUDE = 'lat latitude latn latr lats latitudes';

/** Each quantity's kind of unit and its names in headers, the preferred ones first. */
export const QUANTITIES = {
  lon: ['angle', LONGITUDE],
  lat: ['angle', LATITUDE],
  x: ['length', 'x easting'],
  y: ['length', 'y northing'],
  depth: ['length', 'depth dep dr z'],
  strike: ['angle', 'strike strk stk str'],
  dip: ['angle', 'dip'],
  rake: ['angle', 'rake'],
  length: ['length', 'length len l'],
  width: ['length', 'width wid w'],
  slip: ['length', 'slip totalslip d0 dislocation'],
  strikeSlip: ['length', 'strikeslip ssslip'],
  dipSlip: ['length', 'dipslip dsslip'],
  moment: ['moment', 'moment mo m0 sfmoment'],
  rigidity: ['stress', 'rigidity mu shearmodulus'],
  ruptureTime: ['time', 'rupturetime ruptureinitialtime trup trupture tinit'],
  riseTime: ['time', 'risetime trise tris rise duration'],
  accelerationTime: ['time', 'accelerationtime risetimestarting'],
  decelerationTime: ['time', 'decelerationtime risetimeending tfal tfall'],
  lon1: ['angle', 'lon1 longitude1'],
  lat1: ['angle', 'lat1 latitude1'],
  lon2: ['angle', 'lon2 longitude2'],
  lat2: ['angle', 'lat2 latitude2'],
  lon3: ['angle', 'lon3 longitude3'],
  lat3: ['angle', 'lat3 latitude3'],
  x1: ['length', 'x1'],
  y1: ['length', 'y1'],
  x2: ['length', 'x2'],
  y2: ['length', 'y2'],
  x3: ['length', 'x3'],
  y3: ['length', 'y3'],
  depth1: ['length', 'depth1 z1'],
  depth2: ['length', 'depth2 z2'],
  depth3: ['length', 'depth3 z3'],
} as const satisfies Record<string, readonly [UnitKind, string]>;

export type Quantity = keyof typeof QUANTITIES;
export const QUANTITY_NAMES = Object.keys(QUANTITIES) as [Quantity, ...Quantity[]];

/** Numbers in SI units and degrees. */
export type Values = Partial<Record<Quantity, number>>;

/** The columns, counted from 0, that bear the most preferred of a quantity's names. */
export function columnsNamed(labels: readonly Label[], quantity: Quantity): number[] {
  for (const alias of QUANTITIES[quantity][1].split(' ')) {
    const found = labels.flatMap(({ name }, k) => (name === alias ? [k] : []));
    if (found.length > 0) return found;
  }
  return [];
}

/** Whether a column counts degrees south or west: `latS`, `Lon (°W)`. */
export function countsBackwards({ text }: Label): boolean {
  return /^(lat(itude)?[\W_]*(deg\w*?)?[\W_]*s(outh)?|lon(g|gitude)?[\W_]*(deg\w*?)?[\W_]*w(est)?)\W*$/i.test(
    text,
  );
}
