/**
 * The HLLC solver: two outer waves at Einfeldt's speeds (LeVeque 2002, §15.3.7), and a contact between
 * them. Its middle states have a positive density and pressure, which Roe's need not.
 */
import type { Point, RiemannSolution } from '../toolkit.js';
import { roeAverage } from './average.js';
import { flowOf, minus, soundSpeed, through, type Flow, type Gas } from './gas.js';

/** The state between an outer wave and the contact, by the jump conditions. */
function behind(gas: Gas, flow: Flow, normal: Point, outer: number, contact: number): Gas {
  const speed = through(flow, normal);
  const gain = contact - speed;
  const squeeze = (outer - speed) / (outer - contact);
  const work = gain * (flow.density * contact + flow.pressure / (outer - speed));
  return {
    density: squeeze * gas.density,
    momentumX: squeeze * (gas.momentumX + gas.density * gain * normal.x),
    momentumY: squeeze * (gas.momentumY + gas.density * gain * normal.y),
    energy: squeeze * (gas.energy + work),
  };
}

export function hllc(left: Gas, right: Gas, normal: Point, gamma: number): RiemannSolution<Gas> {
  const [l, r] = [flowOf(left, gamma), flowOf(right, gamma)];
  const average = roeAverage(left, right, gamma);
  const [uLeft, uMean, uRight] = [l, average, r].map((flow) => through(flow, normal));
  const slowest = Math.min(uMean - average.sound, uLeft - soundSpeed(l, gamma));
  const fastest = Math.max(uMean + average.sound, uRight + soundSpeed(r, gamma));
  const [intoLeft, intoRight] = [l.density * (uLeft - slowest), r.density * (fastest - uRight)];
  const contact =
    uLeft + (l.pressure - r.pressure + intoRight * (uRight - uLeft)) / (intoLeft + intoRight);
  const before = behind(left, l, normal, slowest, contact);
  const after = behind(right, r, normal, fastest, contact);
  return {
    waves: [minus(before, left), minus(after, before), minus(right, after)],
    speeds: [slowest, contact, fastest],
  };
}
