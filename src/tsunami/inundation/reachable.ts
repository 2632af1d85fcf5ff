/** Refines only the waves that can reach a gauge or a maxima grid before the end. */
import type { Box, Callback, Geometry } from '../../../amr/index.js';
import type { TravelTimes } from '../data.js';

function soonestFrom(box: Box, { cells, seconds }: TravelTimes, geometry: Geometry): number {
  const { column, row, columns, rows } = geometry.cellsCovering(box, cells.level);
  let soonest = Infinity;
  for (let j = row; j < row + rows; j++) {
    for (let i = column; i < column + columns; i++)
      soonest = Math.min(soonest, seconds[j * cells.columns + i]);
  }
  return soonest;
}

export function onlyReachable(travelTimes: TravelTimes, end: number): Callback {
  return {
    refinement: ({ mesh: { time, geometry } }) => ({
      countsTagsIn: (box) => time + soonestFrom(box, travelTimes, geometry) <= end,
    }),
  };
}
