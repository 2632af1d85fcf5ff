/** Runs a plan on a team of threads, and writes its output. */
import type { CompiledKernels } from '../workers/compiler/compiled.js';
import { ThreadFailure, type Team } from '../workers/team.js';
import type { WorkTrace } from '../workers/trace.js';
import { InputError, RunError } from './errors.js';
import { Ground } from './model/ground.js';
import type { Message, Progress, RunInput, RunResult } from './model/messages.js';
import { WATER_GAUGE_VALUES } from './model/water-model.js';
import { SCRIPT_URL } from './model/script-url.js';
import * as summaries from './output/summary.js';
import { RunWriter } from './output/writer.js';
import { finestLevel } from './plan/make-plan.js';
import type { Prepared } from './prepare.js';
import { createGaugeBoard } from './records/gauges.js';
import { createMaximaPixels } from './records/maxima.js';
import { createOverview } from './records/overview.js';

export interface Execution {
  out: string;
  team: Team;
  compiled: CompiledKernels;
  /** Milliseconds since 1970. */
  startedAt: number;
  onProgress?(progress: Progress): void;
  onWarning?(warning: string): void;
  onTrace?(trace: WorkTrace): void;
}

function createInput({ plan, geometry }: Prepared, gaugeValues: number): RunInput {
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
    framesInFlight: new Int32Array(new SharedArrayBuffer(4)),
  };
}

function asRunError(error: unknown, reached: number): unknown {
  if (error instanceof InputError || error instanceof RunError || !(error instanceof Error))
    return error;
  const kind = error instanceof ThreadFailure ? error.kind : undefined;
  const after = `after t = ${Number(reached.toPrecision(8))} s`;
  if (kind === 'Breakdown') return new RunError(error.message, { cause: error });
  if (kind === 'MeshTooLarge') {
    const remedy = 'Lower the levels, raise refine.waveHeight, or shrink the regions.';
    return new RunError(`${after}, ${error.message}\n${remedy}`, { cause: error });
  }
  const what = kind
    ? 'a worker failed'
    : 'syscall' in error
      ? 'the output could not be written'
      : 'the run stopped';
  return new RunError(`${what} ${after}: ${error.message}`, { cause: error });
}

export async function execute(
  prepared: Prepared,
  execution: Execution,
): Promise<summaries.Summary> {
  const { plan, geometry, layout } = prepared;
  const { team, compiled, startedAt } = execution;
  const gaugeValues = plan.water ? WATER_GAUGE_VALUES : layout.fields;
  const input = createInput(prepared, gaugeValues.length);
  const writer = new RunWriter(execution.out, input, geometry, gaugeValues);
  const warnings = [...plan.warnings, ...compiled.warnings];
  let reached = 0;
  try {
    for (const warning of warnings) execution.onWarning?.(warning);
    const source = { solverUrl: plan.solverUrl, parameters: plan.parameters, layout };
    const { result, phases, trace } = await team.run<RunInput, RunResult, Message>(
      {
        scriptUrl: SCRIPT_URL,
        input,
        domain: plan.domain,
        source,
        compiled,
        traced: Boolean(execution.onTrace),
      },
      (message) => {
        if (message.kind !== 'progress') return writer.receive(message);
        reached = message.progress.time;
        execution.onProgress?.(message.progress);
      },
    );
    if (trace) execution.onTrace?.(trace);
    return await writer.finish(result, (records) => ({
      format: summaries.OUTPUT_FORMAT,
      name: plan.name,
      status: 'done',
      endTime: plan.end,
      threads: team.threads,
      ranks: 1,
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
      source: summaries.summariseSource(plan.water),
      ...records,
      warnings,
    }));
  } catch (error) {
    const failure = asRunError(error, reached);
    if (failure instanceof Error) writer.fail(failure);
    throw failure;
  } finally {
    writer.close();
  }
}
