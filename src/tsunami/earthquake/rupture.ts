// When each subfault slips.
import type { Slip } from '../../formats/faults/subfault.js';

const MAX_CHOSEN_SNAPSHOTS = 48;

/** The share of the slip done by time t. The slip rate rises and falls linearly, as in GeoClaw. */
export function slipShare(slip: Slip, t: number): number {
  const { ruptureTime = 0, riseTime = 0, accelerationTime = riseTime / 2 } = slip;
  const elapsed = t - ruptureTime;
  if (t >= ruptureTime + riseTime) return 1;
  if (elapsed <= 0) return 0;
  if (elapsed <= accelerationTime) return elapsed ** 2 / (riseTime * accelerationTime);
  return 1 - (riseTime - elapsed) ** 2 / (riseTime * (riseTime - accelerationTime));
}

/** Even times from the first rupture to the last rest: four to a typical rise, if that is few. */
export function snapshotTimes(slips: readonly Slip[]): number[] {
  let [start, end] = [Infinity, -Infinity];
  for (const { ruptureTime = 0, riseTime = 0 } of slips) {
    start = Math.min(start, ruptureTime);
    end = Math.max(end, ruptureTime + riseTime);
  }
  if (end === start) return [start];
  const rises = slips.map(({ riseTime = 0 }) => riseTime).sort((a, b) => a - b);
  const wanted = Math.ceil((4 * (end - start)) / rises[rises.length >> 1]);
  const steps = Math.min(wanted, MAX_CHOSEN_SNAPSHOTS - 1);
  return [...Array.from({ length: steps }, (_, k) => start + (k * (end - start)) / steps), end];
}

/** Why a kinematic rupture of these subfaults would not spread in time, if it would not. */
export function missingTimes(slips: readonly Slip[]): string | undefined {
  if (slips.every(({ ruptureTime, riseTime }) => !ruptureTime && !riseTime)) {
    return 'gives no rupture or rise times, so the kinematic rupture is instant, at t = 0';
  }
  if (slips.length > 1 && slips.every(({ ruptureTime }) => ruptureTime === undefined)) {
    return 'gives no rupture times, so in the kinematic rupture every subfault starts at t = 0';
  }
}
