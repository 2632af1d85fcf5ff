/** Errors as Calhoun and LeVeque (2000) take them: at centroids, and weighted by capacity (eq. 43). */
import type { Place, Solver } from 'forestwave/solver';
import type { Cut, CutParameters, Tracer } from 'forestwave/solvers/cut-cells';
import { pixelsOf, type Field, type Output } from '../../output.js';

/** The last frame, with NaN in the solids. */
export async function fluidOf(output: Output): Promise<Field> {
  const [q, capacity] = [await output.lastFrame('q'), await output.lastFrame('capacity')];
  return {
    ...q,
    values: Array.from(q.values, (value, k) => (capacity.values[k] > 0 ? value : NaN)),
  };
}

/** The frame must be of the run's finest level. */
export function oneNorm<P extends CutParameters>(
  solver: Solver<Tracer, Cut, P>,
  field: Field,
  exact: (x: number, y: number) => number,
): number {
  const { dx, dy } = field;
  const parameters = solver.parameters as P;
  let [error, fluid] = [0, 0];
  for (const { x, y, value } of pixelsOf(field).filter(({ value }) => !Number.isNaN(value))) {
    const corners = [0, 1, 2, 3].map((k) => ({
      x: x + ((k & 1) - 0.5) * dx,
      y: y + ((k >> 1) - 0.5) * dy,
      z: 0,
    }));
    const place = { x, y, level: 0, area: dx * dy, corners } as unknown as Place;
    const { capacity, offsetX, offsetY } = solver.auxiliaryAt?.(place, parameters) as Cut;
    error += capacity * Math.abs(value - exact(x + offsetX, y + offsetY));
    fluid += capacity;
  }
  return error / fluid;
}
