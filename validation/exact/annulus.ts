/**
 * Diffusion in an annulus with insulated walls, from the wedge of Calhoun and LeVeque (2000, eq. 49):
 * a cosine series in the angle, each term of which is followed on a fine radial grid.
 */
const TERMS = 40;
const RINGS = 400;
const STEPS = 1000;
const HALF_ANGLE = Math.PI / 6;

/** One term's factor on each ring, from 1 at the start, by Crank and Nicolson's rule. */
function radialFactor(m: number, [inner, outer]: readonly number[], spread: number): Float64Array {
  const dr = (outer - inner) / RINGS;
  const half = (0.5 * spread) / STEPS;
  const coupling = (face: number): number =>
    face === 0 || face === RINGS ? 0 : (half * (inner + face * dr)) / dr ** 2;
  const [factor, upper, middle] = [1, 0, 0].map((value) => new Float64Array(RINGS).fill(value));
  for (let step = 0; step < STEPS; step++) {
    for (let k = 0; k < RINGS; k++) {
      const [r, below, above] = [inner + (k + 0.5) * dr, coupling(k), coupling(k + 1)];
      const pivot = r + (half * m * m) / r + above + (k > 0 ? below * (1 - upper[k - 1]) : 0);
      upper[k] = above / pivot;
      middle[k] = (r * factor[k] + (k > 0 ? below * middle[k - 1] : 0)) / pivot;
    }
    for (let k = RINGS - 1; k >= 0; k--) {
      if (k < RINGS - 1) middle[k] += upper[k] * middle[k + 1];
      factor[k] = 2 * middle[k] - factor[k];
    }
  }
  return factor;
}

/** The solution by radius, and by angle from the middle of the wedge. */
export function diffusedWedge(
  radii: readonly number[],
  diffusivity: number,
  time: number,
): (r: number, angle: number) => number {
  const terms = Array.from({ length: TERMS }, (_, k) => ({
    m: k + 1,
    factor: radialFactor(k + 1, radii, diffusivity * time),
  }));
  return (r, angle) => {
    const ring = (RINGS * (r - radii[0])) / (radii[1] - radii[0]) - 0.5;
    const k = Math.min(Math.max(Math.floor(ring), 0), RINGS - 2);
    return terms.reduce((sum, { m, factor }) => {
      const first = (2 * Math.sin(m * HALF_ANGLE) * Math.exp(-diffusivity * m * m)) / (Math.PI * m);
      const left = factor[k] + (ring - k) * (factor[k + 1] - factor[k]);
      return sum + first * left * Math.cos(m * angle);
    }, HALF_ANGLE / Math.PI);
  };
}
