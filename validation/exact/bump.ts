/** The steady flow over the bump: constant head on either side of a jump that conserves momentum. */
import { bed, CREST, DISCHARGE, TAILWATER } from '../../examples/bump/case.js';

const g = 9.81;
const CRITICAL = Math.cbrt(DISCHARGE ** 2 / g);

const energy = (h: number): number => h + DISCHARGE ** 2 / (2 * g * h * h);
const momentumFlux = (h: number): number => DISCHARGE ** 2 / h + (g * h * h) / 2;

/** Where `holds` stops being true, on the way from one end to the other. */
function bisect(holds: (x: number) => boolean, from: number, to: number): number {
  for (let k = 0; k < 60; k++) {
    const middle = (from + to) / 2;
    if (holds(middle)) from = middle;
    else to = middle;
  }
  return from;
}

const depthFor = (head: number, x: number, branch: 'slow' | 'fast'): number =>
  bisect((h) => energy(h) + bed(x) < head, CRITICAL, branch === 'slow' ? head : 0);

const upstream = (x: number): number =>
  depthFor(CREST.height + energy(CRITICAL), x, x < CREST.x ? 'slow' : 'fast');
const downstream = (x: number): number => depthFor(energy(TAILWATER), x, 'slow');

export const JUMP = bisect(
  (x) => momentumFlux(upstream(x)) > momentumFlux(downstream(x)),
  CREST.x,
  12,
);

export const steadyDepth = (x: number): number => (x < JUMP ? upstream(x) : downstream(x));
