import type { Callback } from '../../amr/index.js';
import { markedBoxes, type Mark } from '../model/settings.js';

/** Refines each marked area while its mark holds. */
export const markedAreas = (marks: readonly Mark[]): Callback => ({
  nextTime: (time) => Math.min(...marks.map(({ from }) => (from > time ? from : Infinity))),
  refinement: ({ mesh }) => ({ taggedAreas: markedBoxes(marks, mesh) }),
});
