// What makes a subfault impossible, and the slip that usually causes it.
import { InputError, type Origin } from '../../errors.js';
import {
  areaOf,
  isTriangle,
  pointsOf,
  REFERENCES,
  topDepthOf,
  type Ground,
  type Point,
  type Rectangle,
  type Subfault,
} from './subfault.js';

export const MAX_SUBFAULTS = 200_000;
const MAX_SLIP = 500;
const MAX_SIZE = 5e6;
const MAX_DEPTH = 1e6;
/** Depths are published to 0.1 km, so a top edge may seem this far above the seabed. */
const DEPTH_ROUNDING = 100;

type Fault = [problem: string, remedy: string] | undefined;

const CHECK_UNITS = 'Check its unit; for a file, `units` sets it.';

function pointFault({ x, y, depth }: Point, ground: Ground): Fault {
  if (ground.geographic && (Math.abs(y) > 90 || Math.abs(x) > 720)) {
    const remedy = 'Longitude and latitude may be swapped, or given in metres.';
    return [`(${x}, ${y}) is not a longitude and a latitude`, remedy];
  }
  if (depth < 0) return [`the depth is ${depth} m`, 'Depths are positive below the seabed.'];
  if (depth > MAX_DEPTH) return [`the depth is ${depth / 1000} km`, CHECK_UNITS];
}

/** Whether a rectangle's top is higher above the seabed than rounding explains. */
export const risesAboveSeabed = (rectangle: Rectangle): boolean =>
  topDepthOf(rectangle) < -Math.min(DEPTH_ROUNDING, rectangle.width / 20);

function rectangleFault(rectangle: Rectangle): Fault {
  const { reference, dip } = rectangle;
  if (!REFERENCES.includes(reference)) {
    return [`"${reference}" is not a reference point`, `Use one of ${REFERENCES.join(', ')}.`];
  }
  for (const key of ['length', 'width'] as const) {
    const size = rectangle[key];
    if (!(size > 0 && size <= MAX_SIZE)) return [`the ${key} is ${size} m`, CHECK_UNITS];
  }
  if (!(dip >= 0 && dip <= 90)) {
    return [
      `the dip is ${dip}°`,
      'Dip lies in 0 to 90°; to dip the other way, add 180° to strike.',
    ];
  }
  const top = topDepthOf(rectangle);
  if (risesAboveSeabed(rectangle)) {
    return [
      `the top edge lies ${Math.round(-top)} m above the seabed if the depth is that of the ${reference}`,
      'Check `reference` and the units of depth and width.',
    ];
  }
  if (dip === 0 && top <= 0) return ['it lies flat on the seabed', 'Give it a depth or a dip.'];
}

function faultOf(subfault: Subfault, ground: Ground): Fault {
  const points = pointsOf(subfault);
  for (const [key, value] of [subfault, ...points].flatMap(Object.entries)) {
    if (typeof value === 'number' && !Number.isFinite(value)) {
      return [`${key} is not a finite number`, 'Give it a value.'];
    }
  }
  const { slip, rigidity, riseTime = 0, accelerationTime = 0 } = subfault;
  if (Math.abs(slip) > MAX_SLIP) return [`the slip is ${slip} m`, CHECK_UNITS];
  if (rigidity !== undefined && !(rigidity >= 1e6 && rigidity <= 3e11)) {
    return [`the rigidity is ${rigidity} Pa, where rock has about 4e10`, CHECK_UNITS];
  }
  if (accelerationTime < 0 || riseTime < accelerationTime) {
    return [`the rise time is ${riseTime} s`, 'It must be at least 0 and the acceleration time.'];
  }
  const misplaced = points.map((point) => pointFault(point, ground)).find(Boolean);
  if (misplaced || !isTriangle(subfault)) return misplaced ?? rectangleFault(subfault as Rectangle);
  if (!(areaOf(subfault, ground) > 0)) return ['its vertices lie on one line', 'Remove it.'];
  if (points.every(({ depth }) => depth === 0)) {
    return ['it lies flat on the seabed', 'Give its vertices their depths.'];
  }
}

export function checkSubfault(subfault: Subfault, ground: Ground, origin: Origin): void {
  const fault = faultOf(subfault, ground);
  if (fault) throw new InputError(fault[0], origin, fault[1]);
}

export function checkSubfaultCount(count: number, origin: Origin): void {
  if (count === 0) throw new InputError('holds no subfaults', origin, 'Give at least one.');
  if (count > MAX_SUBFAULTS) {
    const problem = `holds ${count} subfaults; the limit is ${MAX_SUBFAULTS}`;
    throw new InputError(problem, origin, 'Merge small subfaults, or drop those that do not slip.');
  }
}
