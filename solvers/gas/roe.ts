/** Roe's linearization, with the entropy fix of Harten and Hyman (LeVeque 2002, §15.3.4-15.3.5). */
import type { Point, RiemannSolution } from '../toolkit.js';
import { roeAverage, type RoeAverage } from './average.js';
import { combined, flowOf, isPhysical, minus, NOTHING, plus, soundSpeed, through } from './gas.js';
import type { Gas } from './gas.js';
import { hllc } from './hllc.js';

/** A jump as four eigenvectors: sound going back, entropy, shear, and sound going forth. */
function roeWaves(
  jump: Gas,
  average: RoeAverage,
  normal: Point,
  gamma: number,
): { waves: Gas[]; speeds: number[] } {
  const { u, v, enthalpy, sound } = average;
  const speed = through(average, normal);
  const kinetic = 0.5 * (u * u + v * v);
  // The jumps of the pressure, and of the velocity times the density.
  const pressure =
    (gamma - 1) * (jump.energy - u * jump.momentumX - v * jump.momentumY + kinetic * jump.density);
  const push = { u: jump.momentumX - u * jump.density, v: jump.momentumY - v * jump.density };
  const perSound = 1 / sound;

  const acoustic = (way: number): Gas => {
    const density = 0.5 * perSound * (pressure * perSound + way * through(push, normal));
    return {
      density,
      momentumX: density * (u + way * sound * normal.x),
      momentumY: density * (v + way * sound * normal.y),
      energy: density * (enthalpy + way * sound * speed),
    };
  };
  const density = jump.density - pressure * perSound * perSound;
  const entropy = {
    density,
    momentumX: density * u,
    momentumY: density * v,
    energy: density * kinetic,
  };
  const slip = push.v * normal.x - push.u * normal.y;
  const shear = {
    density: 0,
    momentumX: -slip * normal.y,
    momentumY: slip * normal.x,
    energy: slip * (v * normal.x - u * normal.y),
  };
  return {
    waves: [acoustic(-1), entropy, shear, acoustic(1)],
    speeds: [speed - sound, speed, speed, speed + sound],
  };
}

/** The part of a wave's speed that goes left, from the speeds on either side of it (eq. 15.48-15.50). */
function leftwards(before: number, speed: number, after: number): number {
  const usual = Math.min(speed, 0);
  if (before < 0 && after > 0)
    return Math.min(usual, (before * (after - speed)) / (after - before));
  return usual;
}

function fluctuations(
  waves: Gas[],
  speeds: number[],
  back: number[],
): Required<RiemannSolution<Gas>> {
  const forth = speeds.map((speed, k) => speed - back[k]);
  return { waves, speeds, leftGoing: combined(waves, back), rightGoing: combined(waves, forth) };
}

/** The speeds are those seen from a face that moves at `drift`. */
export function roe(
  left: Gas,
  right: Gas,
  normal: Point,
  gamma: number,
  drift = 0,
): Required<RiemannSolution<Gas>> {
  const { waves, speeds } = roeWaves(
    minus(right, left),
    roeAverage(left, right, gamma),
    normal,
    gamma,
  );
  const [before, after] = [plus(left, waves[0]), minus(right, waves[3])];
  if (!isPhysical(before) || !isPhysical(after)) {
    // The linearization fails in a strong expansion (§15.3.6).
    const safe = hllc(left, right, normal, gamma);
    const seen = [0, 1, 1, 2].map((k) => safe.speeds[k] - drift);
    const back = seen.map((speed) => Math.min(speed, 0));
    return fluctuations([safe.waves[0], safe.waves[1], NOTHING, safe.waves[2]], seen, back);
  }
  const seen = speeds.map((speed) => speed - drift);
  const characteristic = (gas: Gas, way: number): number => {
    const flow = flowOf(gas, gamma);
    return through(flow, normal) + way * soundSpeed(flow, gamma) - drift;
  };
  return fluctuations(waves, seen, [
    leftwards(characteristic(left, -1), seen[0], characteristic(before, -1)),
    Math.min(seen[1], 0),
    Math.min(seen[2], 0),
    leftwards(characteristic(after, 1), seen[3], characteristic(right, 1)),
  ]);
}
