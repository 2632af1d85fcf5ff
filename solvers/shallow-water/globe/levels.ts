/** Water between the levels of the globe: the rules of ../levels.ts, for each component in turn. */
import { sumOfFour, type Child, type Four, type Parent } from '../../../amr/api/index.js';
import {
  coarsen as coarsenPair,
  correct as correctPair,
  isWetAtRest,
  refine as refinePair,
} from '../levels.js';
import { isWet, type Ground, type Water, type WaterSample } from '../water.js';
import type { GlobeParameters, GlobeSample, GlobeWater } from './water.js';

type Children = Four<Child<GlobeWater, Ground>>;
/** The first holds x and y, and the second z. */
type Pair = 0 | 1;

function pairOf({ state, aux }: GlobeSample, pair: Pair): WaterSample {
  const { eta, hx, hy, hz } = state;
  return { state: pair === 0 ? { eta, hu: hx, hv: hy } : { eta, hu: hz, hv: 0 }, aux };
}

function childrenOf(children: Children, pair: Pair): Four<Child<Water, Ground>> {
  const child = (k: number): Child<Water, Ground> => ({
    ...pairOf(children[k], pair),
    area: children[k].area,
  });
  return [child(0), child(1), child(2), child(3)];
}

const PAIRS: Pair[] = [0, 1];

const joined = ([first, second]: Water[]): GlobeWater => ({
  eta: first.eta,
  hx: first.hu,
  hy: first.hv,
  hz: second.hu,
});

/**
 * A cell's bed is not quite the mean of its children's here, so four cells of land may make one of
 * sea. That takes its surface at rest.
 */
export function coarsen(
  aux: Ground,
  children: Children,
  p: GlobeParameters,
  use: 'cell' | 'stencil',
): GlobeWater {
  const water = joined(PAIRS.map((pair) => coarsenPair(aux, childrenOf(children, pair), p, use)));
  const hasWater = childrenOf(children, 0).some(
    (child) => isWet(child, p) || isWetAtRest(child.aux, p),
  );
  return use === 'stencil' || hasWater ? water : { ...water, eta: Math.max(aux.bed, aux.still) };
}

/** The four children differ in area, so in open water their surface is moved until the volume is kept. */
export function refine(
  parent: Parent<GlobeWater, Ground>,
  children: Children,
  p: GlobeParameters,
  use: 'cell' | 'ghost',
): Four<GlobeWater> {
  const pairs = PAIRS.map((pair) => {
    const at = (di: number, dj: number): WaterSample => pairOf(parent.at(di, dj), pair);
    return refinePair({ ...pairOf(parent, pair), at }, childrenOf(children, pair), p, use);
  });
  const states = children.map((_, k) => joined(pairs.map((pair) => pair[k])));
  const excess =
    sumOfFour(states.map(({ eta }, k) => (eta - parent.state.eta) * children[k].area)) /
    sumOfFour(children.map(({ area }) => area));
  const isOpen =
    isWet(pairOf(parent, 0), p) &&
    states.every(({ eta }, k) => eta - children[k].aux.bed > p.dryDepth + Math.abs(excess));
  const child = (k: number): GlobeWater => ({
    ...states[k],
    eta: states[k].eta - (isOpen ? excess : 0),
  });
  return [child(0), child(1), child(2), child(3)];
}

export function correct(
  cell: GlobeSample,
  p: GlobeParameters,
  change: readonly number[],
): { state: GlobeWater; applied: number[] } {
  const pairs = PAIRS.map((pair) => correctPair(pairOf(cell, pair), p, change));
  return { state: joined(pairs.map(({ state }) => state)), applied: pairs[0].applied };
}
