/** Warns when part of a source lies outside the domain. */
import type { Box, Domain } from '../../../amr/index.js';
import type { Deformation } from '../../grids/grid.js';
import { holds } from '../../grids/layered.js';
import { isOpenSide } from '../sides/open.js';

/** Less is the far tail of the displacement, which every fault has. */
const NOTABLE_SHARE = 0.02;

/** A wall may be a plane of symmetry, and what lies beyond a periodic side comes in at the other. */
function openExtent(domain: Domain): Box {
  const { x, y } = domain;
  const isOpen = (side: number): boolean => isOpenSide(domain, side);
  return {
    x: [isOpen(0) ? x[0] : -Infinity, isOpen(1) ? x[1] : Infinity],
    y: [isOpen(2) ? y[0] : -Infinity, isOpen(3) ? y[1] : Infinity],
  };
}

export function cutSourceWarnings(sources: Deformation[], domain: Domain): string[] {
  const kept = openExtent(domain);
  let [inside, all] = [0, 0];
  sources.forEach(({ columns, x0, y0, dx, dy, snapshots }, index) => {
    // A source that meets the domain twice, a whole turn apart, is listed twice.
    const isCopy = snapshots === sources[index - 1]?.snapshots;
    for (let k = 0; k < snapshots[0].length; k++) {
      let most = 0;
      for (const snapshot of snapshots) most = Math.max(most, snapshot[k] ** 2);
      if (!isCopy) all += most * dx * dy;
      if (holds(kept, x0 + (k % columns) * dx, y0 + Math.floor(k / columns) * dy))
        inside += most * dx * dy;
    }
  });
  const lost = 1 - inside / all;
  if (!(lost > NOTABLE_SHARE)) return [];
  return [
    `The domain cuts the source: ${Math.round(100 * lost)} % of its energy lies outside, and makes no wave here. Widen the domain.`,
  ];
}
