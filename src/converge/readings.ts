/** The quantities of one finished run, read from its summary and its files. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readNetcdfSlices } from '../formats/netcdf/slices.js';
import {
  largestOf,
  type Comparison,
  type GaugeColumns,
  type Measured,
} from '../model/comparison.js';
import { maximaStem } from '../model/presentation.js';
import { gaugeFile } from '../output/gauge-files.js';
import type { Summary } from '../output/summary.js';

/** What one gauge or grid gave. */
export interface Place {
  measured: Measured[];
  /** The level of the mesh that gave it. */
  level: number;
}

export interface Readings {
  gauges: Map<string, Place>;
  maxima: Map<string, Place>;
}

/** The columns are the time, the model's variables, and the level. */
export function readGauge(out: string, name: string): [names: string[], columns: number[][]] {
  const [header, ...lines] = readFileSync(join(out, gaugeFile(name)), 'utf8')
    .trimEnd()
    .split('\n');
  const names = header.split(',');
  const rows = lines.map((line) => line.split(','));
  return [names, names.map((_, k) => rows.map((row) => (row[k] === '' ? NaN : Number(row[k]))))];
}

function atGauge(out: string, name: string, comparison: Comparison): Place {
  const [names, columns] = readGauge(out, name);
  const [first, levels] = [columns[1], columns[columns.length - 1]];
  const value = largestOf(first);
  // The record's range, since a datum may lie anywhere.
  const scale = (value ?? 0) + (largestOf(first.map((one) => -one)) ?? 0);
  const byName: GaugeColumns = Object.fromEntries(names.map((key, k) => [key, columns[k]]));
  const highest = { name: 'maxEta', units: comparison.units, value, scale: scale || undefined };
  return {
    measured: [highest, ...comparison.atGauge(byName)],
    level: levels[first.indexOf(value ?? NaN)] ?? 0,
  };
}

export async function readingsOf(
  summary: Summary,
  out: string,
  comparison: Comparison,
): Promise<Readings> {
  const gauges = new Map(
    Object.keys(summary.gauges).map((name) => [name, atGauge(out, name, comparison)]),
  );
  const maxima = new Map<string, Place>();
  for (const [name, grid] of Object.entries(summary.maxima)) {
    const measured = await comparison.onGrid(grid, async (variable) => {
      // Any variable is read as it stands, when it is called a height in metres.
      const asStored = { variable, units: 'm', positive: 'up' } as const;
      const { slices } = await readNetcdfSlices(join(out, `${maximaStem(name)}.nc`), asStored);
      return largestOf(slices[0]);
    });
    maxima.set(name, { measured, level: summary.maxLevel });
  }
  return { gauges, maxima };
}
