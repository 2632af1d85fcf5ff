/** What acts on the discharge for half a step before the fluxes, and for half a step after (Strang). */
import type { Point } from '../../../amr/api/index.js';
import { halfDrag } from '../sources.js';
import { cross, dot, levelPart, plus, times } from './vectors.js';
import type { GlobeCell, GlobeParameters } from './water.js';

/** The Coriolis force, by the trapezoidal rule, which keeps the length. */
function halfTurned(discharge: Point, { up, dt }: GlobeCell, p: GlobeParameters): Point {
  if (p.coriolis === undefined) return discharge;
  const [x, y, z] = p.spinAxis;
  const half = 0.25 * dt * p.coriolis * dot(up, { x, y, z });
  const scale = 1 / (1 + half * half);
  return plus(
    times((1 - half * half) * scale, discharge),
    times(2 * half * scale, cross(discharge, up)),
  );
}

/** Dropping the upward part is the force that holds the water to the sphere: all its metric terms. */
export function halfSources(discharge: Point, cell: GlobeCell, p: GlobeParameters): Point {
  const turned = halfTurned(levelPart(discharge, cell.up), cell, p);
  return p.linearDrag === undefined
    ? turned
    : times(halfDrag({ x: 1, y: 0 }, cell.dt, p).x, turned);
}
