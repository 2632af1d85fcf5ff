/** A tracer that turns with a solid body, on any domain, by the scheme of a Riemann solver. */
import { fromRiemann } from 'forestwave/solver';

export const bell = ({ x, y, z }) =>
  Math.exp(-10 * ((x - 0.5) ** 2 + (y - 0.2) ** 2 + (z - 0.8) ** 2 * Math.abs(z)));
const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z);

export default fromRiemann({
  fields: ['q', 'one'],
  parameters: { onGlobe: false },
  auxiliary: () => ['u', 'v'],
  staggered: ['u', 'v'],
  auxiliaryAt({ corners: [a, b, c] }, p) {
    const stream = ({ x, y, z }) => (p.onGlobe ? 0.6 * x + 0.8 * z : -0.5 * (x * x + y * y));
    const length = (from, to) => (p.onGlobe ? 2 * Math.asin(apart(from, to) / 2) : apart(from, to));
    return { u: (stream(c) - stream(a)) / length(a, c), v: (stream(a) - stream(b)) / length(a, b) };
  },
  initial({ corners: [a, , , d] }) {
    return { q: bell({ x: (a.x + d.x) / 2, y: (a.y + d.y) / 2, z: (a.z + d.z) / 2 }), one: 1 };
  },
  flux({ state }, face) {
    const speed = face.axis === 'x' ? face.aux.u : face.aux.v;
    return { q: speed * state.q, one: speed * state.one };
  },
  riemann: (left, right, face) => ({
    waves: [{ q: right.state.q - left.state.q, one: right.state.one - left.state.one }],
    speeds: [face.axis === 'x' ? face.aux.u : face.aux.v],
  }),
});
