/** Writes each gauge's rows as they come, and keeps what the summary says of them. */
import { readFileSync } from 'node:fs';
import { fileNameOf } from '../formats/file-names.js';
import type { GaugeRow, Variable, Variables } from '../model/variables.js';
import type { Plan } from '../plan/plan.js';
import { appendWhole } from './append.js';
import type { OutputFolder } from './folder.js';

/** The first three are null if the gauge was never wet, or no wave arrived. */
export interface GaugeSummary {
  maxEta: number | null;
  timeOfMax: number | null;
  arrivalTime: number | null;
  /** The time of its first row with values; null if the mesh never showed its place. */
  resolvedAt: number | null;
}

export const gaugeFile = (name: string): string => `gauges/${fileNameOf(name)}.csv`;

/** `values` holds rows as a `GaugeBoard` does, one after another. */
export function gaugeRowsOf(values: Float64Array, width: number): GaugeRow[] {
  return Array.from({ length: values.length / width }, (_, k) => ({
    time: values[k * width],
    level: values[k * width + 1],
    stored: values.subarray(k * width + 2, (k + 1) * width),
  }));
}

export class GaugeFiles {
  readonly summaries: GaugeSummary[];
  private readonly paths: string[];
  private readonly columns: Variable[];

  constructor(
    private readonly plan: Plan,
    private readonly variables: Variables,
    folder: OutputFolder,
  ) {
    this.columns = variables.list.filter(({ isLeftOutOfGauges }) => !isLeftOutOfGauges);
    this.summaries = plan.gauges.map(() => ({
      maxEta: null,
      timeOfMax: null,
      arrivalTime: null,
      resolvedAt: null,
    }));
    const header = `${['time', ...this.columns.map(({ name }) => name), 'level'].join()}\n`;
    this.paths = plan.gauges.map(({ name }) => folder.grow(gaugeFile(name), header));
  }

  /** The time and the first value of each row that a gauge's file holds already. */
  *written(gauge: number): Generator<[time: number, value: number]> {
    for (const line of readFileSync(this.paths[gauge], 'utf8').split('\n').slice(1, -1)) {
      const [time, value] = line.split(',', 2);
      yield [Number(time), value === '' ? NaN : Number(value)];
    }
  }

  /** Returns the first value of each row. */
  append(gauge: number, rows: GaugeRow[]): number[] {
    const plotted: number[] = [];
    const summary = this.summaries[gauge];
    let text = '';
    for (const row of rows) {
      const { time, level, stored } = row;
      const isUnresolved = this.variables.isUnresolved?.(gauge, row);
      const values = this.columns.map(({ value }) =>
        isUnresolved ? NaN : value(stored, this.plan.gauges[gauge]),
      );
      if (!isUnresolved) summary.resolvedAt ??= time;
      plotted.push(values[0]);
      text += `${time},${values.map((value) => (Number.isNaN(value) ? '' : value)).join()},${level}\n`;
      if (Number.isNaN(values[0])) continue;
      if (values[0] > (summary.maxEta ?? -Infinity))
        [summary.maxEta, summary.timeOfMax] = [values[0], time];
      if (summary.arrivalTime === null && this.variables.arrival?.atGauge(stored))
        summary.arrivalTime = time;
    }
    appendWhole(this.paths[gauge], text);
    return plotted;
  }
}
