/** Runs a plan on a pool of threads, and writes its output. */
import { gatherLists, PHASES } from '../../amr/index.js';
import type { CompiledKernels } from '../../workers/compiler/compiled.js';
import type { PoolResult, ThreadPool } from '../../workers/threads/pool.js';
import type { WorkTrace } from '../../workers/threads/trace.js';
import { createGaugeBoard } from '../callbacks/gauges.js';
import { createMaximaGrid } from '../callbacks/maxima.js';
import {
  SIGNAL,
  type OutputMessage,
  type RunInput,
  type RunResult,
} from '../callbacks/messages.js';
import { createOverview } from '../callbacks/overview.js';
import { RunError } from '../errors.js';
import type { Presentation } from '../model/presentation.js';
import { finestLevel } from '../plan/make-plan.js';
import type { Prepared } from '../plan/plan.js';
import { brief } from '../show.js';
import { ENTRY_URL } from './entry-url.js';
import { asRunError, resumeHint } from './failure.js';
import type { Ranks } from './ranks.js';
import type { RunOptions } from './run.js';
import { RunWriter } from './writer.js';
import * as summaries from '../output/summary.js';

export interface Execution extends Pick<
  RunOptions,
  'resume' | 'signal' | 'onProgress' | 'onWarning'
> {
  out: string;
  pool: ThreadPool;
  ranks: Ranks;
  compiled: CompiledKernels;
  /** About the options. */
  warnings: string[];
  /** Milliseconds since 1970. */
  startedAt: number;
  onTrace?(trace: WorkTrace): void;
}

function createInput(
  { plan, geometry, layout }: Prepared,
  { maxima }: Presentation,
  { ranks, resume = false }: Execution,
): RunInput {
  return {
    plan,
    gauges: createGaugeBoard(plan.gauges.length, layout),
    maxima: plan.maxima.map((grid) => createMaximaGrid(grid, maxima)),
    overview: createOverview(geometry, finestLevel(plan)),
    signals: new Int32Array(new SharedArrayBuffer(8)),
    rank: ranks.communicator.rank,
    willResume: resume,
  };
}

function summarise(
  { plan, solver }: Prepared,
  presentation: Presentation,
  { pool, ranks, compiled, startedAt }: Execution,
  { result, phases, traffic }: PoolResult<RunResult>,
): Omit<summaries.Summary, 'gauges' | 'maxima' | 'warnings' | 'resumedFrom'> {
  const { source, speedsCapped } = presentation.summarise(result.tallies);
  return {
    format: summaries.OUTPUT_FORMAT,
    name: plan.name,
    status: 'done',
    endTime: plan.end,
    threads: pool.threads,
    ranks: ranks.communicator.size,
    ...(traffic && { traffic }),
    backend: compiled.backend,
    maxLevel: result.finestLevel,
    checksum: result.checksum,
    ...summaries.summariseTimes(
      result,
      phases,
      startedAt,
      performance.timeOrigin + performance.now(),
    ),
    ...summaries.summariseSteps(result, plan, speedsCapped),
    mesh: { regrids: result.regrids, mostPatches: result.mostPatches, bytes: result.meshBytes },
    ...summaries.summariseLedger(result, solver),
    ...(result.solves && { solves: result.solves }),
    source,
  };
}

async function runPool(
  { plan, layout }: Prepared,
  input: RunInput,
  { pool, ranks, compiled, signal, onTrace }: Execution,
  receive: (message: OutputMessage) => void,
): Promise<PoolResult<RunResult | undefined>> {
  const { job, communicator } = ranks;
  const stop = (): void => void Atomics.store(input.signals, SIGNAL.stop, 1);
  if (signal?.aborted) stop();
  signal?.addEventListener('abort', stop);
  try {
    const outcome = await pool.run<RunInput, RunResult | undefined, OutputMessage>(
      {
        entryUrl: ENTRY_URL,
        input,
        domain: plan.domain,
        source: {
          solverUrl: plan.solverUrl,
          moduleUrl: plan.moduleUrl,
          parameters: plan.parameters,
          layout,
        },
        compiled,
        mpi: job && {
          library: job.communicator.library,
          ranks: communicator.size,
          cores: job.cores,
        },
        traced: Boolean(onTrace),
      },
      receive,
    );
    if (outcome.trace) onTrace?.(outcome.trace);
    const times = [...gatherLists(communicator, Float64Array.from(outcome.phases.flat()))];
    const phases = Array.from({ length: times.length / PHASES.length }, () =>
      times.splice(0, PHASES.length),
    );
    return { ...outcome, phases };
  } finally {
    signal?.removeEventListener('abort', stop);
  }
}

function missedTolerance({ name, worstError }: { name: string; worstError?: number }): string[] {
  if (worstError === undefined) return [];
  return [
    `Rounding kept the solve for ${name} from its tolerance: its error may be ${brief(worstError, 2)} of its largest value. Raise the tolerance, or \`own\`.`,
  ];
}

/** Only the first rank writes, and only it calls `onProgress` and `onWarning`. */
export async function execute(
  prepared: Prepared,
  execution: Execution,
): Promise<summaries.Summary> {
  const { plan, geometry, layout, model } = prepared;
  const { ranks, out, startedAt } = execution;
  const warnings: string[] = [];
  const warn = (warning: string): void => {
    warnings.push(warning);
    if (ranks.communicator.rank === 0) execution.onWarning?.(warning);
  };
  const options = { out, startedAt, warn };
  let opened: RunWriter | undefined;
  let reached = 0;
  let status: 'failed' | 'stopped' = 'failed';
  try {
    const presentation = await model.present(plan, geometry, layout);
    const input = createInput(prepared, presentation, execution);
    const writer = await ranks.together(() => {
      if (ranks.communicator.rank === 0)
        opened = new RunWriter(input, prepared, presentation, options);
      return opened;
    });
    input.resumeFrom = ranks.fromRank(0, writer?.resumed?.path);
    const resumedFrom = writer?.resumed?.header.time ?? null;
    reached = resumedFrom ?? 0;
    [...execution.warnings, ...plan.warnings, ...execution.compiled.warnings].forEach(warn);
    const { result, ...rest } = await runPool(prepared, input, execution, (message) => {
      if (message.kind !== 'progress') return writer?.receive(message);
      reached = message.progress.time;
      if (writer) execution.onProgress?.(message.progress);
    });
    const summary = await ranks.together(() => {
      if (!writer) return undefined;
      if (result) {
        for (const warning of (result.solves ?? []).flatMap(missedTolerance)) {
          warnings.push(warning);
          execution.onWarning?.(warning);
        }
        return writer.finish(result, (records) => ({
          ...summarise(prepared, presentation, execution, { result, ...rest }),
          resumedFrom,
          ...records,
          warnings,
        }));
      }
      status = 'stopped';
      const saved = resumeHint(writer.checkpoints.latest ?? 0);
      throw new RunError(`the run was stopped at t = ${brief(reached)} s\n${saved}`, {
        cause: execution.signal?.reason,
      });
    });
    return ranks.fromRank(0, summary);
  } catch (error) {
    const [savedAt, rank] = [opened?.checkpoints.latest, ranks.job?.communicator.rank];
    const failure = asRunError(error, { out, reached, savedAt, rank });
    // A draft may hold the last room on the disk.
    opened?.checkpoints.close();
    if (failure instanceof Error) opened?.fail(failure, status);
    throw failure;
  } finally {
    opened?.close();
  }
}
