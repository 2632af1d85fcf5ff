/** Strong and weak scaling, measured, and strong scaling predicted from one thread's trace. */
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Backend } from '../../workers/compiler/compiled.js';
import { replay, type Replay } from '../../workers/threads/replay.js';
import { steadier, type WorkTrace } from '../../workers/threads/trace.js';
import type { Case } from '../case/schema.js';
import type { Summary } from '../output/summary.js';
import { prepare } from '../run/prepare.js';
import { runTraced } from '../run/run.js';
import { runLaunched } from './launch.js';
import { repatch } from './repatch.js';
import { replicatedCase } from './replicated.js';

export interface StudyOptions {
  threads: number[];
  /** With these, each run is an MPI job, and `threads` are those of each rank. */
  ranks?: number[];
  launcher: string;
  /** A folder that all ranks can see. */
  out: string;
  /** The case's own size if none are given. */
  patch?: number[];
  repeats: number;
  mode: 'strong' | 'weak' | 'both';
  /** Thread counts to predict for. */
  predict: number[];
  backend: Backend | 'auto';
  set?: string[];
  onRun?(description: string): void;
}

/** The median of the repeats. `seconds` leaves out the set-up. */
export interface Measurement {
  patch: number;
  ranks: number;
  threads: number;
  seconds: number;
  allSeconds: number[];
  speedUp: number;
  efficiency: number;
  cellUpdates: number;
  phases: Summary['phases'];
  imbalance: number;
  checksum: string;
}

export interface Prediction extends Replay {
  patch: number;
  threads: number;
  speedUp: number;
  efficiency: number;
}

export interface Study {
  format: 1;
  name: string;
  backend: string;
  processor: string;
  cores: number;
  strong: Measurement[];
  weak: Measurement[];
  /** Not measured: replayed from the work recorded on one thread. */
  predicted: Prediction[];
  /** Whether all runs of one problem, at any thread or rank count, ended in the same state. */
  checksumsAgree: boolean;
}

export const steppingSeconds = ({ wallSeconds, phases }: Summary): number =>
  wallSeconds - phases.setup;

class Runner {
  readonly folder: string;
  last?: Summary;
  checksumsAgree = true;

  constructor(private readonly options: StudyOptions) {
    this.folder = mkdtempSync(join(options.ranks ? options.out : tmpdir(), 'forestwave-scale-'));
  }

  async run(
    given: Case | string,
    set: string[],
    threads: number,
    onTrace?: (trace: WorkTrace) => void,
  ): Promise<Summary> {
    const { backend } = this.options;
    return (this.last = await runTraced(
      given,
      { out: this.folder, set, threads, backend },
      onTrace,
    ));
  }

  /** Repeats go round all the counts in turn, so that a slow spell does not fall on one. */
  async series(
    kind: 'strong' | 'weak',
    patch: number,
    caseFor: (threads: number) => Case | string,
    set: string[],
  ): Promise<Measurement[]> {
    const { repeats, onRun, launcher, backend } = this.options;
    const counts = (this.options.ranks ?? [1])
      .flatMap((ranks) =>
        this.options.threads.map((threads) => ({ ranks, threads, all: ranks * threads })),
      )
      .sort((a, b) => a.all - b.all);
    const runs: Summary[][] = counts.map(() => []);
    for (let repeat = 1; repeat <= repeats; repeat++) {
      for (const [k, { ranks, threads, all }] of counts.entries()) {
        const on = `${this.options.ranks ? `${ranks} rank(s) of ` : ''}${threads} thread(s)`;
        onRun?.(`${kind} scaling: patch ${patch}, ${on}, run ${repeat} of ${repeats}`);
        this.last = this.options.ranks
          ? runLaunched(caseFor(all), { launcher, ranks, threads, backend, set, out: this.folder })
          : await this.run(caseFor(all), set, threads);
        runs[k].push(this.last);
      }
    }
    for (const group of kind === 'strong' ? [runs.flat()] : runs) {
      if (group.some(({ checksum }) => checksum !== group[0].checksum)) this.checksumsAgree = false;
    }
    const medians = runs.map(
      (group) =>
        group.toSorted((a, b) => steppingSeconds(a) - steppingSeconds(b))[group.length >> 1],
    );
    return medians.map((median, k) => {
      const { ranks, threads, cellUpdates, phases, imbalance, checksum } = median;
      const seconds = steppingSeconds(median);
      const gain = steppingSeconds(medians[0]) / seconds;
      const more = counts[k].all / counts[0].all;
      const [speedUp, efficiency] = kind === 'strong' ? [gain, gain / more] : [gain * more, gain];
      const allSeconds = runs[k].map(steppingSeconds);
      return {
        patch,
        ranks,
        threads,
        seconds,
        allSeconds,
        speedUp,
        efficiency,
        cellUpdates,
        phases,
        imbalance,
        checksum,
      };
    });
  }

  async predictions(given: Case | string, set: string[], patch: number): Promise<Prediction[]> {
    const { predict, onRun } = this.options;
    if (predict.length === 0) return [];
    const traces: WorkTrace[] = [];
    for (const which of [1, 2]) {
      onRun?.(`recording the work: patch ${patch}, 1 thread, run ${which} of 2`);
      await this.run(given, set, 1, (trace) => traces.push(trace));
    }
    const trace = traces.reduce(steadier);
    const alone = replay(trace, 1).seconds;
    return predict.map((threads) => {
      const result = replay(trace, threads);
      const speedUp = alone / result.seconds;
      return { patch, threads, speedUp, efficiency: speedUp / threads, ...result };
    });
  }
}

/** With no case, strong scaling is measured on the replicated problem too. */
export async function runStudy(
  given: Case | string | undefined,
  options: StudyOptions,
): Promise<Study> {
  const { mode, set = [] } = options;
  const plan = given === undefined ? undefined : (await prepare(given, { set })).plan;
  const sizes = options.patch ?? [plan?.domain.patch ?? 32];
  const settings = sizes.map((patch) => (plan ? [...set, ...repatch(plan, patch)] : set));
  const runner = new Runner(options);
  const results: Pick<Study, 'strong' | 'weak' | 'predicted'> = {
    strong: [],
    weak: [],
    predicted: [],
  };
  try {
    for (const [k, patch] of sizes.entries()) {
      const replicated = (copies: number): Case =>
        replicatedCase({ copies, patch, subcycling: true });
      if (mode !== 'weak') {
        const strongCase = given ?? replicated(1);
        results.strong.push(
          ...(await runner.series('strong', patch, () => strongCase, settings[k])),
        );
        results.predicted.push(...(await runner.predictions(strongCase, settings[k], patch)));
      }
      if (mode !== 'strong')
        results.weak.push(...(await runner.series('weak', patch, replicated, plan ? [] : set)));
    }
  } finally {
    rmSync(runner.folder, { recursive: true, force: true });
  }
  const { name, backend } = runner.last as Summary;
  return {
    format: 1,
    name: plan?.name ?? name,
    backend,
    processor: cpus()[0]?.model ?? 'unknown',
    cores: availableParallelism(),
    ...results,
    checksumsAgree: runner.checksumsAgree,
  };
}
