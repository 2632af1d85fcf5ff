import { SIDES, type Domain } from '../../../amr/index.js';

/** No growth has been seen sooner, in seconds. */
const STABLE_FOR = 86_400;

/** Whether water may leave the domain by a side. */
export const isOpenSide = ({ shape, boundaries }: Domain, side: number): boolean =>
  !shape && boundaries[side] !== 'wall' && boundaries[side] !== 'periodic';

/** For a run with the fourth-order scheme. */
export function slowGrowthWarnings(domain: Domain, end: number): string[] {
  if (end <= STABLE_FOR || !SIDES.some((_, side) => isOpenSide(domain, side))) return [];
  return [
    'With open sides, the fourth-order scheme can let small false waves grow after the first day. Compare late records with those of `physics.scheme: classic`.',
  ];
}
