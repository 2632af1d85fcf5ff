/**
 * Advection and diffusion between walls that cut the cells (Calhoun and LeVeque 2000):
 *
 *   κ q_t + ∇·(u q) = ∇·(D ∇q)
 *
 * The fluid's share of a cell is its capacity κ, so cut cells take the ordinary update, transverse
 * terms included, at about the ordinary step.
 */
import { fromRiemann, LIMITERS, TAG, tagByJump, type Face, type Solver } from '../toolkit.js';
import { diffusion } from './diffusion.js';
import { cutAt } from './geometry.js';
import type { Cut, CutCell, CutParameters, Geometry, Tracer } from './geometry.js';

export type { Cut, CutParameters, Geometry, Tracer };

const STAGGERED = ['u', 'v', 'westAperture', 'southAperture', 'offsetX', 'offsetY'] as const;

const speedOf = ({ axis, aux }: Face<Cut>): number => (axis === 'x' ? aux.u : aux.v);

/** Eq. 34, or the limit on the diffusion number. */
function rate(cell: CutCell, p: CutParameters): number {
  const { aux, perWidth, perHeight } = cell;
  const advective = Math.max(
    Math.max(Math.abs(aux.u), Math.abs(cell.at(1, 0).aux.u)) * perWidth,
    Math.max(Math.abs(aux.v), Math.abs(cell.at(0, 1).aux.v)) * perHeight,
  );
  const spread = (p.diffusivity * Math.max(perWidth, perHeight) ** 2) / p.diffusionNumber;
  return aux.capacity > 0 ? Math.max(advective / aux.capacity, spread) : 0;
}

function objection(p: CutParameters): string | undefined {
  if (p.diffusivity < 0) return 'diffusivity must not be negative';
  if (!(p.diffusionNumber > 0)) return 'diffusionNumber must be above 0';
  return p.tolerance > 0 && p.tolerance < 1 ? undefined : 'tolerance must lie between 0 and 1';
}

/** A scheme whose steps are limited by `rate`, also after it has been rebuilt. */
function withOwnRate<P extends CutParameters>(
  scheme: Solver<Tracer, Cut, P>,
): Solver<Tracer, Cut, P> {
  type Whole = Required<typeof scheme>;
  const step: Whole['step'] = (cell, p) => ({
    state: (scheme as Whole).step(cell, p).state,
    rate: rate(cell as never, p),
  });
  return {
    ...scheme,
    step,
    rebuild: (final) =>
      final.step === step
        ? withOwnRate((scheme as Whole).rebuild({ ...final, step: scheme.step }))
        : final,
  };
}

/** The solver for a user's own walls and flow. */
export function cutCells<P = object>(
  geometry: Geometry<P>,
): Solver<Tracer, Cut, P & CutParameters> {
  const usual = {
    diffusivity: 0.01,
    diffusionNumber: 4,
    tolerance: 1e-8,
    limiter: 'mc',
  };
  const advection = fromRiemann<Tracer, Cut, P & CutParameters>({
    fields: ['q'],
    domains: ['plane'],
    parameters: { ...usual, ...geometry.parameters } as P & CutParameters,
    choices: { limiter: LIMITERS } as never,
    objection,
    auxiliary: () => ['capacity', ...STAGGERED],
    staggered: STAGGERED,
    capacity: 'capacity',
    auxiliaryAt: (place, p) => cutAt(geometry, place, p),
    elliptic: [diffusion],
    flux: ({ state }, face) => ({ q: speedOf(face) * state.q }),

    riemann(left, right, face) {
      // What a solid holds must not reach the limiter.
      const aperture = face.axis === 'x' ? face.aux.westAperture : face.aux.southAperture;
      const isOpen = Math.min(aperture, left.aux.capacity, right.aux.capacity) > 0;
      return { waves: [{ q: isOpen ? right.state.q - left.state.q : 0 }], speeds: [speedOf(face)] };
    },

    transverse: (_left, _right, face, _, { q }) => ({
      leftGoing: { q: Math.min(speedOf(face), 0) * q },
      rightGoing: { q: Math.max(speedOf(face), 0) * q },
    }),

    tag: (cell, p) =>
      cell.aux.capacity > 0
        ? tagByJump(cell, p, ({ aux, state }) => (aux.capacity > 0 ? state.q : cell.state.q))
        : TAG.coarsen,
  });
  return withOwnRate({ ...advection, rate });
}

/** The annulus of §6.2, which turns anticlockwise as a solid body. */
export default cutCells({
  parameters: { centre: [1.509, 1.521], radii: [0.25, 1.25], angularSpeed: 0.4 * Math.PI },

  levelSet(x, y, { centre, radii }) {
    const r = Math.hypot(x - centre[0], y - centre[1]);
    return Math.min(r - radii[0], radii[1] - r);
  },

  stream(x, y, { centre, radii, angularSpeed }) {
    const r = Math.min(Math.max(Math.hypot(x - centre[0], y - centre[1]), radii[0]), radii[1]);
    return 0.5 * angularSpeed * (radii[1] ** 2 - r * r);
  },
});
