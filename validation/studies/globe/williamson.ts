/** Test 2 of Williamson and others (1992): a solid-body flow that the slope of the surface balances. */
import type { Case } from 'forestwave';
import type { Panel } from '../../../src/plot/figure.js';
import { atLeast, type Check } from '../../check.js';
import { convergenceOrder } from '../../measures.js';
import { pixelsOf, type Output } from '../../output.js';
import { convergencePanel } from '../../panels.js';
import type { Study } from '../../study.js';

const RADIUS = 6.37122e6;
const GRAVITY = 9.80616;
const ROTATION = 7.2921159e-5;
const DAY = 86400;
const SPEED = (2 * Math.PI * RADIUS) / (12 * DAY);
const DEEPEST = 2.94e4 / GRAVITY;
const ORDER = 1.8;
const PATCH = 16;
const RADIANS = Math.PI / 180;
/** Tilted by 45°, the fastest water passes over four of the cube's corners. */
const FLOWS = [
  { label: 'equator', title: 'along the equator', tilt: 0 },
  { label: 'corners', title: 'over the corners', tilt: Math.PI / 4 },
];

type Formula = (longitude: number, latitude: number) => number;

/** The bed lies at `-DEEPEST`, so the highest surface is at sea level. */
export function steadyFlow(tilt: number): Record<'surface' | 'u' | 'v', Formula> {
  const [sine, cosine] = [Math.sin(tilt), Math.cos(tilt)];
  const { sin, cos } = Math;
  const inDegrees =
    (formula: Formula): Formula =>
    (x, y) =>
      formula(RADIANS * x, RADIANS * y);
  const fall = (RADIUS * ROTATION * SPEED + 0.5 * SPEED ** 2) / GRAVITY;
  return {
    surface: inDegrees((x, y) => -fall * (sin(y) * cosine - cos(x) * cos(y) * sine) ** 2),
    u: inDegrees((x, y) => SPEED * (cos(y) * cosine + cos(x) * sin(y) * sine)),
    v: inDegrees((x) => -SPEED * sin(x) * sine),
  };
}

export function steadyCase(tilt: number, level: number, end: number): Case {
  const spacing = 30 / (PATCH * 2 ** level);
  const { surface, u, v } = steadyFlow(tilt);
  return {
    domain: { shape: 'globe', patch: PATCH },
    time: { end },
    physics: {
      gravity: GRAVITY,
      earthRadius: RADIUS,
      manning: 0,
      coriolis: true,
      parameters: { spinAxis: [-Math.sin(tilt), 0, Math.cos(tilt)] },
    },
    topography: -DEEPEST,
    initial: {
      surface: { formula: surface, spacing },
      u: { formula: u, spacing },
      v: { formula: v, spacing },
    },
    refine: { minLevel: level, maxLevel: level },
    frames: { every: end },
  };
}

/** The paper's norms of the error in depth. */
async function errorsOf(output: Output, surface: Formula): Promise<Record<string, number>> {
  const pixels = pixelsOf(await output.lastFrame('eta')).map(({ x, y, value }) => ({
    area: Math.cos(RADIANS * y),
    error: Math.abs(value - surface(x, y)),
    depth: DEEPEST + surface(x, y),
  }));
  const norm = (part: 'error' | 'depth', power: number): number =>
    pixels.reduce((sum, pixel) => sum + pixel.area * pixel[part] ** power, 0) ** (1 / power);
  return {
    '1-norm': norm('error', 1) / norm('depth', 1),
    '2-norm': norm('error', 2) / norm('depth', 2),
  };
}

export const williamson: Study = {
  name: 'williamson',
  needsShared: false,
  async perform(runner, quick) {
    const levels = quick ? [0, 1] : [0, 1, 2];
    const cells = levels.map((level) => PATCH * 2 ** level);
    const checks: Check[] = [];
    const panels: Panel[] = [];
    for (const { label, title, tilt } of quick ? FLOWS.slice(1) : FLOWS) {
      const errors: Record<string, number>[] = [];
      for (const level of levels) {
        const output = await runner(`${label}-${level}`, steadyCase(tilt, level, 5 * DAY));
        errors.push(await errorsOf(output, steadyFlow(tilt).surface));
      }
      for (const norm of Object.keys(errors[0])) {
        const trace = { x: cells, y: errors.map((error) => error[norm]) };
        checks.push(atLeast(`${title}: order, ${norm}`, convergenceOrder(trace), ORDER));
        panels.push(convergencePanel(`${title}, ${norm}`, trace, ORDER));
      }
    }
    return { checks, figure: { title: 'Steady flow after five days', panels, columns: 2 } };
  },
};
