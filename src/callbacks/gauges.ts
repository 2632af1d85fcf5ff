/** Gauges: whichever thread steps a gauge's patch writes its row, and the leader gathers the rows. */
import {
  gatherLists,
  type Callback,
  type Communicator,
  type Geometry,
  type Layout,
  type Patch,
  type PatchObserver,
  type Simulation,
} from '../../amr/index.js';
import { sharedFloat64 } from '../grids/grid.js';
import type { GaugePlan } from '../model/settings.js';
import type { Variables } from '../model/variables.js';
import type { OutputChannel } from './channel.js';

export interface GaugeBoard {
  /** A row is the time, the level, the fields and the auxiliary fields. */
  width: number;
  /** Each gauge's latest row. */
  rows: Float64Array;
  /** A patch's `observed` is 1 + its first gauge; this links each gauge to the next likewise. */
  next: Int32Array;
}

type GaugeRows = [gauge: number, values: Float64Array][];

export function createGaugeBoard(gauges: number, { fields, auxiliary }: Layout): GaugeBoard {
  const width = 2 + fields.length + auxiliary.length;
  return {
    width,
    rows: sharedFloat64(gauges * width),
    next: new Int32Array(new SharedArrayBuffer(4 * gauges)),
  };
}

/** Every rank's rows, in order of time. A gauge may have changed rank since they were last joined. */
function joinRows(communicator: Communicator, own: GaugeRows, width: number): GaugeRows {
  if (communicator.size === 1) return own;
  const all = gatherLists(
    communicator,
    Float64Array.from(own.flatMap(([gauge, values]) => [gauge, values.length, ...values])),
  );
  const byGauge = new Map<number, Float64Array[]>();
  for (let at = 0; at < all.length; at += 2 + all[at + 1]) {
    const list = byGauge.get(all[at]) ?? [];
    for (let row = at + 2; row < at + 2 + all[at + 1]; row += width)
      list.push(all.subarray(row, row + width));
    byGauge.set(all[at], list);
  }
  const inOrder = (list: Float64Array[]): Float64Array =>
    Float64Array.from(list.sort((a, b) => a[0] - b[0]).flatMap((row) => [...row]));
  return [...byGauge].map(([gauge, list]) => [gauge, inOrder(list)]);
}

export class GaugeRecorder implements Callback {
  private byLevel: number[][] = [];
  private slots: number[] = [];
  private gathered = new Map<number, number[]>();

  constructor(
    private readonly board: GaugeBoard,
    private readonly gauges: readonly GaugePlan[],
    private readonly variables: Variables,
    private readonly geometry: Geometry,
    private readonly fields: number,
    private readonly channel: OutputChannel,
  ) {}

  readonly atPatch: PatchObserver = (patch, time) => {
    const { width, rows, next } = this.board;
    for (let gauge = patch.observed - 1; gauge >= 0; gauge = next[gauge] - 1) {
      rows[gauge * width] = time;
      rows[gauge * width + 1] = patch.level;
      this.sample(patch, this.gauges[gauge], rows.subarray(gauge * width + 2, (gauge + 1) * width));
    }
  };

  afterRegrid({ mesh }: Simulation): void {
    for (const slot of this.slots) mesh.setObserved(slot, 0);
    this.slots = this.gauges.map(({ x, y }) => mesh.locate(x, y));
    this.byLevel = [];
    this.slots.forEach((slot, gauge) => {
      this.board.next[gauge] = mesh.setObserved(slot, gauge + 1);
      (this.byLevel[mesh.levelOf(slot)] ??= []).push(gauge);
    });
  }

  afterStep({ mesh }: Simulation, level: number): void {
    const { width, rows } = this.board;
    for (const gauge of this.byLevel[level] ?? []) {
      if (!mesh.owns(this.slots[gauge])) continue;
      let values = this.gathered.get(gauge);
      if (!values) this.gathered.set(gauge, (values = []));
      for (let k = 0; k < width; k++) values.push(rows[gauge * width + k]);
    }
  }

  atEnd(simulation: Simulation): void {
    this.byLevel.forEach((_, level) => this.afterStep(simulation, level));
  }

  flush({ mesh }: Simulation): void {
    const own: GaugeRows = [...this.gathered].map(([gauge, values]) => [
      gauge,
      Float64Array.from(values),
    ]);
    this.gathered = new Map();
    this.channel.post({ kind: 'gauges', rows: joinRows(mesh.communicator, own, this.board.width) });
  }

  /** Bilinear between the four nearest centres. If any is masked, the point's own cell serves. */
  private sample(patch: Patch, { x, y }: GaugePlan, into: Float64Array): void {
    const { words, stride, plane, state, aux } = patch;
    const [column, row] = this.geometry.indexOf(patch.level, x, y);
    const [u, v] = [column - patch.column, row - patch.row];
    const [i, j] = [Math.floor(u - 0.5), Math.floor(v - 0.5)];
    const [east, north] = [u - 0.5 - i, v - 0.5 - j];
    const inside = (at: number): number => Math.min(Math.max(Math.floor(at), 0), patch.columns - 1);
    const [first, own] = [j * stride + i, inside(v) * stride + inside(u)];
    const cells = [0, 1, stride, stride + 1].map((to) => first + to);
    const share = cells.some((cell) => this.variables.isMaskedIn(patch, cell))
      ? 0
      : (this.variables.interpolatedShare?.(patch, cells) ?? 1);
    const along = (at: number): number => words[at] + east * (words[at + 1] - words[at]);
    for (let k = 0; k < into.length; k++) {
      const at = k < this.fields ? state + k * plane : aux + (k - this.fields) * plane;
      const south = along(at + first);
      const between = south + north * (along(at + first + stride) - south);
      const alone = words[at + own];
      into[k] = share === 1 ? between : share === 0 ? alone : alone + share * (between - alone);
    }
  }
}
