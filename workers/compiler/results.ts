/** Where each number that a kernel function returns is to go. */
import type { Layout } from '../../amr/layout.js';
import type { Value } from './values.js';

/**
 * `out`, `aux`, `extra` and `fineState` are planes; `ring` is a stage's own scratch; `max` and
 * `sum` are words of the frame's results; `edge` is a conserved field's register.
 */
export interface Destination {
  target: 'out' | 'aux' | 'extra' | 'fineState' | 'ring' | 'max' | 'sum' | 'edge';
  plane: number;
  /** Which of the four children, for `fineState`. */
  child?: number;
}

/** The solver returned something other than what its interface promises. */
export class SolverMistake extends Error {
  override readonly name = 'SolverMistake';
}

type Lists = Partial<
  Record<'extra' | 'out' | 'fine' | 'edge' | 'max' | 'sum' | 'children', Value[]>
>;
type Records = Partial<Record<'state' | 'aux', Record<string, Value>>>;

export function routeResult(
  result: Value,
  layout: Layout,
  entry: string,
  store: (destination: Destination, value: Value, what: string) => void,
): void {
  const { state, aux, children, extra, out, fine, edge, max, sum } = result as Lists & Records;
  const fields = (record: Value, names: readonly string[], to: Omit<Destination, 'plane'>): void =>
    names.forEach((name, plane) => {
      store({ ...to, plane }, (record as Records['state'])?.[name], `the field "${name}"`);
    });
  const expect = (list: Value[] | undefined, names: readonly string[]): void => {
    if (!list || list.length === names.length) return;
    throw new SolverMistake(`${entry} must give one number for each of [${names.join(', ')}]`);
  };
  if (entry === 'outflow') expect(edge, layout.conserved);
  if (entry === 'step') expect(sum, layout.tallies);
  if (entry === 'survey' || entry === 'correct') expect(sum, layout.conserved);
  if (entry === 'recordPeaks') expect(extra, layout.peaks);

  if (state) fields(state, layout.fields, { target: 'out' });
  if (aux) fields(aux, layout.auxiliary, { target: 'aux' });
  children?.forEach((record, child) =>
    fields(record, layout.fields, { target: 'fineState', child }),
  );
  const list = (target: Destination['target'], values: Value[] = [], first = 0): void =>
    Object.entries(values).forEach(([k, value]) =>
      store({ target, plane: first + Number(k) }, value, 'a rate or an amount'),
    );
  fine?.forEach((value, child) =>
    store({ target: 'fineState', plane: 0, child }, value, 'a child'),
  );
  list('out', out);
  list('extra', extra);
  list('edge', edge);
  list('max', max);
  list('sum', sum, max?.length);
}
