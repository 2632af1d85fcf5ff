/** All that decides a run's result, by the case's own keys, so that a change can be named. */
import { createHash } from 'node:crypto';
import { numbersOf } from '../output/geoclaw/gauges.js';
import type { Plan } from '../plan/plan.js';
import { bytesOf } from './file.js';

export type Fingerprint = Record<string, string>;

const GAUGE = 'gauge ';

/** It goes by the data, so a file may be moved or renamed. */
function digestOf(value: unknown): string {
  const hash = createHash('sha256');
  const text = JSON.stringify(value ?? null, (key, part) => {
    if (!ArrayBuffer.isView(part))
      return ['name', 'warnings', 'format'].includes(key) ? undefined : part;
    hash.update(bytesOf(part));
    return part.byteLength;
  });
  return `#${hash.update(text).digest('hex').slice(0, 24)}`;
}

export function fingerprintOf(plan: Plan): Fingerprint {
  const { domain, levels, water, frames } = plan;
  const { refine: thresholds, ...physics } = plan.parameters;
  const under = (prefix: string, values: unknown): [string, unknown][] =>
    Object.entries(values ?? {}).map(([key, value]) => [`${prefix}.${key}`, value]);
  const isOwnSolver = typeof plan.solverIdentity !== 'string';
  const plain: [string, unknown][] = [
    // It is written into the frames.
    ['name', plan.name],
    ['domain', [domain.x, domain.y]],
    ...under('domain', {
      shape: domain.shape,
      blocks: domain.blocks,
      patch: domain.patch,
      boundary: domain.boundaries,
    }),
    ...under('time', { cfl: plan.cfl, subcycling: plan.subcycling }),
    ...under('physics', {
      equations: isOwnSolver ? 'a file' : plan.solverIdentity,
      earthRadius: domain.radius,
      ...physics,
    }),
    ...under('refine', {
      minLevel: levels.minLevel,
      maxLevel: levels.maxLevel,
      buffer: plan.buffer,
    }),
    ...under('refine', thresholds),
    // What can still reach a gauge depends on the end and on the gauges.
    [
      'refine.onlyReachable, with its time.end and gauges',
      plan.travelTimes && [plan.end, plan.gauges.length],
    ],
    ['maxima', plan.maxima.map(({ name, cells }) => [name, ...Object.values(cells)])],
    ['frames', frames && [frames.every, frames.formats, ...Object.values(frames.cells)]],
    ['output.geoclaw', plan.geoclawText],
    ...plan.gauges.map(({ name, x, y }): [string, unknown] => [GAUGE + name, [x, y]]),
    // The numbers name files, and a gauge added before another could take its number.
    ...(plan.geoclawText ? numbersOf(plan) : []).map((number, k): [string, unknown] => [
      `${GAUGE}${plan.gauges[k].name}'s number in GeoClaw's text`,
      number,
    ]),
  ];
  const data = {
    topography: water?.relief.map(({ grid, box }) => [grid, box]),
    source: water?.sources,
    initial: [plan.initial, water?.givenSurface],
    'physics.manning (its bands or grid)': water?.roughness,
    'domain.boundary (its wave)': water?.waves,
    'refine.regions': levels.regions,
    ...(isOwnSolver && { 'physics.equations (its text)': plan.solverIdentity }),
  };
  return Object.fromEntries([
    ...plain
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => [key, JSON.stringify(value)]),
    ...Object.entries(data).map(([key, value]) => [key, digestOf(value)]),
  ]);
}

/** The changes that a run cannot be resumed across, in words. */
export function changesBetween(saved: Fingerprint, now: Fingerprint): string[] {
  const keys = [...Object.keys(saved), ...Object.keys(now).filter((key) => !key.startsWith(GAUGE))];
  return [...new Set(keys)]
    .filter((key) => saved[key] !== now[key])
    .map((key) =>
      saved[key]?.startsWith('#')
        ? `${key} has changed`
        : `${key} was ${saved[key] ?? 'absent'}, and is now ${now[key] ?? 'absent'}`,
    );
}
