/** The dispersive models, and what their studies share. */
import type { Soliton } from '../../../examples/soliton/case.js';
import { surfaceAt } from '../../../examples/soliton/case.js';
import type { Curve, Panel } from '../../../src/plot/figure.js';
import { mean, type Trace } from '../../measures.js';
import { pixelsOf, type Field } from '../../output.js';

export const MODELS = ['sgn', 'madsen-sorensen', 'lannes-marche', 'hyperbolic-sgn'];

export const joinedDots = (label: string, trace: Trace): Curve => ({
  label,
  ...trace,
  style: 'line-points',
});

export function logPanel(title: string, xLabel: string, yLabel: string, curves: Curve[]): Panel {
  return { title, x: { label: xLabel, log: true }, y: { label: yLabel, log: true }, curves };
}

/** In the 1-norm, relative to the wave's own volume. */
export function surfaceError(surface: Field, exactAt: (x: number, y: number) => number): number {
  const pairs = pixelsOf(surface).map(({ x, y, value }) => [value, exactAt(x, y)]);
  const errors = pairs.map(([value, exact]) => Math.abs(value - exact));
  return mean(errors) / mean(pairs.map(([, exact]) => exact));
}

/** Against the exact wave's means over the cells, by Gauss's two-point rule. */
export function solitonError(surface: Field, { ahead }: Soliton): number {
  const nodes = [-1, 1].map((side) => side / Math.sqrt(12));
  return surfaceError(surface, (x, y) =>
    mean(
      nodes.flatMap((i) =>
        nodes.map((j) => surfaceAt(ahead(x + i * surface.dx, y + j * surface.dy))),
      ),
    ),
  );
}
