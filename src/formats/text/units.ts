// Units as headers spell them.
import { InputError, type Origin } from '../../errors.js';

/** For each kind of quantity: spellings, the first of them the usual one, and their value in SI. */
const UNITS = {
  length: {
    'm meter metre': 1,
    'km kilometer kilometre': 1000,
    'cm centimeter centimetre': 0.01,
    'mm millimeter millimetre': 0.001,
    'ft foot feet': 0.3048,
    'inch inches': 0.0254,
  },
  time: {
    's sec second': 1,
    'ms millisecond': 0.001,
    'min minute': 60,
    'h hr hour': 3600,
    'd day': 86400,
  },
  speed: { 'm/s m/sec': 1, 'cm/s cm/sec': 0.01 },
  angle: {
    'deg degree ° dege degn °e °n degreeseast degreesnorth': 1,
    'rad radian': 180 / Math.PI,
  },
  stress: { 'Pa n/m2': 1, MPa: 1e6, GPa: 1e9, 'dyne/cm2 dyn/cm2': 0.1 },
  moment: { Nm: 1, 'dyne-cm dyncm': 1e-7 },
} satisfies Record<string, Record<string, number>>;

export type UnitKind = keyof typeof UNITS;

const plain = (unit: string): string =>
  unit
    .toLowerCase()
    .replace('²', '2')
    .replace(/[\s^*·._-]/g, '');

/** The SI value (degrees for an angle) of a unit, if it is one of this kind. */
export function unitFactor(kind: UnitKind, unit: string): number | undefined {
  const wanted = plain(unit);
  const matches = (name: string): boolean =>
    wanted === name || (name.length > 1 && wanted === `${name}s`);
  return Object.entries(UNITS[kind]).find(([names]) =>
    names.split(' ').map(plain).some(matches),
  )?.[1];
}

export function isUnit(text: string): boolean {
  return Object.keys(UNITS).some((kind) => unitFactor(kind as UnitKind, text) !== undefined);
}

/** Like `unitFactor`, but refuses an unknown unit and names the option that can replace it. */
export function requireUnit(kind: UnitKind, unit: string, origin: Origin, option?: string): number {
  const factor = unitFactor(kind, unit);
  if (factor !== undefined) return factor;
  const known = Object.keys(UNITS[kind]).map((names) => names.split(' ')[0]);
  const remedy = `${option ? `Set \`${option}\` to` : 'Use'} one of ${known.join(', ')}.`;
  throw new InputError(`"${unit}" is not a known unit of ${kind}`, origin, remedy);
}
