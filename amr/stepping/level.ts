/** One level's leaves, in the lists that its steps go through. */
import type { Distribution } from '../parallel/distribution.js';
import type { Geometry } from '../geometry/geometry.js';
import type { Exchange } from '../parallel/halo.js';
import { needsReflux } from './registers.js';
import type { Storage } from '../patch/storage.js';

export interface Level {
  /** On all ranks, in Morton order. */
  slots: Int32Array;
  /** This rank's: those that other ranks wait for, and the rest. */
  rim: Int32Array;
  inner: Int32Array;
  /** This rank's whose flux through some side is replaced. */
  refluxed: Int32Array;
  /** With more than one rank. */
  afterStep?: Exchange;
  afterReflux?: Exchange;
}

export function listLevels(
  storage: Storage,
  geometry: Geometry,
  distribution: Distribution,
  leaves: Int32Array,
): Level[] {
  const counts: number[] = [];
  for (const slot of leaves) counts[storage.level[slot]] = (counts[storage.level[slot]] ?? 0) + 1;
  const byLevel = Array.from(counts, (count = 0) => new Int32Array(count));
  for (let k = leaves.length - 1; k >= 0; k--) {
    const level = storage.level[leaves[k]];
    byLevel[level][--counts[level]] = leaves[k];
  }
  const { rim } = distribution;
  return byLevel.map((slots, level) => {
    const own = distribution.owned(slots);
    const isRefluxed = (slot: number): boolean => needsReflux(storage, geometry.domain, slot);
    const refluxed =
      level + 1 < byLevel.length || geometry.mapping
        ? new Int32Array(Array.from(own).filter(isRefluxed))
        : new Int32Array(0);
    if (!distribution.isShared) return { slots, rim: new Int32Array(0), inner: own, refluxed };
    const isHere = (slot: number): boolean => storage.level[slot] === level;
    return {
      slots,
      rim: own.filter((slot) => rim.has(slot)),
      inner: own.filter((slot) => !rim.has(slot)),
      refluxed,
      afterStep: distribution.exchangeOf(isHere, true),
      afterReflux: distribution.exchangeOf((slot) => isHere(slot) && isRefluxed(slot), false),
    };
  });
}
