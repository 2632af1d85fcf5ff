/**
 * Weed, nutrient and mucilage in a closed basin (Jannelli, Fazio and Ambrosi 2003):
 *
 *   c_t + ∇·(c v) = ∇·(μ ∇c) + r(c)
 */
import type { Cell, Fields } from '../toolkit.js';

export const SPECIES = ['weed', 'nutrient', 'mucilage'] as const;
export type Species = Record<(typeof SPECIES)[number], number>;

export type MucilageParameters = {
  diffusivity: Species;
  reaction: Record<'alpha' | 'beta' | 'gamma' | 'delta' | 'phi' | 'psi', number>;
  /** The basin reaches from the origin to here. The plane has no `z`. */
  basin: { x: number; y: number; z?: number };
  /** ω1 and ω2 of eq. 12. The plane has no `vertical`. */
  circulation: { horizontal: number; vertical?: number };
};

export type BasinCell = Cell<Fields, Fields, MucilageParameters>;

/** Layers count from 0 at the bed, and their names from 1. A lone layer has no number. */
export const nameOf = (name: string, layer: number, layers: number): string =>
  layers === 1 ? name : name + (layer + 1);

export function upTo(count: number): number[] {
  const numbers: number[] = [];
  for (let k = 0; k < count; k++) numbers.push(k);
  return numbers;
}

export const columnOf = (name: string, layers: number): string[] =>
  upTo(layers).map((layer) => nameOf(name, layer, layers));

/** Over a layer's thickness. */
export const perThickness = (p: MucilageParameters, layers: number): number =>
  p.basin.z === undefined ? 0 : layers / p.basin.z;

/** Eq. 1, in the order of `SPECIES`. */
function reactionRates([c1, c2]: number[], p: MucilageParameters): number[] {
  const { alpha, beta, gamma, delta, phi, psi } = p.reaction;
  return [
    (alpha * c1 * c2 * c2) / (1 + beta * c2 * c2) - gamma * c1 * c1,
    (-delta * c1 * c2 * c2) / (1 + c2 * c2),
    (phi * c1 * c1) / (1 + psi * c1 * c1),
  ];
}

/** By the midpoint rule. */
export function reacted(c: number[], p: MucilageParameters, dt: number): number[] {
  const middle = reactionRates(c, p).map((rate, k) => c[k] + 0.5 * dt * rate);
  return reactionRates(middle, p).map((rate, k) => c[k] + dt * rate);
}

/** About the fastest relative change of weed or nutrient, in 1/s. */
export function reactionSpeed([c1, c2]: number[], p: MucilageParameters): number {
  const { alpha, beta, gamma, delta } = p.reaction;
  return (alpha * c2 * c2) / (1 + beta * c2 * c2) + (2 * gamma + delta) * Math.abs(c1);
}
