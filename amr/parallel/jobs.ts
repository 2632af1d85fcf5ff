/** The jobs that are done patch by patch, their arguments, and what shares them among threads. */
import type { Phase } from './stopwatch.js';

const STEP = {
  dt: 0,
  /** How far the step's start lies through the coarser level's step. */
  blend: 0,
  /** Whether it is the first step within the coarser level's. */
  isFirst: false,
  /** Whether it repeats a step that was too long. */
  isRetake: false,
  stage: 0,
  /** The state buffers that the stage reads and writes. */
  from: 0,
  to: 0,
};

const GRID = {
  /** The index of the elliptic equation. */
  solve: 0,
  /** Whether the sweeps cover the leaves of all levels at once, with no coarser grids. */
  isFlat: false,
  /** Whether the equation carries the sides' values across the whole domain. */
  isLongRange: false,
};

/** `from` and `to` are work planes. For the rest, see `relax` in multigrid/kernel-functions.ts. */
const SWEEP = { ...GRID, from: 0, to: 0, keep: 0, omega: 0, momentum: 0, colour: 0, history: 0 };

interface JobKind<Arguments = object> {
  /** The phase under which it is timed. */
  phase: Phase;
  /** An example of its arguments, which gives their names and types. */
  example: Arguments;
  /** Rough microseconds a patch, where that does not follow from the number of cells. */
  cost?: number;
  /** Whether it runs on the multigrid's nodes, and not on slots. */
  isOnNodes?: boolean;
}

const onPatches = <A = unknown>(phase: Phase, example = {} as A): JobKind<A> => ({
  phase,
  example,
});
const onNodes = <A = unknown>(example = {} as A): JobKind<A> => ({
  phase: 'advance',
  example,
  cost: 3,
  isOnNodes: true,
});

const KINDS = {
  step: onPatches('ghosts', STEP),
  reflux: { ...onPatches('ghosts'), cost: 1.5 },
  create: onPatches('setup'),
  split: onPatches('regrid'),
  merge: onPatches('regrid'),
  link: { ...onPatches('regrid'), cost: 0.3 },
  setAux: onPatches('regrid'),
  renewAuxiliary: onPatches('regrid'),
  tagAndMeasure: onPatches('regrid'),
  fillGhosts: onPatches('regrid'),
  settle: onPatches('regrid'),
  clearPeaks: onPatches('regrid'),
  setField: onPatches('regrid', { field: 0, value: 0 }),
  observe: onPatches('output'),
  checksum: onPatches('output'),
  task: onPatches('output', { index: 0, argument: 0 }),
  /** `blend` is for the patches of `level`, the coarsest of the solve. */
  assemble: onPatches('advance', { solve: 0, level: 0, blend: 0, dt: 0, isPoisson: false }),
  finish: onPatches('advance', { solve: 0, dt: 0 }),
  edgeFluxes: onNodes(),
  residual: onNodes(GRID),
  restrictEquation: onNodes(),
  restrictResidual: onNodes(),
  prolong: onNodes(),
  relax: onNodes(SWEEP),
  fillCorrection: onNodes(GRID),
  compare: onNodes(),
  improve: onNodes({ weight: 0 }),
  conserve: onNodes(),
  sumImbalance: onNodes({ isPoisson: false }),
  shift: onNodes({ by: 0 }),
};

export type Job = keyof typeof KINDS;
export type ArgumentsOf<J extends Job> = (typeof KINDS)[J]['example'];
/** The rest of a call that starts a job: its arguments, if it has any, and perhaps its time. */
export type JobCall<J extends Job> =
  unknown extends ArgumentsOf<J>
    ? [args?: undefined, time?: number]
    : [args: ArgumentsOf<J>, time?: number];
/** What a worker does for a job. `upcoming` is the next entry of the job's list. */
export type JobHandlers<Names extends Job = Job> = {
  [J in Names]: (slot: number, time: number, args: ArgumentsOf<J>, upcoming: number) => void;
};

type Values = Record<string, number | boolean>;

const JOBS = (Object.entries(KINDS) as [Job, JobKind][]).map(([name, kind]) => ({
  name,
  phase: kind.phase,
  cost: kind.cost,
  isOnNodes: kind.isOnNodes ?? false,
  example: kind.example,
  keys: Object.keys(kind.example),
  isBoolean: Object.values(kind.example).map((value) => typeof value === 'boolean'),
}));
const JOB_INDEX = new Map(JOBS.map(({ name }, index) => [name, index]));

/** The job's index and time, and then its arguments. */
export const JOB_WORDS = 2 + Math.max(...JOBS.map(({ keys }) => keys.length));

/** The current job, in memory that all threads see. */
export class SharedJob {
  private readonly received = JOBS.map(({ example }): Values => ({ ...example }));

  constructor(private readonly words: Float64Array) {}

  get kind(): (typeof JOBS)[number] {
    return JOBS[this.words[0]];
  }

  get time(): number {
    return this.words[1];
  }

  write<J extends Job>(job: J, time: number, args?: ArgumentsOf<J>): void {
    const { words } = this;
    words[0] = JOB_INDEX.get(job) as number;
    words[1] = time;
    const { keys } = this.kind;
    for (let k = 0; k < keys.length; k++) words[2 + k] = +(args as Values)[keys[k]];
  }

  /** The record is reused by the next call. */
  readArguments(): object {
    const { words } = this;
    const { keys, isBoolean } = this.kind;
    const args = this.received[words[0]];
    for (let k = 0; k < keys.length; k++)
      args[keys[k]] = isBoolean[k] ? words[2 + k] === 1 : words[2 + k];
    return args;
  }
}

/** Does the job in `Storage.job` for the first `count` slots of `Storage.jobList`. */
export interface Scheduler {
  /** `cost` is a rough guess of the microseconds per patch. Returns when all are done. */
  run(count: number, cost: number): void;
}
