/** The built-in stream functions. */
import type { Point } from '../toolkit.js';

export type Surface = 'plane' | 'disk' | 'globe';

export const FLOWS = ['rotation', 'swirl'] as const;

export type FlowParameters = {
  flow: (typeof FLOWS)[number];
  /** After which all is back where it began. */
  period: number;
  /** Of the rotation, in the domain's coordinates. */
  centre: readonly [number, number];
};

const RADIANS = Math.PI / 180;

/** A solid body that turns anticlockwise. */
function rotation({ x, y, z }: Point, { period, centre }: FlowParameters, on: Surface): number {
  const angularSpeed = (2 * Math.PI) / period;
  if (on !== 'globe') return -0.5 * angularSpeed * ((x - centre[0]) ** 2 + (y - centre[1]) ** 2);
  const [lon, lat] = [RADIANS * centre[0], RADIANS * centre[1]];
  const height = Math.cos(lat) * (x * Math.cos(lon) + y * Math.sin(lon)) + z * Math.sin(lat);
  return angularSpeed * Math.sqrt(x * x + y * y + z * z) * height;
}

/**
 * Vortices that stop and turn back: one in the unit square, four in the unit disk, and on the globe
 * those of Calhoun and Burstedde's eq. 5.1, which also go once round it.
 */
function swirl({ x, y, z }: Point, time: number, period: number, on: Surface): number {
  const strength = Math.cos((Math.PI * time) / period);
  if (on === 'plane')
    return (strength / Math.PI) * (Math.sin(Math.PI * x) * Math.sin(Math.PI * y)) ** 2;
  if (on === 'disk') return 2 * strength * x * y * (1 - x * x - y * y) ** 2;
  const turn = (2 * Math.PI * time) / period;
  const aside = y * Math.cos(turn) - x * Math.sin(turn);
  const radius = Math.sqrt(x * x + y * y + z * z);
  return (2 * Math.PI * radius * z - 10 * strength * aside * aside) / period;
}

export const builtInStream = (
  point: Point,
  time: number,
  p: FlowParameters,
  on: Surface,
): number => (p.flow === 'rotation' ? rotation(point, p, on) : swirl(point, time, p.period, on));
