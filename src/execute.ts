/** Runs a plan on a team of threads, and writes its output. */
import { PHASES } from '../amr/jobs.js';
import { gatherLists } from '../amr/peers.js';
import type { CompiledKernels } from '../workers/compiler/compiled.js';
import type { Team, TeamResult } from '../workers/team.js';
import type { WorkTrace } from '../workers/trace.js';
import { RunError } from './errors.js';
import { asRunError, resumeHint } from './failure.js';
import { Ground } from './model/ground.js';
import { SIGNAL, type Message, type RunInput, type RunResult } from './model/messages.js';
import { WATER_GAUGE_VALUES } from './model/water-model.js';
import { SCRIPT_URL } from './model/script-url.js';
import * as summaries from './output/summary.js';
import { RunWriter } from './output/writer.js';
import { finestLevel } from './plan/make-plan.js';
import { brief } from './plan/places.js';
import type { Prepared } from './prepare.js';
import type { Ranks } from './ranks.js';
import { createGaugeBoard } from './records/gauges.js';
import { createMaximaPixels } from './records/maxima.js';
import { createOverview } from './records/overview.js';
import type { RunOptions } from './run.js';

export interface Execution extends Pick<
  RunOptions,
  'resume' | 'signal' | 'onProgress' | 'onWarning'
> {
  out: string;
  team: Team;
  ranks: Ranks;
  compiled: CompiledKernels;
  /** Milliseconds since 1970. */
  startedAt: number;
  onTrace?(trace: WorkTrace): void;
}

function createInput(
  { plan, geometry }: Prepared,
  gaugeValues: number,
  willResume: boolean,
): RunInput {
  const { water } = plan;
  const ground = water && new Ground(water, plan.initial, geometry);
  return {
    plan,
    gauges: createGaugeBoard(plan.gauges.length, gaugeValues),
    maxima: ground
      ? plan.maxima.map((grid) =>
          createMaximaPixels(grid, ground, water.parameters.dryDepth, plan.end),
        )
      : [],
    overview: createOverview(geometry, finestLevel(plan)),
    signals: new Int32Array(new SharedArrayBuffer(8)),
    willResume,
  };
}

function summarise(
  { plan }: Prepared,
  { team, ranks, compiled, startedAt }: Execution,
  { result, phases, traffic }: TeamResult<RunResult>,
): Omit<summaries.Summary, 'gauges' | 'maxima' | 'warnings' | 'resumedFrom'> {
  return {
    format: summaries.OUTPUT_FORMAT,
    name: plan.name,
    status: 'done',
    endTime: plan.end,
    threads: team.threads,
    ranks: ranks.peers.size,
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
    ...summaries.summariseSteps(result, plan),
    mesh: { regrids: result.regrids, mostPatches: result.mostPatches, bytes: result.meshBytes },
    volume: summaries.summariseVolume(result),
    conserved: summaries.summariseConserved(result),
    ...(result.solves && { solves: result.solves }),
    source: summaries.summariseSource(plan.water),
  };
}

async function runTeam(
  { plan, layout }: Prepared,
  input: RunInput,
  { team, ranks, compiled, signal, onTrace }: Execution,
  receive: (message: Message) => void,
): Promise<TeamResult<RunResult | undefined>> {
  const { job, peers } = ranks;
  const stop = (): void => void Atomics.store(input.signals, SIGNAL.stop, 1);
  if (signal?.aborted) stop();
  signal?.addEventListener('abort', stop);
  try {
    const outcome = await team.run<RunInput, RunResult | undefined, Message>(
      {
        scriptUrl: SCRIPT_URL,
        input,
        domain: plan.domain,
        source: {
          solverUrl: plan.solverUrl,
          moduleUrl: plan.moduleUrl,
          parameters: plan.parameters,
          layout,
        },
        compiled,
        mpi: job && { library: job.peers.library, ranks: peers.size, cores: job.cores },
        traced: Boolean(onTrace),
      },
      receive,
    );
    if (outcome.trace) onTrace?.(outcome.trace);
    const times = [...gatherLists(peers, Float64Array.from(outcome.phases.flat()))];
    const phases = Array.from({ length: times.length / PHASES.length }, () =>
      times.splice(0, PHASES.length),
    );
    return { ...outcome, phases };
  } finally {
    signal?.removeEventListener('abort', stop);
  }
}

/** Only the first rank writes, and only it calls `onProgress` and `onWarning`. */
export async function execute(
  prepared: Prepared,
  execution: Execution,
): Promise<summaries.Summary> {
  const { plan, geometry, layout } = prepared;
  const { ranks, out, startedAt, resume = false } = execution;
  const gaugeValues = plan.water ? WATER_GAUGE_VALUES : layout.fields;
  const warnings = [...plan.warnings, ...execution.compiled.warnings];
  const options = { out, startedAt, warn: (warning: string) => void warnings.push(warning) };
  let opened: RunWriter | undefined;
  let reached = 0;
  let status: 'failed' | 'stopped' = 'failed';
  try {
    const input = createInput(prepared, gaugeValues.length, resume);
    const writer = await ranks.together(() => {
      if (ranks.peers.rank === 0) opened = new RunWriter(input, geometry, gaugeValues, options);
      return opened;
    });
    input.resumeFrom = ranks.fromRank(0, writer?.resumed?.path);
    const resumedFrom = writer?.resumed?.header.time ?? null;
    reached = resumedFrom ?? 0;
    if (writer) for (const warning of warnings) execution.onWarning?.(warning);
    const { result, ...rest } = await runTeam(prepared, input, execution, (message) => {
      if (message.kind !== 'progress') return writer?.receive(message);
      reached = message.progress.time;
      if (writer) execution.onProgress?.(message.progress);
    });
    const summary = await ranks.together(() => {
      if (!writer) return undefined;
      if (result) {
        return writer.finish(result, (records) => ({
          ...summarise(prepared, execution, { result, ...rest }),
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
    const [savedAt, rank] = [opened?.checkpoints.latest, ranks.job?.peers.rank];
    const failure = asRunError(error, { out, reached, savedAt, rank });
    // A draft may hold the last room on the disk.
    opened?.checkpoints.close();
    if (failure instanceof Error) opened?.fail(failure, status);
    throw failure;
  } finally {
    opened?.close();
  }
}
