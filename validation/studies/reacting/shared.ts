/** What the studies of this group share. */
import { join } from 'node:path';
import type { Curve, Panel } from '../../../src/plot/figure.js';
import { contourOf } from '../../../src/report/browser/contours.js';
import type { Sheet } from '../../../src/formats/report.js';
import { numericRows } from '../../files.js';
import type { Trace } from '../../measures.js';
import type { Field, Output } from '../../output.js';
import { convergencePanel } from '../../panels.js';

/** Changes to a case file, as `--set` takes them. */
export const settings = (changes: Record<string, unknown>): string[] =>
  Object.entries(changes).map(([key, value]) => `${key}=${JSON.stringify(value)}`);

/** Each row is the time and then the fields, at full precision. */
export const gaugeRows = ({ folder }: Output, name: string): number[][] =>
  numericRows(join(folder, 'gauges', `${name}.csv`));

export const largest = (values: number[]): number =>
  values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** The change in the total of some fields over the run, as a share of it. */
export function drift({ summary }: Output, fields: string[]): number {
  const total = (when: 'initial' | 'final'): number =>
    fields.reduce((sum, name) => sum + summary.conserved[name][when], 0);
  return Math.abs(total('final') / total('initial') - 1);
}

export function contours(label: string, field: Field, levels: number[]): Curve {
  const segments = levels.flatMap((level) =>
    contourOf(field as unknown as Sheet, field.values, level),
  );
  return {
    label,
    x: segments.flatMap(([a, , b]) => [a, b, NaN].map((u) => field.x0 + (u - 0.5) * field.dx)),
    y: segments.flatMap(([, a, , b]) => [a, b, NaN].map((v) => field.y0 + (v - 0.5) * field.dy)),
  };
}

type Range = readonly [number, number];

export const mapPanel = (title: string, x: Range, y: Range, curves: Curve[]): Panel => ({
  title,
  x: { label: 'x', range: x },
  y: { label: 'y', range: y },
  curves,
});

export const errorPanel = (title: string, errors: Trace, order: number): Panel => ({
  ...convergencePanel(title, errors, order),
  y: { label: 'error', log: true },
});
