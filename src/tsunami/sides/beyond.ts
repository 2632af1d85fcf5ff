/**
 * What lies beyond each `open` or `wave` side. It is the sea at rest, unless `initial` shows that
 * a lake, a river or a plane wave goes on past the side. The points that are looked at depend on the
 * domain alone, so the answer is the same for any mesh.
 */
import { rangeOf, SIDES, type Domain } from '../../../amr/index.js';
import { valueAt } from '../../grids/layered.js';
import type { TsunamiInputs } from '../data.js';

/** Water at rest, into which waves leave. A side without any repeats its last cells. */
export interface Beyond {
  level: number;
  /** A plane wave runs along the side, and must not spread out through it. */
  isGuiding: boolean;
  /** The case puts water on the side's land, which may be flowing in. */
  hasWaterOnLand: boolean;
}

/** The water at the start. */
interface Sample {
  bed: number;
  surface: number;
  isWet: boolean;
  /** Its speed, as the height of a long wave that moves it so. */
  speed: number;
}

/** A point of a side, with the surface a little way into the domain and a little way along the side. */
interface SidePoint extends Sample {
  /** The share of the side's length that lies before it. */
  along: number;
  inner: number;
  beside: number;
}

const POINTS_ALONG_A_SIDE = 4096;
const POINTS_ACROSS_THE_DOMAIN = 128;
/** "A little way", as a share of the domain. */
const NEARBY = 1 / 32;
/** A difference under this share of the disturbance is none. */
const NEGLIGIBLE_SHARE = 1e-3;
/** Under this share of the disturbance, water is only in its tail. */
const TAIL_SHARE = 0.02;
/** Water that moves this many times as fast as a wave of its height is a current. */
const CURRENT_RATIO = 2;

/** `u` and `v` are shares of the domain's width and height. */
function sampleAt(data: TsunamiInputs, { x, y }: Domain, u: number, v: number): Sample {
  const { dems, initial, parameters } = data;
  const at = [x[0] + u * (x[1] - x[0]), y[0] + v * (y[1] - y[0])] as const;
  const given = (name: string, otherwise: number): number =>
    initial[name] ? valueAt(initial[name], ...at) : otherwise;
  const [bed, surface] = [valueAt(dems, ...at), given('surface', parameters.seaLevel)];
  const isWet = surface - bed > parameters.dryDepth;
  const speed = Math.hypot(given('u', 0), given('v', 0));
  const perSpeed = isWet ? Math.sqrt((surface - bed) / parameters.gravity) : 0;
  return { bed, surface, isWet, speed: speed * perSpeed };
}

const middles = (count: number): number[] =>
  Array.from({ length: count }, (_, k) => (k + 0.5) / count);

function pointsAlong(data: TsunamiInputs, domain: Domain, side: number): SidePoint[] {
  const sample = (inward: number, along: number): Sample => {
    const across = side & 1 ? 1 - inward : inward;
    return side < 2 ? sampleAt(data, domain, across, along) : sampleAt(data, domain, along, across);
  };
  const edge = 0.5 / POINTS_ALONG_A_SIDE;
  return middles(POINTS_ALONG_A_SIDE).map((along) => ({
    ...sample(edge, along),
    along,
    inner: sample(NEARBY, along).surface,
    beside: sample(edge, along + (along < 0.5 ? NEARBY : -NEARBY)).surface,
  }));
}

/** `disturbance` is the range of the water's surface, or its greatest speed as a height, in metres. */
function surveyOf(
  data: TsunamiInputs,
  domain: Domain,
): { lowest: number; highest: number; disturbance: number } {
  const shares = middles(POINTS_ACROSS_THE_DOMAIN);
  let [lowest, highest, fastest] = [Infinity, -Infinity, 0];
  for (const v of shares) {
    for (const u of shares) {
      const { surface, speed, isWet } = sampleAt(data, domain, u, v);
      if (!isWet) continue;
      [lowest, highest] = [Math.min(lowest, surface), Math.max(highest, surface)];
      fastest = Math.max(fastest, speed);
    }
  }
  return { lowest, highest, disturbance: Math.max(highest - lowest, fastest) };
}

const isSame = (surface: number, other: number, seaLevel: number): boolean =>
  Math.abs(surface - other) <= NEGLIGIBLE_SHARE * Math.abs(surface - seaLevel);

/** The level of a lake that fills all the side's low ground and rests, if there is one. */
function lakeLevel(points: SidePoint[], negligible: number, dryDepth: number): number | undefined {
  const wet = points.filter(({ isWet }) => isWet);
  if (wet.length === 0) return undefined;
  const level = wet.map(({ surface }) => surface).sort((a, b) => a - b)[wet.length >> 1];
  const isLevel = (surface: number): boolean => Math.abs(surface - level) <= negligible;
  const isLake = points.every(({ isWet, bed, surface, inner, speed }) =>
    isWet
      ? isLevel(surface) && isLevel(inner) && speed <= negligible
      : bed >= level - dryDepth - negligible,
  );
  return isLake ? level : undefined;
}

