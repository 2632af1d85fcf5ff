import type { Patch } from '../../amr/index.js';

/** The integral over a patch of a value, which is given for each cell's index. */
export function integralOver(patch: Patch, density: (cell: number) => number): number {
  const { stride, isMapped } = patch;
  let total = 0;
  for (let j = 0; j < patch.rows; j++) {
    let sum = 0;
    for (let i = 0; i < patch.columns; i++)
      sum += density(j * stride + i) * (isMapped ? patch.area(i, j) : 1);
    total += isMapped ? sum : sum * patch.area(0, j);
  }
  return total;
}
