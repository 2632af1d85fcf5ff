/** Burgers' equation along a direction d, u_t + ∇·(d u²/2) = 0 (LeVeque 2002, §12.3 and §20.9). */
import { fromRiemann, LIMITERS, type Face, type Limiter } from '../toolkit.js';

export type BurgersState = { u: number };
export type BurgersParameters = { direction: readonly [number, number]; limiter: Limiter };

const crossing = ({ normal }: Face<object>, { direction }: BurgersParameters): number =>
  direction[0] * normal.x + direction[1] * normal.y;

export default fromRiemann<BurgersState, object, BurgersParameters>({
  fields: ['u'],
  domains: ['plane', 'disk'],
  parameters: { direction: [1, 0], limiter: 'mc' },
  choices: { limiter: LIMITERS },

  flux: ({ state: { u } }, face, p) => ({ u: 0.5 * crossing(face, p) * u * u }),

  riemann({ state: left }, { state: right }, face, p) {
    const d = crossing(face, p);
    const jump = right.u - left.u;
    const speed = 0.5 * d * (left.u + right.u);
    // A fan that spans the face has u = 0 on it, and so no flux (eq. 12.6).
    const isTransonic = d * left.u < 0 && d * right.u > 0;
    return {
      waves: [{ u: jump }],
      speeds: [speed],
      leftGoing: { u: isTransonic ? -0.5 * d * left.u ** 2 : Math.min(speed, 0) * jump },
      rightGoing: { u: isTransonic ? 0.5 * d * right.u ** 2 : Math.max(speed, 0) * jump },
    };
  },

  transverse({ state: left }, { state: right }, face, p, change) {
    const speed = 0.5 * crossing(face, p) * (left.u + right.u);
    return {
      leftGoing: { u: Math.min(speed, 0) * change.u },
      rightGoing: { u: Math.max(speed, 0) * change.u },
    };
  },
});
