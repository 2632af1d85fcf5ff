/** Everything that one run puts in its output folder. It works on the caller's thread. */
import { writeFileSync } from 'node:fs';
import type { Geometry } from '../../amr/geometry.js';
import type { Message, RunInput, RunResult } from '../model/messages.js';
import type { Plan } from '../plan/plan.js';
import { OutputFolder } from './folder.js';
import { gaugeFile, GaugeFiles } from './gauge-files.js';
import { maximaStem, maximaValues, summariseFlood, writeMaxima } from './maxima-files.js';
import { OUTPUT_FORMAT, type Summary } from './summary.js';

function willWrite(plan: Plan): (file: string) => boolean {
  const exact = new Set(['summary.json', ...plan.gauges.map(({ name }) => gaugeFile(name))]);
  const stems = plan.maxima.map(({ name }) => maximaStem(name));
  return (file) =>
    exact.has(file) ||
    stems.some(
      (stem) =>
        file.startsWith(stem) &&
        /^(\.nc|_(max|bed|arrival)_\w+\.tif)$/.test(file.slice(stem.length)),
    );
}

export class RunWriter {
  private readonly folder: OutputFolder;
  private readonly gauges: GaugeFiles;

  constructor(
    path: string,
    private readonly input: RunInput,
    private readonly geometry: Geometry,
    gaugeValues: readonly string[],
  ) {
    this.folder = new OutputFolder(path, willWrite(input.plan));
    try {
      this.gauges = new GaugeFiles(input.plan, gaugeValues, this.folder);
    } catch (error) {
      this.folder.release();
      throw error;
    }
  }

  receive(message: Message): void {
    if (message.kind === 'gauges') {
      for (const [gauge, rows] of message.rows) this.gauges.append(gauge, rows);
    } else if (message.kind === 'frame') {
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
    const maxima = plan.maxima.map(({ name, cells }, index) => {
      const values = maximaValues(input.maxima[index]);
      writeMaxima(name, cells, values, geometry, folder);
      const flood = summariseFlood(input.maxima[index], values, geometry);
      return [
        name,
        { ...flood, level: cells.level, refinedAt: result.steppedDownAt[index] ?? null },
      ] as const;
    });
    const gauges = plan.gauges.map(
      ({ name }, index) => [name, this.gauges.summaries[index]] as const,
    );
    const summary = complete({
      gauges: Object.fromEntries(gauges),
      maxima: Object.fromEntries(maxima),
    });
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
    this.folder.release();
  }

  private writeSummary(summary: object): void {
    writeFileSync(this.folder.claim('summary.json'), `${JSON.stringify(summary, null, 2)}\n`);
  }
}
