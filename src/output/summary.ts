/** `summary.json`, which `run` also returns. docs/outputs.md explains each entry. */
import { PHASES, type Balance, type Phase, type Solver } from '../../amr/index.js';
import type { Backend } from '../../workers/compiler/compiled.js';
import type { Traffic } from '../../workers/mpi/communicator.js';
import type { RunResult } from '../callbacks/messages.js';
import type { MaximaSummary, SourceSummary } from '../model/presentation.js';
import type { Plan } from '../plan/plan.js';
import type { GaugeSummary } from './gauge-files.js';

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
  /** The solver's own, summed over the run. */
  tallies: Record<string, number>;
  /** For each elliptic equation, how often it was solved, and in how many multigrid cycles. */
  solves?: {
    name: string;
    solves: number;
    cycles: number;
    mostCycles: number;
    worstError?: number;
  }[];
  source: SourceSummary;
  gauges: Record<string, GaugeSummary>;
  maxima: Record<string, MaximaSummary>;
  warnings: string[];
}

const NO_BALANCE = { initial: 0, final: 0, boundary: 0, source: 0, regridding: 0, refluxing: 0 };

function unexplained(
  { initial, final, boundary, source, regridding, refluxing }: Balance,
  made: number,
): number {
  return final - initial - (boundary + source + regridding + refluxing + made);
}

/** What the solver's `sourceTallies` say that its step made of a conserved field. */
function madeOf(
  field: string,
  tallies: Record<string, number>,
  { sourceTallies = {} }: Solver,
): number {
  const names = Object.keys(tallies).filter((name) => sourceTallies[name] === field);
  return names.reduce((sum, name) => sum + tallies[name], 0);
}

/** `volume` follows the first conserved field, and shows what its step made apart from other sources. */
export function summariseLedger(
  { balances, tallies, displaced = 0 }: RunResult,
  solver: Solver,
): Pick<Summary, 'volume' | 'conserved' | 'tallies'> {
  const [[first, balance] = ['', NO_BALANCE]] = Object.entries(balances);
  const drying = madeOf(first, tallies, solver);
  const conserved = Object.entries(balances).map(([name, given]) => {
    const whole = { ...given, source: given.source + madeOf(name, tallies, solver) };
    return [name, { ...whole, unexplained: unexplained(whole, 0) }];
  });
  return {
    volume: { displaced, ...balance, drying, unexplained: unexplained(balance, drying) },
    conserved: Object.fromEntries(conserved),
    tallies,
  };
}

export function summariseSteps(
  result: RunResult,
  { domain }: Plan,
  speedsCapped: number,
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
      speedsCapped,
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
