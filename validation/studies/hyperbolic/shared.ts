/** The measures and the drawings that these studies share. */
import { join } from 'node:path';
import type { Point } from 'forestwave/solver';
import type { Curve, Panel } from '../../../src/plot/figure.js';
import { contourOf } from '../../../src/report/browser/contours.js';
import { atMost, type Check } from '../../check.js';
import { linesOf, numericRows } from '../../files.js';
import { traceOf, type Trace } from '../../measures.js';
import type { Field, Output } from '../../output.js';
import { convergencePanel } from '../../panels.js';
import { largest, type FrameCell } from './cells.js';

export const ROUNDING = 1e-12;
export const SECOND_ORDER = 1.8;

/** Overrides for a case file, from the values themselves. */
export const settings = (given: Record<string, unknown>): string[] =>
  Object.entries(given).map(([key, value]) => `${key}=${JSON.stringify(value)}`);

/** The worst change of any sum that did not come through a side, over the largest sum of its run. */
export function conservation(quantity: string, outputs: Output[]): Check {
  const drifts = outputs.map(({ summary }) => {
    const sums = Object.values(summary.conserved);
    const lost = sums.map(({ initial, final, boundary }) => Math.abs(final - initial - boundary));
    return largest(lost) / largest(sums.map(({ initial }) => Math.abs(initial)));
  });
  return atMost(quantity, largest(drifts), ROUNDING);
}

export function gaugeOf({ folder }: Output, name: string, field: string): Trace {
  const file = join(folder, 'gauges', `${name}.csv`);
  return traceOf(numericRows(file), 0, linesOf(file)[0].split(',').indexOf(field));
}

/** The distance from the origin in a direction, in degrees. */
export function alongAngle(angle: number): (at: Point) => number {
  const [cosine, sine] = [Math.cos, Math.sin].map((part) => part((angle * Math.PI) / 180));
  return ({ x, y }) => x * cosine + y * sine;
}

export const within = (cells: FrameCell[], radius: number): FrameCell[] =>
  cells.filter(({ x, y }) => Math.hypot(x, y) < radius);

/** A field against the distance in a direction, in at most about a thousand of the cells. */
export function scatter(cells: FrameCell[], field: string, angle: number): Trace {
  const every = Math.floor(cells.length / 1000) | 1;
  const shown = cells.filter((_, k) => angle === 0 || k % every === 0);
  return traceOf(shown.map((cell) => [alongAngle(angle)(cell), cell.values[field]]));
}

export function sampled(exact: (x: number) => number, from: number, to: number): Trace {
  const x = Array.from({ length: 1001 }, (_, k) => from + ((to - from) * k) / 1000);
  return { x, y: x.map(exact) };
}

export function errorPanel(title: string, errors: Trace, order: number): Panel {
  return { ...convergencePanel(title, errors, order), y: { label: 'relative error', log: true } };
}

export function contours(label: string, field: Field, levels: number[]): Curve {
  const { x0, y0, dx, dy, values } = field;
  const segments = levels.flatMap((level) => contourOf(field as never, values, level));
  return {
    label,
    x: segments.flatMap(([from, , to]) => [from, to, NaN].map((u) => x0 + (u - 0.5) * dx)),
    y: segments.flatMap(([, from, , to]) => [from, to, NaN].map((v) => y0 + (v - 0.5) * dy)),
  };
}
