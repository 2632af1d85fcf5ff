/** Walks the present forest and a wanted one together, and says which leaves come and go. */
import { childOf, type Quadrant } from '../forest/connectivity.js';
import type { Forest } from '../forest/forest.js';
import type { Storage } from '../patch/storage.js';

export interface Reshaping {
  /** The new forest, as `Storage.nodes` holds it, and its leaves in Morton order. */
  nodes: number[];
  leaves: number[];
  born: number[];
  retired: number[];
  /** Old leaves that are split, and new ones that are merged; `Storage.family` has their children. */
  split: number[];
  merged: number[];
}

/**
 * No wanted leaf may lie more than a level above a present one. `atOnce` splits a leaf as often as
 * is wanted, and otherwise once. `allocate` makes a slot for a quadrant, in the place of an old leaf.
 */
export function planReshaping(
  storage: Storage,
  old: readonly number[],
  target: Forest,
  atOnce: boolean,
  allocate: (quadrant: Quadrant, replaces: number) => number,
): Reshaping {
  const wanted = target.firstChild;
  const { blocks } = target.connectivity;
  const nodes = new Array<number>(blocks).fill(0);
  const plan: Reshaping = { nodes, leaves: [], born: [], retired: [], split: [], merged: [] };

  const addLeaf = (node: number, slot: number): void => {
    nodes[node] = -1 - slot;
    plan.leaves.push(slot);
  };
  const addPatch = (node: number, quadrant: Quadrant, replaces: number): number => {
    const slot = allocate(quadrant, replaces);
    plan.born.push(slot);
    addLeaf(node, slot);
    return slot;
  };
  const addChildren = (node: number): number => (nodes[node] = nodes.push(0, 0, 0, 0) - 4);
  const grow = (node: number, want: number, quadrant: Quadrant, replaces: number): void => {
    if (wanted[want] < 0) return void addPatch(node, quadrant, replaces);
    const first = addChildren(node);
    for (let k = 0; k < 4; k++) grow(first + k, wanted[want] + k, childOf(quadrant, k), replaces);
  };
  const merge = (node: number, was: number): void => {
    const children = [0, 1, 2, 3].map((k) => -1 - old[old[was] + k]);
    const { block, level, x, y } = storage.quadrant(children[0]);
    const slot = addPatch(node, { block, level: level - 1, x: x >> 1, y: y >> 1 }, children[0]);
    storage.family.set(children, 4 * slot);
    plan.retired.push(...children);
    plan.merged.push(slot);
  };
  const split = (node: number, slot: number, want: number): void => {
    const quadrant = storage.quadrant(slot);
    plan.retired.push(slot);
    if (atOnce) return grow(node, want, quadrant, slot);
    const first = addChildren(node);
    for (let k = 0; k < 4; k++)
      storage.family[4 * slot + k] = addPatch(first + k, childOf(quadrant, k), slot);
    plan.split.push(slot);
  };
  const follow = (node: number, was: number, want: number): void => {
    if (old[was] < 0)
      return wanted[want] < 0 ? addLeaf(node, -1 - old[was]) : split(node, -1 - old[was], want);
    if (wanted[want] < 0) return merge(node, was);
    const first = addChildren(node);
    for (let k = 0; k < 4; k++) follow(first + k, old[was] + k, wanted[want] + k);
  };

  for (let block = 0; block < blocks; block++) {
    if (old.length === 0) grow(block, block, { block, level: 0, x: 0, y: 0 }, 0);
    else follow(block, block, block);
  }
  return plan;
}
