/** Writes each gauge's rows as they come, and keeps what the summary says of them. */
import { readFileSync } from 'node:fs';
import { WATER_GAUGE_VALUES } from '../model/water-model.js';
import type { Plan } from '../plan/plan.js';
import { appendWhole } from './append.js';
import type { OutputFolder } from './folder.js';
import { fileNameOf } from './names.js';

/** Each is null if the gauge was never wet, or no wave arrived. */
export interface GaugeSummary {
  maxEta: number | null;
  timeOfMax: number | null;
  arrivalTime: number | null;
}

export const gaugeFile = (name: string): string => `gauges/${fileNameOf(name)}.csv`;

const [ETA, BED, STILL] = (['eta', 'bed', 'still'] as const).map(
  (name) => 2 + WATER_GAUGE_VALUES.indexOf(name),
);

export class GaugeFiles {
  readonly summaries: GaugeSummary[];
  private readonly paths: string[];
  private readonly columns: number;

  /** `values` names what follows the time and the level in a row. */
  constructor(
    private readonly plan: Plan,
    private readonly values: readonly string[],
    folder: OutputFolder,
  ) {
    const columns = plan.water ? values.filter((name) => name !== 'still') : values;
    this.columns = columns.length;
    this.summaries = plan.gauges.map(() => ({ maxEta: null, timeOfMax: null, arrivalTime: null }));
    const header = `${['time', ...columns, 'level'].join()}\n`;
    this.paths = plan.gauges.map(({ name }) => folder.grow(gaugeFile(name), header));
  }

  /** The time and the first value of each row that a gauge's file holds already. */
  *written(gauge: number): Generator<[time: number, value: number]> {
    for (const line of readFileSync(this.paths[gauge], 'utf8').split('\n').slice(1, -1)) {
      const [time, value] = line.split(',', 2);
      yield [Number(time), value === '' ? NaN : Number(value)];
    }
  }

  append(gauge: number, rows: Float64Array): void {
    const width = 2 + this.values.length;
    let text = '';
    for (let at = 0; at < rows.length; at += width) {
      const row = rows.subarray(at, at + width);
      this.note(this.summaries[gauge], row);
      text += row[0];
      for (let k = 0; k < this.columns; k++)
        text += Number.isNaN(row[2 + k]) ? ',' : `,${row[2 + k]}`;
      text += `,${row[1]}\n`;
    }
    appendWhole(this.paths[gauge], text);
  }

  private note(summary: GaugeSummary, row: Float64Array): void {
    const eta = row[ETA];
    if (eta > (summary.maxEta ?? -Infinity)) [summary.maxEta, summary.timeOfMax] = [eta, row[0]];
    const water = this.plan.water?.parameters;
    if (!water || summary.arrivalTime !== null || Number.isNaN(eta)) return;
    const isLand = row[STILL] - row[BED] <= water.dryDepth;
    if (isLand || Math.abs(eta - row[STILL]) > water.arrivalHeight) summary.arrivalTime = row[0];
  }
}
