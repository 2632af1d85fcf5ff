/** Everything that one run puts in its output folder. It works on the caller's thread. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Geometry } from '../../amr/geometry.js';
import { flushToDisk } from '../checkpoint/file.js';
import {
  CheckpointStore,
  isCheckpointFile,
  isWholeCheckpoint,
  type Found,
} from '../checkpoint/store.js';
import { SIGNAL, type Message, type RunInput, type RunResult } from '../model/messages.js';
import type { Plan } from '../plan/plan.js';
import { gatherReport } from '../report/gather.js';
import { PAGE_FILE, pageOf } from '../report/page.js';
import { DATA_FILE, encodeData } from '../report/store.js';
import { GaugeTraces } from '../report/traces.js';
import { MANIFEST, OutputFolder, type FileLengths } from './folder.js';
import { FrameFiles, isFrameFile } from './frames/frame-files.js';
import { gaugeFile, GaugeFiles, type GaugeSummary } from './gauge-files.js';
import { fgmaxFiles, writeFgmax } from './geoclaw/fgmax.js';
import { geoclawGaugeFiles, GeoclawGauges } from './geoclaw/gauges.js';
import { maximaFiles, maximaValues, summariseFlood, writeMaxima } from './maxima-files.js';
import { OUTPUT_FORMAT, type Summary } from './summary.js';

function willWrite(plan: Plan): (file: string) => boolean {
  const exact = new Set([
    'summary.json',
    PAGE_FILE,
    DATA_FILE,
    ...plan.gauges.map(({ name }) => gaugeFile(name)),
    ...plan.maxima.flatMap(({ name }) => maximaFiles(name)),
    ...(plan.geoclawText ? [...geoclawGaugeFiles(plan), ...fgmaxFiles(plan)] : []),
  ]);
  return (file) => exact.has(file) || isCheckpointFile(file) || isFrameFile(plan, file);
}

/** How far the output had come at a checkpoint. */
export interface SavedOutputs {
  files: FileLengths;
  gauges: [name: string, summary: GaugeSummary][];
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

  constructor(
    private readonly input: RunInput,
    private readonly geometry: Geometry,
    private readonly gaugeValues: readonly string[],
    { out, startedAt, warn }: WriterOptions,
  ) {
    const { plan } = input;
    this.traces = new GaugeTraces(plan, input.gauges.width);
    this.folder = new OutputFolder(out, willWrite(plan));
    this.checkpoints = new CheckpointStore(this.folder, input, startedAt);
    try {
      if (input.willResume) this.resumed = this.checkpoints.find(warn);
      else this.checkpoints.protectUnfinished();
      const saved = this.resumed?.header.outputs;
      this.folder.rollBack(saved?.files, saved && isWholeCheckpoint);
      this.gauges = new GaugeFiles(plan, gaugeValues, this.folder);
      if (plan.geoclawText) this.geoclawGauges = new GeoclawGauges(plan, gaugeValues, this.folder);
      this.frames = new FrameFiles(plan, geometry, this.folder);
      if (saved) this.recall(saved);
    } catch (error) {
      this.folder.release();
      throw error;
    }
  }

  receive(message: Message): void {
    if (message.kind === 'gauges') {
      for (const [gauge, rows] of message.rows) {
        this.gauges.append(gauge, rows);
        this.geoclawGauges?.append(gauge, rows);
        this.traces.append(gauge, rows);
      }
    } else if (message.kind === 'checkpointed') this.checkpoints.commit();
    else if (message.kind !== 'progress') {
      if (message.kind === 'frame') this.frames.write(message.snapshot);
      else if (message.kind === 'checkpoint') this.checkpoints.begin(message.saved, this.save());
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
    const { input, geometry, folder } = this;
    const { plan } = input;
    const values = input.maxima.map(maximaValues);
    if (plan.geoclawText) writeFgmax(plan, values, geometry, folder);
    const maxima = plan.maxima.map(({ name, cells }, index) => {
      writeMaxima(name, input.maxima[index], values[index], geometry, folder);
      const flood = summariseFlood(input.maxima[index], values[index], geometry);
      return [
        name,
        { ...flood, level: cells.level, refinedAt: result.steppedDownAt[index] ?? null },
      ] as const;
    });
    const gauges = plan.gauges.map(
      ({ name }, index) => [name, this.gauges.summaries[index]] as const,
    );
    const report = gatherReport({
      input,
      result,
      geometry,
      field: this.gaugeValues[0],
      maxima: values,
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
  private save(): SavedOutputs {
    const { folder, flushed } = this;
    const files = folder.lengths().filter(([file]) => !isCheckpointFile(file));
    for (const [file, length] of files) {
      if (length !== null || !flushed.has(file)) flushToDisk(join(folder.path, file));
      flushed.add(file);
    }
    flushToDisk(join(folder.path, MANIFEST));
    return {
      files,
      gauges: this.input.plan.gauges.map(({ name }, k) => [name, this.gauges.summaries[k]]),
    };
  }

  private recall({ gauges }: SavedOutputs): void {
    const saved = new Map(gauges);
    this.input.plan.gauges.forEach(({ name }, k) =>
      Object.assign(this.gauges.summaries[k], saved.get(name)),
    );
    this.traces.recall((gauge) => this.gauges.written(gauge));
  }

  private writeSummary(summary: object): void {
    writeFileSync(this.folder.claim('summary.json'), `${JSON.stringify(summary, null, 2)}\n`);
  }
}
