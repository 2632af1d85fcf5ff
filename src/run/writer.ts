/** Everything that one run puts in its output folder. It works on the caller's thread. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  SIGNAL,
  type OutputMessage,
  type RunInput,
  type RunResult,
} from '../callbacks/messages.js';
import { flushToDisk } from '../checkpoint/file.js';
import type { StoredOutputs } from '../checkpoint/format.js';
import type { Presentation } from '../model/presentation.js';
import type { Variables } from '../model/variables.js';
import {
  CheckpointStore,
  isCheckpointFile,
  isWholeCheckpoint,
  type Found,
} from '../output/checkpoint-store.js';
import { MANIFEST, OutputFolder } from '../output/folder.js';
import { FrameFiles, isFrameFile } from '../output/frames/frame-files.js';
import { gaugeFile, GaugeFiles, gaugeRowsOf } from '../output/gauge-files.js';
import { geoclawGaugeFiles, GeoclawGauges } from '../output/geoclaw/gauges.js';
import { maximaFiles, writeMaxima } from '../output/maxima-files.js';
import { OUTPUT_FORMAT, type Summary } from '../output/summary.js';
import type { Plan, Prepared } from '../plan/plan.js';
import { gatherReport } from '../report/gather.js';
import { PAGE_FILE, pageOf } from '../report/page.js';
import { DATA_FILE, encodeData } from '../report/store.js';
import { GaugeTraces } from '../report/traces.js';

function willWrite(plan: Plan, { maxima }: Presentation): (file: string) => boolean {
  const exact = new Set([
    'summary.json',
    PAGE_FILE,
    DATA_FILE,
    ...plan.gauges.map(({ name }) => gaugeFile(name)),
    ...plan.maxima.flatMap(({ name }) => maximaFiles(name, maxima.variables)),
    ...maxima.files,
    ...(plan.geoclawText ? geoclawGaugeFiles(plan) : []),
  ]);
  return (file) => exact.has(file) || isCheckpointFile(file) || isFrameFile(plan, file);
}

function missingWarning([first, ...others]: string[]): string {
  const files =
    others.length > 0 ? `${first} and ${others.length} more files were` : `${first} was`;
  return `${files} deleted from the output folder, and will not be written again. To have every frame, start afresh.`;
}

export interface WriterOptions {
  out: string;
  /** Milliseconds since 1970. */
  startedAt: number;
  warn(warning: string): void;
}

export class RunWriter {
  readonly checkpoints: CheckpointStore;
  readonly resumed?: Found;
  private readonly flushed = new Set<string>();
  private readonly folder: OutputFolder;
  private readonly gauges: GaugeFiles;
  private readonly geoclawGauges?: GeoclawGauges;
  private readonly traces: GaugeTraces;
  private readonly frames: FrameFiles;

  private readonly warn: (warning: string) => void;
  private readonly variables: Variables;
  /** A run that goes on from files without the solver's added fields leaves them out too. */
  private readonly hasAddedFields: boolean;

  constructor(
    private readonly input: RunInput,
    private readonly prepared: Prepared,
    private readonly presentation: Presentation,
    { out, startedAt, warn }: WriterOptions,
  ) {
    const { plan, geometry, solver, model } = prepared;
    this.warn = warn;
    this.traces = new GaugeTraces(plan);
    this.folder = new OutputFolder(out, willWrite(plan, presentation), plan.inputFiles);
    this.checkpoints = new CheckpointStore(this.folder, plan, model, startedAt);
    try {
      if (input.willResume) this.resumed = this.checkpoints.find(warn);
      else this.checkpoints.protectUnfinished();
      const saved = this.resumed?.header.outputs;
      const missing = this.folder.rollBack(saved?.files, saved && isWholeCheckpoint);
      if (missing.length > 0) warn(missingWarning(missing));
      this.hasAddedFields = !saved || Boolean(saved.hasAddedFields);
      const all = model.setup(plan, geometry, solver).variables;
      const list = all.list.filter(({ isAdded }) => this.hasAddedFields || !isAdded);
      const variables = (this.variables = { ...all, list });
      this.gauges = new GaugeFiles(plan, variables, this.folder);
      if (plan.geoclawText)
        this.geoclawGauges = new GeoclawGauges(plan, variables, input.gauges.width, this.folder);
      this.frames = new FrameFiles(plan, variables, geometry, this.folder);
      if (saved) this.recall(saved);
    } catch (error) {
      this.folder.release();
      throw error;
    }
  }

