/** What the case asks of the mesh at each time, with the inundation grids that have been woken. */
import type { Wishes } from '../../amr/demand.js';
import { boxesOverlap, type Box, type Geometry } from '../../amr/geometry.js';
import type { Mesh } from '../../amr/mesh.js';
import { LevelLimits, nextRegionChange, type LevelRules, type Region } from '../../amr/regions.js';
import { copiesOf } from '../plan/date-line.js';
import type { Plan, TravelTimes } from '../plan/plan.js';
import { VISIT } from './messages.js';

/** A grid wakes at this share of the height that counts as an arrival. */
const WAKING_SHARE = 0.5;

function soonestFrom(box: Box, { cells, seconds }: TravelTimes, geometry: Geometry): number {
  const { column, row, columns, rows } = geometry.cellsCovering(box, cells.level);
  let soonest = Infinity;
  for (let j = row; j < row + rows; j++) {
    for (let i = column; i < column + columns; i++)
      soonest = Math.min(soonest, seconds[j * cells.columns + i]);
  }
  return soonest;
}

export class Wisher {
  readonly steppedDownAt: (number | undefined)[];
  private readonly regions: Region[];
  private readonly rules: LevelRules;

  constructor(
    private readonly plan: Plan,
    private readonly mesh: Mesh,
  ) {
    this.steppedDownAt = plan.maxima.map(() => undefined);
    this.regions = [...plan.levels.regions];
    this.rules = { ...plan.levels, regions: this.regions };
  }

  /** `actedUpTo` is the time up to which the sources have acted. */
  wishesAt(time: number, actedUpTo: number): Wishes {
    const { plan, mesh } = this;
    const marked = plan.marked.flatMap(({ boxes, from, until }) =>
      from <= time && actedUpTo < until ? boxes : [],
    );
    plan.maxima.forEach(({ watched }, index) => {
      if (!watched || this.steppedDownAt[index] !== undefined) return;
      const copies = copiesOf(watched, mesh.geometry);
      const isMarked = marked.some((box) => copies.some((copy) => boxesOverlap(box, copy)));
      if (!isMarked && !this.seesWave(copies, index)) return;
      this.stepDown(index, time);
    });
    const { travelTimes } = plan;
    return {
      limits: new LevelLimits(this.rules, time),
      marked,
      travel: plan.buffer,
      heeds:
        travelTimes && ((box) => time + soonestFrom(box, travelTimes, mesh.geometry) <= plan.end),
    };
  }

  /** Demands a grid's own level over all of it from now on. */
  stepDown(grid: number, time: number): void {
    const { cells } = this.plan.maxima[grid];
    const levels = { minLevel: cells.level, maxLevel: cells.level };
    this.steppedDownAt[grid] = time;
    const { geometry } = this.mesh;
    for (const box of copiesOf(geometry.boxOf(cells), geometry))
      this.regions.push({ ...box, ...levels, from: 0, until: Infinity, raisesOnly: true });
  }

  /** The next time at which the wishes change by the clock. */
  nextChange(time: number): number {
    const starts = this.plan.marked.map(({ from }) => from).filter((from) => from > time);
    return Math.min(nextRegionChange(this.rules, time), ...starts);
  }

  private seesWave(watched: Box[], grid: number): boolean {
    const { mesh, plan } = this;
    if (mesh.leaves.length === 0 || !plan.water) return false;
    const { arrivalHeight, refine } = plan.water.parameters;
    const threshold = WAKING_SHARE * Math.min(arrivalHeight, refine.waveHeight ?? Infinity);
    const slots = [...new Set(watched.flatMap((box) => mesh.leavesIn(box)))];
    mesh.visit(VISIT.watch, slots, grid, 'ask');
    return slots.some((slot) => mesh.answer(slot) > threshold);
  }
}
