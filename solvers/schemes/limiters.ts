/** The limiters of LeVeque (2002), §6.11, as functions of the ratio θ of the upwind jump to this one. */

export const LIMITERS = ['mc', 'minmod', 'superbee', 'van-leer', 'none', 'first-order'] as const;
export type Limiter = (typeof LIMITERS)[number];

/** A case can choose it, if the solver has a parameter of that name. */
export const limiterOf = (usual: Limiter | undefined, p: unknown): Limiter =>
  (p as { limiter?: Limiter }).limiter ?? usual ?? 'mc';

export function limited(limiter: Limiter, theta: number): number {
  if (limiter === 'none') return 1;
  if (limiter === 'first-order') return 0;
  if (limiter === 'minmod') return Math.max(0, Math.min(1, theta));
  if (limiter === 'superbee') return Math.max(0, Math.min(1, 2 * theta), Math.min(2, theta));
  if (limiter === 'van-leer') return 2 - 2 / (1 + Math.max(theta, 0));
  return Math.max(0, Math.min(0.5 * (1 + theta), 2, 2 * theta));
}

/** The same as a slope from two differences, which may change places. */
export function limitedSlope(limiter: Limiter, a: number, b: number): number {
  if (limiter === 'none') return 0.5 * (a + b);
  const [small, large] = [Math.min(Math.abs(a), Math.abs(b)), Math.max(Math.abs(a), Math.abs(b))];
  const size = a * b > 0 ? small * limited(limiter, large / small) : 0;
  return a > 0 ? size : -size;
}