/** Whether the water over some points of the seabed is a flow that goes on beyond the side, and no wave. */
function isFlow(sea: SidePoint[], disturbance: number, seaLevel: number): boolean {
  const [negligible, tail] = [NEGLIGIBLE_SHARE * disturbance, TAIL_SHARE * disturbance];
  const height = (surface: number): number => Math.abs(surface - seaLevel);
  const [first, last] = [sea[0], sea[sea.length - 1]];
  const slope = (last.surface - first.surface) / (last.along - first.along || 1);
  const isStraight = sea.every(
    ({ surface, along }) =>
      Math.abs(surface - first.surface - slope * (along - first.along)) <= negligible,
  );
  const isSloping = isStraight && Math.abs(last.surface - first.surface) > tail;
  const hasCurrent = sea.some(
    ({ surface, speed }) => speed > CURRENT_RATIO * height(surface) + negligible,
  );
  // A ridge has the same height at two places too, but only at a few pairs of them.
  const reservoir = sea.filter(
    ({ surface, inner, beside }) =>
      height(surface) > tail && [inner, beside].every((other) => isSame(surface, other, seaLevel)),
  );
  if (isSloping || hasCurrent || reservoir.length > NEARBY * POINTS_ALONG_A_SIDE) return true;
  const hasCalm = sea.some(
    ({ surface, inner }) => Math.max(height(surface), height(inner)) <= tail,
  );
  const cutsHump = !isStraight && sea.every(({ speed }) => speed <= negligible);
  return !hasCalm && !cutsHump;
}

function beyondOpenSide(
  points: SidePoint[],
  disturbance: number,
  { seaLevel, dryDepth }: TsunamiInputs['parameters'],
): Omit<Beyond, 'hasWaterOnLand'> | undefined {
  const negligible = NEGLIGIBLE_SHARE * disturbance;
  const lake = lakeLevel(points, negligible, dryDepth);
  if (lake !== undefined)
    return { level: Math.abs(lake - seaLevel) <= negligible ? seaLevel : lake, isGuiding: false };
  const sea = points.filter(({ bed }) => seaLevel - bed > dryDepth);
  // Low ground that the case leaves dry, such as a valley below the datum, has no sea beyond it.
  const dry = sea.filter(({ isWet }) => !isWet).length;
  if (dry > Math.min(0.5 * sea.length, NEARBY * POINTS_ALONG_A_SIDE)) return undefined;
  if (sea.length > 0 && isFlow(sea, disturbance, seaLevel)) return undefined;
  const disturbed = sea.filter(
    ({ surface }) => Math.abs(surface - seaLevel) > TAIL_SHARE * disturbance,
  );
  const goingOn = disturbed.filter(({ surface, inner }) => isSame(surface, inner, seaLevel));
  return { level: seaLevel, isGuiding: 2 * goingOn.length > disturbed.length };
}

/** If no water stands at sea level, a lake along one side shows where the sea rests, as with a tide. */
function restingLevel(
  sides: SidePoint[][],
  { lowest, highest, disturbance }: ReturnType<typeof surveyOf>,
  { seaLevel, dryDepth }: TsunamiInputs['parameters'],
): number {
  const tail = TAIL_SHARE * disturbance;
  if (lowest - tail <= seaLevel && seaLevel <= highest + tail) return seaLevel;
  const lakes = sides.flatMap(
    (points) => lakeLevel(points, NEGLIGIBLE_SHARE * disturbance, dryDepth) ?? [],
  );
  return lakes.sort((a, b) => Math.abs(a - seaLevel) - Math.abs(b - seaLevel))[0] ?? seaLevel;
}

/** By side. */
export function lookBeyond(data: TsunamiInputs, domain: Domain): (Beyond | undefined)[] {
  const { waves, initial, parameters } = data;
  const { seaLevel, dryDepth } = parameters;
  const isGiven = Boolean(initial.surface ?? initial.u ?? initial.v);
  const survey = isGiven && !domain.shape ? surveyOf(data, domain) : undefined;
  const sides = domain.boundaries.map((_, side) => (survey ? pointsAlong(data, domain, side) : []));
  const resting = survey ? restingLevel(sides, survey, parameters) : seaLevel;
  const sendsWave = (side: number): boolean => waves[side]?.values.some(Boolean) ?? false;
  return domain.boundaries.map((kind, side) => {
    if (domain.shape || (kind !== 'open' && !waves[side])) return undefined;
    const points = sides[side];
    const hasSeabed = points.some(({ bed }) => seaLevel - bed > dryDepth);
    const found = waves[side]
      ? { level: seaLevel, isGuiding: false }
      : beyondOpenSide(points, survey?.disturbance ?? 0, {
          ...parameters,
          seaLevel: hasSeabed ? resting : seaLevel,
        });
    if (!found) return undefined;
    const neighbours = side < 2 ? [2, 3] : [0, 1];
    return {
      level: found.level,
      isGuiding: found.isGuiding || (!waves[side] && neighbours.some(sendsWave)),
      hasWaterOnLand: points.some(({ isWet, bed }) => isWet && found.level - bed <= dryDepth),
    };
  });
}

/** An extrapolated side can grow false waves where its seabed is uneven, or the Earth turns. */
export function extrapolatedWarnings(
  data: TsunamiInputs,
  domain: Domain,
  beyond: (Beyond | undefined)[],
  hasCoriolis: boolean,
): string[] {
  const sides = SIDES.filter((_, side) => {
    if (domain.shape || domain.boundaries[side] !== 'open' || beyond[side]) return false;
    const beds = pointsAlong(data, domain, side)
      .filter(({ isWet, bed }) => isWet && bed < data.parameters.seaLevel)
      .map(({ bed }) => bed);
    if (beds.length === 0) return false;
    const [deepest, shallowest] = rangeOf(beds);
    return hasCoriolis || shallowest - deepest > TAIL_SHARE * (data.parameters.seaLevel - deepest);
  });
  if (sides.length === 0) return [];
  return [
    `\`initial\` shows a flow or dry low ground along these open sides, so they repeat their last cells: ${sides.join(', ')}. ` +
      'False waves can then grow in a long run. Start the water at rest there, or call the sides `extrapolate` if this is meant.',
  ];
}
