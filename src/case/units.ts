/** Quantities in a case: a bare number, or a string that carries its unit. */
import { z } from 'zod';
import { InputError } from '../errors.js';
import { unitFactor } from '../formats/text/units.js';

/** A cell size or a distance. A bare number is in the domain's own unit. */
export interface Size {
  value: number;
  unit: 'degrees' | 'metres' | 'domain';
}

const ANGLES: Record<string, number> = {
  deg: 1,
  degree: 1,
  '°': 1,
  arcmin: 1 / 60,
  arcminute: 1 / 60,
  arcsec: 1 / 3600,
  arcsecond: 1 / 3600,
};
const QUANTITY = /^\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*([^\s\d.,]*)\s*$/i;

function split(given: number | string): { value: number; unit: string } | undefined {
  if (typeof given === 'number') return { value: given, unit: '' };
  const match = QUANTITY.exec(given);
  return match && Number.isFinite(Number(match[1]))
    ? { value: Number(match[1]), unit: match[2].toLowerCase() }
    : undefined;
}

type Reader<T> = (value: number, unit: string) => T | undefined;

function quantity<T>(example: string, read: Reader<T>): z.ZodType<T, number | string> {
  return z.union([z.number(), z.string()], `must be ${example}`).transform((given, context) => {
    const parts = split(given);
    const result = parts && read(parts.value, parts.unit);
    if (result !== undefined) return result;
    context.addIssue({ code: 'custom', message: `${JSON.stringify(given)} is not ${example}` });
    return z.NEVER;
  });
}

const scaledBy =
  (kind: 'time' | 'length' | 'speed'): Reader<number> =>
  (value, unit) => {
    const factor = unit === '' ? 1 : unitFactor(kind, unit);
    return factor && Number.isFinite(value * factor) ? value * factor : undefined;
  };

export const duration = quantity('a time, such as 90, 30min or 12h', scaledBy('time'));
export const length = quantity('a length, such as 50, 50m or 4km', scaledBy('length'));
export const speed = quantity('a speed, such as 0.5 or 0.5m/s', scaledBy('speed'));

export const size = quantity<Size>(
  'a size, such as 2arcsec, 7.5arcmin, 50m or 4km',
  (value, unit) => {
    if (unit === '') return { value, unit: 'domain' };
    const singular = unit.replace(/-|s$/g, '');
    const angle = Object.hasOwn(ANGLES, singular) && ANGLES[singular];
    if (angle) return { value: value * angle, unit: 'degrees' };
    const metres = unitFactor('length', unit);
    return metres ? { value: value * metres, unit: 'metres' } : undefined;
  },
).refine(({ value }) => value > 0, 'must be more than zero');

/** A bare size of this many degrees was hardly meant as degrees. */
const IMPLAUSIBLE_DEGREES = 5;

/** A size along x and y in the domain's unit. On a plane there is no `metresPerDegree`. */
export function extentsOf(
  { value, unit }: Size,
  metresPerDegree: { x: number; y: number } | undefined,
  key: string,
): { x: number; y: number } {
  if (unit === 'degrees' && !metresPerDegree) {
    throw new InputError('is an angle, but the domain is a plane', { key }, 'Give it in metres.');
  }
  if (unit === 'domain' && metresPerDegree && value >= IMPLAUSIBLE_DEGREES) {
    const remedy = `A bare number is in degrees here. Write ${value}m, ${value}arcsec or ${value}deg.`;
    throw new InputError(`${value} needs a unit`, { key }, remedy);
  }
  const scale = (unit === 'metres' && metresPerDegree) || { x: 1, y: 1 };
  return { x: value / scale.x, y: value / scale.y };
}

export function positive<In>(schema: z.ZodType<number, In>): z.ZodType<number, In> {
  return schema.refine((value) => value > 0, 'must be more than zero');
}

export function nonNegative<In>(schema: z.ZodType<number, In>): z.ZodType<number, In> {
  return schema.refine((value) => value >= 0, 'must not be negative');
}
