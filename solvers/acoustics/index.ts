/**
 * Linear acoustics in a medium that varies (LeVeque 2002, §9.6-9.10 and §21.5), by f-waves of its
 * conservation form:
 *
 *   (p / K)_t + ∇·u = 0,   (ρ u)_t + ∇p = 0
 */
import { fromRiemann, LIMITERS, type Limiter, type Point } from '../toolkit.js';
import { mediumAt, type Layers, type Medium } from './layers.js';

export type { Medium };
export type Sound = { p: number; u: number; v: number };
export type AcousticsParameters = Layers & { limiter: Limiter };

const impedanceOf = ({ density, bulkModulus }: Medium): number => Math.sqrt(density * bulkModulus);
const speedOf = ({ density, bulkModulus }: Medium): number => Math.sqrt(bulkModulus / density);

/** What a pressure and a normal velocity on a face carry through it. */
const carried = (pressure: number, velocity: number, normal: Point): Sound => ({
  p: velocity,
  u: pressure * normal.x,
  v: pressure * normal.y,
});

/** A jump, as the fluxes of a wave in the medium on the left and of one in that on the right. */
function split({ p, u, v }: Sound, left: Medium, right: Medium, normal: Point): Sound[] {
  const [zLeft, zRight] = [impedanceOf(left), impedanceOf(right)];
  const through = u * normal.x + v * normal.y;
  const back = (zRight * through - p) / (zLeft + zRight);
  const forth = (zLeft * through + p) / (zLeft + zRight);
  return [carried(-zLeft * back, back, normal), carried(zRight * forth, forth, normal)];
}

const UNIT_LAYER = { density: 1, bulkModulus: 1, thickness: 1 };

export default fromRiemann<Sound, Medium, AcousticsParameters>({
  fields: ['p', 'u', 'v'],
  vectors: [['u', 'v']],
  domains: ['plane', 'disk'],
  parameters: { layers: [UNIT_LAYER, UNIT_LAYER], angle: 0, limiter: 'mc' },
  choices: { limiter: LIMITERS },
  objection: ({ layers }) =>
    layers.every((layer) => Object.values(layer).every((value) => value > 0))
      ? undefined
      : 'the density, bulkModulus and thickness of each layer must be positive',

  auxiliary: () => ['density', 'bulkModulus'],
  auxiliaryAt: mediumAt,
  weights: ({ density, bulkModulus }) => ({ p: 1 / bulkModulus, u: density, v: density }),

  flux: ({ state: { p, u, v } }, { normal }) => carried(p, u * normal.x + v * normal.y, normal),

  fWaves: true,
  riemann({ state: l, aux: left }, { state: r, aux: right }, { normal }) {
    const waves = split({ p: r.p - l.p, u: r.u - l.u, v: r.v - l.v }, left, right, normal);
    const speeds = [-speedOf(left), speedOf(right)];
    return { waves, speeds, leftGoing: waves[0], rightGoing: waves[1] };
  },

  /** Only what is transmitted through the face changes its flux (§21.5). */
  transverse(left, right, { normal }, _, change) {
    const [leftGoing, rightGoing] = split(change, left.aux, right.aux, normal);
    return { leftGoing, rightGoing };
  },
});
