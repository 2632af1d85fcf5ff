/** How much memory a mesh will take, before any of it is allocated. */
import {
  boxesOverlap,
  boxIntersection,
  childOf,
  LevelLimits,
  slotBytes,
  type Box,
  type Geometry,
  type Layout,
  type Quadrant,
} from '../../amr/index.js';
import { MEMORY_BYTES } from '../../workers/threads/memory.js';
import { InputError } from '../errors.js';
import { isFinerThanMesh, regionsOver } from '../model/settings.js';
import { brief } from '../show.js';
import type { Plan } from './plan.js';

export interface MemoryEstimate {
  /** Patches that the case is sure to need at some time, and that it could need at the most. */
  leastPatches: number;
  mostPatches: number;
  bytesPerPatch: number;
}

/** The most quadrants that are split on one level. */
const SEARCH_BUDGET = 5000;

/** Specks just inside the south-west and the north-east corner. */
function cornersOf({ x, y }: Box): Box[] {
  const at = ([low, high]: Box['x'], share: number): Box['x'] => [
    low + share * (high - low),
    low + (share + 0.001) * (high - low),
  ];
  return [0.01, 0.99].map((share) => ({ x: at(x, share), y: at(y, share) }));
}

/** Counts leaves without making them: breadth first, and by area once the budget is spent. */
function countPatches(geometry: Geometry, levelIn: (box: Box) => number): number {
  const boxOf = (quadrant: Quadrant): Box => geometry.boundsOf(quadrant);
  let open = Array.from({ length: geometry.connectivity.blocks }, (_, block) => ({
    block,
    level: 0,
    x: 0,
    y: 0,
  }));
  let count = 0;
  while (open.length > 0) {
    const split = open.filter((quadrant) => levelIn(boxOf(quadrant)) > quadrant.level);
    count += open.length - split.length;
    if (split.length > SEARCH_BUDGET) {
      // Only a level that holds at opposite corners counts, or one harbour would count as a sea.
      return split.reduce((sum, quadrant) => {
        const level = Math.min(...cornersOf(boxOf(quadrant)).map(levelIn));
        return sum + 4 ** Math.max(level - quadrant.level, 1);
      }, count);
    }
    open = split.flatMap((quadrant) => [0, 1, 2, 3].map((c) => childOf(quadrant, c)));
  }
  return count;
}

export function estimateMemory(
  plan: Pick<Plan, 'levels' | 'maxima' | 'marks' | 'end'>,
  geometry: Geometry,
  layout: Layout,
  withMost = false,
): MemoryEstimate {
  const grids = plan.maxima
    .filter((grid) => isFinerThanMesh(grid, plan.levels))
    .flatMap((grid) => regionsOver(grid, geometry));
  const rules = { ...plan.levels, regions: [...plan.levels.regions, ...grids] };
  const starts = [...new Set([0, ...rules.regions.map(({ from }) => from)])].filter(
    (time) => time < plan.end,
  );
  const most = (level: (limits: LevelLimits, box: Box, time: number) => number): number =>
    Math.max(
      ...starts.map((time) => {
        const limits = new LevelLimits(rules, time);
        return countPatches(geometry, (box) => level(limits, box, time));
      }),
    );
  const ceilingOfMarks = (limits: LevelLimits, box: Box, time: number): number => {
    const marks = plan.marks.filter(({ from, until }) => from <= time && time <= until);
    const mark = marks
      .map(({ boxes }) => boxes.find((other) => boxesOverlap(other, box)))
      .find(Boolean);
    return mark ? limits.ceiling(boxIntersection(mark, box)) : 0;
  };
  return {
    leastPatches: most((limits, box, time) =>
      Math.max(limits.floor(box), ceilingOfMarks(limits, box, time)),
    ),
    mostPatches: withMost ? most((limits, box) => limits.ceiling(box)) : NaN,
    bytesPerPatch: slotBytes(layout),
  };
}

export function refuseOversizedMesh(
  { leastPatches, bytesPerPatch }: MemoryEstimate,
  ranks: number,
): void {
  const bytes = leastPatches * bytesPerPatch;
  if (bytes <= ranks * MEMORY_BYTES) return;
  throw new InputError(
    `the mesh needs at least ${brief(leastPatches, 3)} patches and ${brief(bytes / 2 ** 30, 3)} GiB, and the limit is ${MEMORY_BYTES / 2 ** 30} GiB a process`,
    { key: 'refine' },
    'Lower the levels, use fewer blocks, shrink the regions and the maxima grids, or use more MPI ranks.',
  );
}
