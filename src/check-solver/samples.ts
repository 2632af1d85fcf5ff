/** The data that the checks run on: a typical state, and disturbances of it with no symmetry. */
import { suggestion } from '../case/check.js';
import { InputError } from '../errors.js';
import { runTrial, type Profile, type Subject, type TrialCell } from './trial.js';

export interface Samples {
  /** The size of each field, which errors are measured by. */
  scales: number[];
  /** Smooth waves and one jump, different in each field. */
  disturbed: Profile;
  /** One of those states everywhere. */
  constant: Profile;
}

/** As a share of a field's size. A gas stays a gas, and a concentration positive. */
const DISTURBANCE = 0.1;

function meansOf(cells: TrialCell[], of: (value: number) => number): number[] {
  return cells[0].state.map(
    (_, k) => cells.reduce((sum, { state }) => sum + of(state[k]), 0) / cells.length,
  );
}

function disturbance(u: number, v: number, k: number): number {
  const wave = Math.sin(2 * Math.PI * (u + v) + k) * Math.cos(2 * Math.PI * v - 2 * k + 0.4);
  return 0.3 * (1 + wave) + (Math.hypot(u - 0.36, v - 0.57) < 0.19 + 0.03 * (k % 3) ? 0.4 : 0);
}

export async function samplesFor(
  subject: Subject,
  given: Record<string, number> = {},
): Promise<Samples> {
  const { fields, vectors } = subject.layout;
  for (const [name, value] of Object.entries(given)) {
    const key = `state.${name}`;
    if (!fields.includes(name))
      throw new InputError('is not a field', { key }, suggestion(name, fields));
    if (!Number.isFinite(value)) throw new InputError('must be a finite number', { key });
  }
  const { cells } = await runTrial(subject, { domain: subject.plan.domain, level: 1, steps: 0 });
  const [means, sizes] = [meansOf(cells, (value) => value), meansOf(cells, Math.abs)];
  const isBlank = sizes.every((size) => size === 0) && Object.keys(given).length === 0;
  const isComponent = (k: number): boolean => vectors.flat().includes(k);
  const typical = fields.map(
    (name, k) => given[name] ?? (isBlank && !isComponent(k) ? 1 : means[k]),
  );
  const own = fields.map((name, k) => (name in given || isBlank ? Math.abs(typical[k]) : sizes[k]));
  const least = Math.min(...own.filter((size) => size > 0));
  const scales = own.map((size, k) => {
    const components = vectors.find((vector) => vector.includes(k))?.map((other) => own[other]);
    return Math.hypot(...(components ?? [size])) || (least < Infinity ? least : 1);
  });
  const disturbed: Profile = (u, v) =>
    typical.map(
      (value, k) =>
        value + DISTURBANCE * scales[k] * (disturbance(u, v, k) - (isComponent(k) ? 0.4 : 0)),
    );
  return { scales, disturbed, constant: () => disturbed(0.4, 0.6) };
}
