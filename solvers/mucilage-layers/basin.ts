/** The paper's basin (§3): its circulation, and where the weed starts. Ordinary code. */
import type { Fields, Place } from '../toolkit.js';
import { nameOf, upTo, type MucilageParameters } from './model.js';

/** Eq. 13. The weed fills the top two fifths of the depth, or all of a lone layer. */
const WEED = { x: [28, 32], y: [16, 20], height: [0.6, 1] };

/** Eq. 12. Each component is linear across its face, so these means have no divergence. */
export function velocitiesAt(place: Place, p: MucilageParameters, layers: number): Fields {
  const { x: length, y: width, z: depth = 0 } = p.basin;
  const { horizontal, vertical = 0 } = p.circulation;
  const { x: west, y: south } = place.corners[0];
  const [x, y] = [place.x - length / 2, place.y - width / 2];
  const velocities: Fields = {};
  for (const k of upTo(layers)) {
    const [z, top] = [((k + 0.5) / layers - 0.5) * depth, ((k + 1) / layers) * depth];
    velocities[nameOf('u', k, layers)] = west * (west - length) * (horizontal * y + vertical * z);
    velocities[nameOf('v', k, layers)] = -horizontal * south * (south - width) * x;
    if (k < layers - 1) velocities[nameOf('w', k, layers)] = -vertical * top * (top - depth) * x;
  }
  return velocities;
}

const shareWithin = (from: number, to: number, [low, high]: number[]): number =>
  Math.max(Math.min(to, high) - Math.max(from, low), 0) / (to - from);

export function startAt({ corners: [first, , , last] }: Place, layers: number): Fields {
  const cover = shareWithin(first.x, last.x, WEED.x) * shareWithin(first.y, last.y, WEED.y);
  const state: Fields = {};
  for (const k of upTo(layers)) {
    const fill = layers === 1 ? 1 : shareWithin(k / layers, (k + 1) / layers, WEED.height);
    state[nameOf('weed', k, layers)] = cover * fill;
    state[nameOf('nutrient', k, layers)] = 1;
  }
  return state;
}
