/** Gauges: whichever thread steps a gauge's patch writes its row, and the leader gathers them. */
import type { Geometry } from '../../amr/geometry.js';
import type { Mesh } from '../../amr/mesh.js';
import type { Patch } from '../../amr/problem.js';
import { sharedFloat64 } from '../formats/grid.js';
import type { Model } from '../model/model.js';
import type { GaugePlan } from '../plan/plan.js';

export interface GaugeBoard {
  /** A row is the time, the level, and then the model's values. */
  width: number;
  /** Each gauge's latest row. */
  rows: Float64Array;
  /** A patch's `observed` is 1 + its first gauge; this links each gauge to the next likewise. */
  next: Int32Array;
}

export function createGaugeBoard(gauges: number, values: number): GaugeBoard {
  const width = 2 + values;
  return {
    width,
    rows: sharedFloat64(gauges * width),
    next: new Int32Array(new SharedArrayBuffer(4 * gauges)),
  };
}

export function sampleGauges(
  { width, rows, next }: GaugeBoard,
  gauges: readonly GaugePlan[],
  model: Model,
  geometry: Geometry,
  patch: Patch,
  time: number,
): void {
  const { level } = patch;
  for (let gauge = patch.observed - 1; gauge >= 0; gauge = next[gauge] - 1) {
    const [column, row] = geometry.indexOf(level, gauges[gauge].x, gauges[gauge].y);
    const [u, v] = [column - patch.column, row - patch.row];
    rows[gauge * width] = time;
    rows[gauge * width + 1] = level;
    model.sampleGauge(
      patch,
      u,
      v,
      rows.subarray(gauge * width + 2, (gauge + 1) * width),
      gauges[gauge],
    );
  }
}

export class GaugeCollector {
  private byLevel: number[][] = [];
  private slots: number[] = [];
  private gathered = new Map<number, number[]>();

  constructor(
    private readonly board: GaugeBoard,
    private readonly gauges: readonly GaugePlan[],
    private readonly mesh: Mesh,
  ) {}

  /** Finds each gauge's leaf. */
  place(): void {
    const { observed, level } = this.mesh.storage;
    for (const slot of this.slots) observed[slot] = 0;
    this.slots = this.gauges.map(({ x, y }) => this.mesh.leafAt(x, y));
    this.byLevel = [];
    this.slots.forEach((slot, gauge) => {
      this.board.next[gauge] = observed[slot];
      observed[slot] = gauge + 1;
      (this.byLevel[level[slot]] ??= []).push(gauge);
    });
  }

  collect(level: number): void {
    const { width, rows } = this.board;
    for (const gauge of this.byLevel[level] ?? []) {
      if (!this.mesh.distribution.owns(this.slots[gauge])) continue;
      let values = this.gathered.get(gauge);
      if (!values) this.gathered.set(gauge, (values = []));
      for (let k = 0; k < width; k++) values.push(rows[gauge * width + k]);
    }
  }

  collectAll(): void {
    this.byLevel.forEach((_, level) => this.collect(level));
  }

  /** The rows gathered since the last call. */
  drain(): [gauge: number, values: Float64Array][] {
    const { gathered } = this;
    this.gathered = new Map();
    return [...gathered].map(([gauge, values]) => [gauge, Float64Array.from(values)]);
  }
}
