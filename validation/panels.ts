/** The kinds of panel that the studies share. */
import type { Curve, Panel } from '../src/plot/figure.js';
import type { Trace } from './measures.js';

export const computed = (trace: Trace): Curve => ({ label: 'Forestwave', ...trace });
export const dashed = (label: string, trace: Trace): Curve => ({
  label,
  ...trace,
  style: 'dashed',
});
export const dotted = (label: string, trace: Trace): Curve => ({
  label,
  ...trace,
  style: 'points',
});

export function panel(title: string, xLabel: string, yLabel: string, curves: Curve[]): Panel {
  return { title, x: { label: xLabel }, y: { label: yLabel }, curves };
}

/** Errors against numbers of cells, beside a line of the order asked for. */
export function convergencePanel(title: string, errors: Trace, order: number): Panel {
  const { x, y } = errors;
  const guide = { x, y: x.map((cells) => y[0] * (x[0] / cells) ** order) };
  return {
    title,
    x: { label: 'cells across', log: true, ticks: x },
    y: { label: 'relative error in depth', log: true },
    curves: [{ label: 'error', x, y, style: 'line-points' }, dashed(`order ${order}`, guide)],
  };
}
