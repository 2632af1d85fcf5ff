/** A laboratory's gauges against shallow water and dispersive models, which should do better. */
import type { Panel } from '../../../src/plot/figure.js';
import { atMost, show, type Check } from '../../check.js';
import { during, mean, misfit, type Trace } from '../../measures.js';
import { dotted, panel } from '../../panels.js';

export const SHALLOW = 'shallow-water';

export interface Gauge {
  name: string;
  measured: Trace;
  /** By model. */
  computed: Record<string, Trace>;
}

export const meanMisfit = (gauges: Gauge[], model: string, until = Infinity): number =>
  mean(gauges.map(({ computed, measured }) => misfit(computed[model], during(measured, 0, until))));

export function beatsShallowWater(
  model: string,
  quantity: string,
  errorOf: (model: string) => number,
): Check {
  const [own, shallow] = [errorOf(model), errorOf(SHALLOW)];
  return {
    ...atMost(`${model}: ${quantity}`, own, shallow, '%'),
    reference: show(shallow, '%'),
    limit: "≤ shallow water's",
  };
}

export function gaugePanel({ name, measured, computed }: Gauge): Panel {
  const curves = Object.entries(computed).map(([label, trace]) => ({ label, ...trace }));
  return panel(name, 'time, s', 'surface, m', [...curves, dotted('measured', measured)]);
}