  receive(message: OutputMessage): void {
    if (message.kind === 'gauges') {
      for (const [gauge, values] of message.rows) {
        const rows = gaugeRowsOf(values, this.input.gauges.width);
        const plotted = this.gauges.append(gauge, rows);
        this.geoclawGauges?.append(gauge, rows);
        rows.forEach(({ time }, k) => this.traces.add(gauge, time, plotted[k]));
      }
    } else if (message.kind === 'warning') this.warn(message.text);
    else if (message.kind === 'checkpointed') this.checkpoints.commit();
    else if (message.kind !== 'progress') {
      if (message.kind === 'frame') this.frames.write(message.snapshot);
      else if (message.kind === 'checkpoint')
        this.checkpoints.begin(message.saved, message.maps, this.save());
      else this.checkpoints.addPatches(message.values);
      Atomics.sub(this.input.signals, SIGNAL.unwritten, 1);
      Atomics.notify(this.input.signals, SIGNAL.unwritten);
    }
  }

  /** `complete` adds what only the caller knows, once the records are on disk. */
  async finish(
    result: RunResult,
    complete: (records: Pick<Summary, 'gauges' | 'maxima'>) => Summary,
  ): Promise<Summary> {
    const { input, folder, presentation } = this;
    const { plan, geometry } = this.prepared;
    const finished = presentation.maxima.finish(input.maxima);
    writeMaxima(plan.maxima, presentation.maxima.variables, finished, geometry, folder);
    const maxima = plan.maxima.map(({ name, cells }, k) => {
      const refinedAt = result.steppedDownAt?.[k] ?? null;
      return [name, { ...finished.grids[k].summary, level: cells.level, refinedAt }] as const;
    });
    const isResolved = this.gauges.summaries.map(({ resolvedAt }) => resolvedAt !== null);
    finished.warnings?.forEach((warning) => this.warn(warning));
    presentation.gaugeWarnings?.(isResolved).forEach((warning) => this.warn(warning));
    const gauges = plan.gauges.map(
      ({ name }, index) => [name, this.gauges.summaries[index]] as const,
    );
    const report = gatherReport({
      input,
      result,
      geometry,
      field: this.variables.list[0].name,
      maps: presentation.maps,
      maxima: finished,
      gauges: this.traces.finish(),
    });
    writeFileSync(folder.claim(DATA_FILE), encodeData(report));
    // The page shows the wall time, so only the writing of the page itself is off the clock.
    const summary = complete({
      gauges: Object.fromEntries(gauges),
      maxima: Object.fromEntries(maxima),
    });
    writeFileSync(folder.claim(PAGE_FILE), pageOf(summary, report));
    this.writeSummary(summary);
    return summary;
  }

  /** Leaves word of a failure, if the disk still takes it. */
  fail(error: Error, status: 'failed' | 'stopped'): void {
    try {
      this.writeSummary({
        format: OUTPUT_FORMAT,
        name: this.input.plan.name,
        status,
        error: error.message,
      });
    } catch {
      // The failure itself is what the user needs to hear of.
    }
  }

  close(): void {
    try {
      this.checkpoints.close();
      this.frames.close();
    } finally {
      this.folder.release();
    }
  }

  /** A checkpoint is only as safe as the files that it goes on from. */
  private save(): StoredOutputs {
    const { folder, flushed } = this;
    const files = folder.lengths().filter(([file]) => !isCheckpointFile(file));
    for (const [file, length] of files) {
      if (length !== null || !flushed.has(file)) flushToDisk(join(folder.path, file));
      flushed.add(file);
    }
    flushToDisk(join(folder.path, MANIFEST));
    return {
      files,
      hasAddedFields: this.hasAddedFields,
      gauges: this.input.plan.gauges.map(({ name }, k) => [name, this.gauges.summaries[k]]),
    };
  }

  private recall({ gauges }: StoredOutputs): void {
    const saved = new Map(gauges);
    this.input.plan.gauges.forEach(({ name }, k) =>
      Object.assign(
        this.gauges.summaries[k],
        saved.has(name) && { resolvedAt: 0 },
        saved.get(name),
      ),
    );
    this.traces.recall((gauge) => this.gauges.written(gauge));
  }

  private writeSummary(summary: object): void {
    writeFileSync(this.folder.claim('summary.json'), `${JSON.stringify(summary, null, 2)}\n`);
  }
}
