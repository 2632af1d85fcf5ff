/** `summary.json`, which `run` also returns. docs/outputs.md explains each entry. */
import { PHASES, type Phase } from '../../amr/jobs.js';
import type { Balance } from '../../amr/ledger.js';
import type { Backend } from '../../workers/compiler/compiled.js';
import type { Traffic } from '../../workers/mpi-peers.js';
import type { RunResult } from '../model/messages.js';
import type { Plan, WaterPlan } from '../plan/plan.js';
import { finalDisplacementAt } from '../surface/displacement.js';
import type { GaugeSummary } from './gauge-files.js';
import type { MaximaSummary } from './maxima-files.js';

/** Raised when a stored output folder would need migrating. */
export const OUTPUT_FORMAT = 1;

export interface VolumeSummary {
  displaced: number;
  /** Departures from the volume at rest. */
  initial: number;
  final: number;
  boundary: number;
  source: number;
  regridding: number;
  refluxing: number;
  drying: number;
  unexplained: number;
}

export interface LevelSummary {
  level: number;
  steps: number;
  cellUpdates: number;
  /** The shortest step that the level's waves allowed, when and where; null if it had no waves. */
  limit: { step: number; time: number; x: number; y: number } | null;
}

export interface Summary {
  format: number;
  name: string;
  status: 'done';
  endTime: number;
  /** The time of the checkpoint that it went on from. Wall times count only this last stretch. */
  resumedFrom: number | null;
  wallSeconds: number;
  threads: number;
  ranks: number;
  /** With several ranks, what the first of them sent. */
  traffic?: Traffic;
  backend: Backend;
  maxLevel: number;
  cellUpdates: number;
  cellsSkipped: number;
  checksum: string;
  phases: Record<Phase, number>;
  /** The busiest thread's time in the solver, over the mean of all threads'. */
  imbalance: number;
  mesh: { regrids: number; mostPatches: number; bytes: number };
  levels: LevelSummary[];
  timeStep: {
    retaken: number;
    /** How often a cell's speed was cut back. */
    speedsCapped: number;
    /** The shortest of the levels' limits. */
    limitedBy: (NonNullable<LevelSummary['limit']> & { level: number }) | null;
  };
  volume: VolumeSummary;
  /** The ledger of each conserved field. For water, `volume` says more. */
  conserved: Record<string, Omit<VolumeSummary, 'displaced' | 'drying'>>;
  /** For each elliptic equation, how often it was solved, and in how many multigrid cycles. */
  solves?: { name: string; solves: number; cycles: number; mostCycles: number }[];
  source: { mw?: number; maxUplift: number; minUplift: number };
  gauges: Record<string, GaugeSummary>;
  maxima: Record<string, MaximaSummary>;
  warnings: string[];
}

export function summariseSource(water?: WaterPlan): Summary['source'] {
  const sources = water?.sources ?? [];
  let [minUplift, maxUplift] = sources.length > 0 ? [Infinity, -Infinity] : [0, 0];
  for (const { columns, x0, y0, dx, dy, snapshots } of sources) {
    snapshots[snapshots.length - 1].forEach((own, k) => {
      const [x, y] = [x0 + (k % columns) * dx, y0 + Math.floor(k / columns) * dy];
      const uplift = sources.length > 1 ? finalDisplacementAt(sources, x, y) : own;
      minUplift = Math.min(minUplift, uplift);
      maxUplift = Math.max(maxUplift, uplift);
    });
  }
  const magnitude = water?.magnitude === undefined ? {} : { mw: water.magnitude };
  return { ...magnitude, maxUplift, minUplift };
}

const NO_BALANCE = { initial: 0, final: 0, boundary: 0, source: 0, regridding: 0, refluxing: 0 };

function unexplained(
  { initial, final, boundary, source, regridding, refluxing }: Balance,
  made: number,
): number {
  return final - initial - (boundary + source + regridding + refluxing + made);
}

export function summariseVolume({ balances, tallies, displaced }: RunResult): VolumeSummary {
  const [balance = NO_BALANCE] = Object.values(balances);
  const drying = tallies.drying ?? 0;
  return { displaced, ...balance, drying, unexplained: unexplained(balance, drying) };
}

/** The water that drying makes is a source of the first field. */
export function summariseConserved({ balances, tallies }: RunResult): Summary['conserved'] {
  return Object.fromEntries(
    Object.entries(balances).map(([name, given], k) => {
      const balance = { ...given, source: given.source + (k === 0 ? (tallies.drying ?? 0) : 0) };
      return [name, { ...balance, unexplained: unexplained(balance, 0) }];
    }),
  );
}

export function summariseSteps(
  result: RunResult,
  { domain }: Plan,
): Pick<Summary, 'cellUpdates' | 'cellsSkipped' | 'levels' | 'timeStep'> {
  const cells = domain.patch ** 2;
  const levels = result.levels.flatMap((record, level): LevelSummary[] => {
    if (!record) return [];
    const found = result.stepLimits[level];
    const limit = found ? { step: found.step, time: found.time, x: found.x, y: found.y } : null;
    return [{ level, steps: record.steps, cellUpdates: cells * record.patchesAdvanced, limit }];
  });
  const limits = levels.flatMap(({ level, limit }) => (limit ? [{ ...limit, level }] : []));
  return {
    cellUpdates: levels.reduce((sum, { cellUpdates }) => sum + cellUpdates, 0),
    cellsSkipped:
      cells * result.levels.reduce((sum, record) => sum + (record?.patchesSkipped ?? 0), 0),
    levels,
    timeStep: {
      retaken: result.retakes,
      speedsCapped: result.tallies.speedsCapped ?? 0,
      limitedBy: limits.sort((a, b) => a.step - b.step)[0] ?? null,
    },
  };
}

/** Means over the threads, which add up to the wall time. All times are in milliseconds. */
export function summariseTimes(
  { firstStepAt, lastStepAt }: RunResult,
  byThread: number[][],
  startedAt: number,
  endedAt: number,
): Pick<Summary, 'wallSeconds' | 'phases' | 'imbalance'> {
  const mean = (phase: Phase): number =>
    byThread.reduce((sum, times) => sum + times[PHASES.indexOf(phase)], 0) / byThread.length;
  const [advance, ghosts, regrid, output, other] = (
    ['advance', 'ghosts', 'regrid', 'output', 'other'] as const
  ).map(mean);
  // A thread that had no work for a while was waiting, whether or not it knew.
  const wait =
    byThread.length > 1
      ? Math.max(lastStepAt - firstStepAt - (advance + ghosts + regrid + output + other), 0)
      : 0;
  const phases = {
    setup: firstStepAt - startedAt,
    advance,
    ghosts,
    regrid,
    output: output + endedAt - lastStepAt,
    wait,
    other,
  };
  const busiest = Math.max(...byThread.map((times) => times[PHASES.indexOf('advance')]));
  return {
    wallSeconds: (endedAt - startedAt) / 1000,
    phases: Object.fromEntries(
      PHASES.map((phase) => [phase, phases[phase] / 1000]),
    ) as Summary['phases'],
    imbalance: advance > 0 ? busiest / advance : 1,
  };
}
