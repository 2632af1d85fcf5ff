import type { Domain } from '../../../amr/index.js';

/** Whether water may leave the domain by a side. */
export const isOpenSide = ({ shape, boundaries }: Domain, side: number): boolean =>
  !shape && boundaries[side] !== 'wall' && boundaries[side] !== 'periodic';
