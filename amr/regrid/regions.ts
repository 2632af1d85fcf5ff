/** Which levels are allowed, and which are required, where and when. */
import { boxContains, boxesOverlap, type Box } from '../geometry/box.js';
import { polygonContains, polygonOverlaps, type Polygon } from '../geometry/polygon.js';

export interface Region extends Box {
  /** With an outline, the box is its bounding box. */
  outline?: Polygon;
  minLevel: number;
  maxLevel: number;
  /** It holds from `from` up to, but not at, `until`. */
  from: number;
  until: number;
  /** It can only raise the limits that would hold without it. */
  raisesOnly?: boolean;
}

export interface LevelRules {
  minLevel: number;
  maxLevel: number;
  regions: readonly Region[];
}

/** How often a box is quartered to see whether several regions cover it between them. */
const COVER_DEPTH = 4;

function overlaps(region: Region, box: Box): boolean {
  return boxesOverlap(region, box) && (!region.outline || polygonOverlaps(region.outline, box));
}

function covered(box: Box, regions: readonly Region[], depth: number): boolean {
  const touching = regions.filter((region) => !region.raisesOnly && overlaps(region, box));
  const contains = (region: Region): boolean =>
    region.outline ? polygonContains(region.outline, box) : boxContains(region, box);
  if (touching.some(contains)) return true;
  if (touching.length < 2) return false;
  // What is left is a sliver along a seam.
  if (depth === 0) return true;
  const halves = ([from, to]: Box['x']): Box['x'][] => [
    [from, 0.5 * (from + to)],
    [0.5 * (from + to), to],
  ];
  return halves(box.x).every((x) =>
    halves(box.y).every((y) => covered({ x, y }, touching, depth - 1)),
  );
}

/** The rules at one time. Within a region its own limits hold; overlaps take the highest. */
export class LevelLimits {
  readonly regions: readonly Region[];
  private readonly canLower: boolean;

  constructor(
    readonly rules: LevelRules,
    time: number,
  ) {
    this.regions = rules.regions.filter(({ from, until }) => from <= time && time < until);
    this.canLower = this.regions.some(
      (region) =>
        !region.raisesOnly &&
        (region.minLevel < rules.minLevel || region.maxLevel < rules.maxLevel),
    );
  }

  /** The highest level that any part of the box must have. */
  floor(box: Box): number {
    return this.highest(box, 'minLevel');
  }

  /** The highest level that any part of the box may have. */
  ceiling(box: Box): number {
    return this.highest(box, 'maxLevel');
  }

  private highest(box: Box, limit: 'minLevel' | 'maxLevel'): number {
    let level = 0;
    for (const region of this.regions) {
      if (region[limit] > level && overlaps(region, box)) level = region[limit];
    }
    const outside = this.rules[limit];
    if (level >= outside) return level;
    return this.canLower && covered(box, this.regions, COVER_DEPTH) ? level : outside;
  }
}

/** The next time after `time` at which a region starts or ends. */
export function nextRegionChange({ regions }: LevelRules, time: number): number {
  let next = Infinity;
  for (const { from, until } of regions) {
    if (from > time) next = Math.min(next, from);
    if (until > time) next = Math.min(next, until);
  }
  return next;
}
