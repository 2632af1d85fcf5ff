/** Everything that one run puts in its output folder. It works on the caller's thread. */
import { writeFileSync } from 'node:fs';
import type { Geometry } from '../../amr/geometry.js';
import type { Message, RunInput, RunResult } from '../model/messages.js';
import type { Plan } from '../plan/plan.js';
import { gatherReport } from '../report/gather.js';
import { PAGE_FILE, pageOf } from '../report/page.js';
import { DATA_FILE, encodeData } from '../report/store.js';
import { GaugeTraces } from '../report/traces.js';
import { OutputFolder } from './folder.js';
import { FrameFiles, isFrameFile } from './frames/frame-files.js';
import { gaugeFile, GaugeFiles } from './gauge-files.js';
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
  return (file) => exact.has(file) || isFrameFile(plan, file);
}

export class RunWriter {
  private readonly folder: OutputFolder;
  private readonly gauges: GaugeFiles;
  private readonly geoclawGauges?: GeoclawGauges;
  private readonly traces: GaugeTraces;
  private readonly frames: FrameFiles;

  constructor(
    path: string,
    private readonly input: RunInput,
    private readonly geometry: Geometry,
    private readonly gaugeValues: readonly string[],
  ) {
    const { plan } = input;
    this.traces = new GaugeTraces(plan, input.gauges.width);
    this.folder = new OutputFolder(path, willWrite(plan));
    try {
      this.gauges = new GaugeFiles(plan, gaugeValues, this.folder);
      if (plan.geoclawText) this.geoclawGauges = new GeoclawGauges(plan, gaugeValues, this.folder);
      this.frames = new FrameFiles(plan, geometry, this.folder);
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
    } else if (message.kind === 'frame') {
      this.frames.write(message.snapshot);
      Atomics.sub(this.input.framesInFlight, 0, 1);
      Atomics.notify(this.input.framesInFlight, 0);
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
  fail(error: Error): void {
    try {
      this.writeSummary({
        format: OUTPUT_FORMAT,
        name: this.input.plan.name,
        status: 'failed',
        error: error.message,
      });
    } catch {
      // The failure itself is what the user needs to hear of.
    }
  }

  close(): void {
    try {
      this.frames.close();
    } finally {
      this.folder.release();
    }
  }

  private writeSummary(summary: object): void {
    writeFileSync(this.folder.claim('summary.json'), `${JSON.stringify(summary, null, 2)}\n`);
  }
}
