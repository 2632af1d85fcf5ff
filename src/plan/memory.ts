/** How much memory a mesh will take, before any of it is allocated. */
import {
  boxContains,
  boxesOverlap,
  boxIntersection,
  childOf,
  grownBox,
  LevelLimits,
  slotBytes,
  type Box,
  type Domain,
  type Geometry,
  type Layout,
  type LevelRules,
  type Quadrant,
} from '../../amr/index.js';
import { MEMORY_BYTES } from '../../workers/threads/memory.js';
import { InputError } from '../errors.js';
import { withFineGrids } from '../model/settings.js';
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

const rootsOf = ({ connectivity }: Geometry): Quadrant[] =>
  Array.from({ length: connectivity.blocks }, (_, block) => ({ block, level: 0, x: 0, y: 0 }));

/** Counts leaves without making them: breadth first, and by area once the budget is spent. */
function countPatches(geometry: Geometry, levelIn: (box: Box) => number): number {
  const boxOf = (quadrant: Quadrant): Box => geometry.boundsOf(quadrant);
  let open = rootsOf(geometry);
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

/** A box and its images beyond periodic sides. */
function imagesOf(box: Box, { x, y, boundaries }: Domain): Box[] {
  const shifts = ([low, high]: Box['x'], side: number): number[] =>
    boundaries[side] === 'periodic' ? [0, low - high, high - low] : [0];
  return shifts(x, 0).flatMap((byX) =>
    shifts(y, 2).map((byY): Box => ({
      x: [box.x[0] + byX, box.x[1] + byX],
      y: [box.y[0] + byY, box.y[1] + byY],
    })),
  );
}

/**
 * No mesh has more leaves. The 2:1 balance splits a quadrant if a level two finer lies within its own
 * width. A mesh coarsens by only one level at a regrid, so all regions count as if they held at once.
 */
function mostPatches(rules: LevelRules, geometry: Geometry): number {
  const regions = rules.regions.map((region) => ({
    ...region,
    from: 0,
    until: Infinity,
    raisesOnly: region.raisesOnly || region.from > 0 || region.until < Infinity,
  }));
  const limits = new LevelLimits({ ...rules, regions }, 0);
  // The bounds of a mapped quadrant say less exactly how far its neighbours reach.
  const widths = geometry.mapping ? 1.5 : 1;
  let [open, count] = [rootsOf(geometry), 0];
  while (open.length > 0) {
    const isOverBudget = open.length > 4 * SEARCH_BUDGET;
    open = open.flatMap((quadrant) => {
      const box = geometry.boundsOf(quadrant);
      const around = grownBox(box, widths * (box.x[1] - box.x[0]), widths * (box.y[1] - box.y[0]));
      const inside = imagesOf(around, geometry.domain).filter((image) =>
        boxesOverlap(image, geometry.domain),
      );
      const near = Math.max(
        ...inside.map((image) => limits.ceiling(boxIntersection(image, geometry.domain))),
      );
      const isSplit = limits.ceiling(box) > quadrant.level || near > quadrant.level + 1;
      const isEven =
        rules.maxLevel === near
          ? cornersOf(box).every((corner) => limits.ceiling(corner) === near)
          : regions.some(
              (region) => region.maxLevel === near && !region.outline && boxContains(region, box),
            );
      if (isSplit && !isOverBudget && !isEven) return [0, 1, 2, 3].map((c) => childOf(quadrant, c));
      count += isSplit ? 4 ** (near - quadrant.level) : 1;
      return [];
    });
  }
  return count;
}

export function estimateMemory(
  plan: Pick<Plan, 'levels' | 'maxima' | 'marks' | 'end'>,
  geometry: Geometry,
  layout: Layout,
  withMost = false,
): MemoryEstimate {
  const rules = withFineGrids(plan, geometry);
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
    mostPatches: withMost ? mostPatches(rules, geometry) : NaN,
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
