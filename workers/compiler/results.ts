/** Where each number that a kernel function returns is to go. */
import { resultWords, type Layout } from '../../amr/index.js';
import { isRecord, type Value } from './values.js';

/**
 * `out`, `aux`, `extra` and `fineState` are planes; `ring` is a stage's own scratch; `max` and
 * `sum` are words of `ARGS.results`; `edge` is a conserved field's register.
 */
export interface Destination {
  target: 'out' | 'aux' | 'extra' | 'fineState' | 'ring' | 'max' | 'sum' | 'edge';
  plane: number;
  /** Which of the four children, for `fineState`. */
  child?: number;
}

/** Takes a result's numbers, and makes the errors for a result of the wrong shape. */
export interface Receiver {
  /** The value is entry `key` of `holder`. */
  store(destination: Destination, value: Value, holder: object, key: string): void;
  unknownField(key: string, known: readonly string[]): Error;
  /** `part` is the solver's, and `value` is what it gave. */
  wrong(problem: string, value: Value, part: string): Error;
}

const CHILDREN = ['south-west', 'south-east', 'north-west', 'north-east'];

type Lists = Partial<
  Record<'extra' | 'out' | 'fine' | 'edge' | 'max' | 'sum' | 'children', Value[]>
>;
type Records = Partial<Record<'state' | 'aux', Value>>;

export function routeResult(
  result: Value,
  layout: Layout,
  entry: string,
  receiver: Receiver,
): void {
  const { state, aux, children, extra, out, fine, edge, max, sum } = result as Lists & Records;
  const fields = (given: Value, names: readonly string[], to: Omit<Destination, 'plane'>): void => {
    if (!isRecord(given))
      throw receiver.wrong(`${entry} must give a record of ${names.join(', ')}`, given, entry);
    for (const key in given) if (!names.includes(key)) throw receiver.unknownField(key, names);
    names.forEach((name, plane) => receiver.store({ ...to, plane }, given[name], given, name));
  };
  const expect = (list: Value, names: readonly string[], part: string, what = part): void => {
    if (Array.isArray(list) && list.length === names.length) return;
    const found = Array.isArray(list) ? `, not ${list.length}` : '';
    const problem = `${what} must give a list of ${names.length}${found}: one for each of [${names.join(', ')}]`;
    throw receiver.wrong(problem, list, part);
  };
  if (entry === 'outflow') expect(edge, layout.conserved, 'outflow');
  if (entry === 'step') expect(sum, layout.tallies, 'tallies', "a step's `tallies`");
  if (entry === 'tagAndMeasure') expect(sum, layout.conserved, 'content');
  if (entry === 'correct') expect(sum, layout.conserved, 'correct');
  if (entry === 'recordPeaks') expect(extra, layout.peaks, 'measure');
  if (entry === 'refine') expect(children, CHILDREN, 'refine');

  if ((max?.length ?? 0) + (sum?.length ?? 0) > resultWords(layout))
    throw new Error(`${entry} gives more results than its arguments have room for`);

  if ('state' in (result as object)) fields(state, layout.fields, { target: 'out' });
  if (aux) fields(aux, layout.auxiliary, { target: 'aux' });
  children?.forEach((record, child) =>
    fields(record, layout.fields, { target: 'fineState', child }),
  );
  const list = (target: Destination['target'], values: Value[] = [], first = 0): void =>
    Object.entries(values).forEach(([k, value]) =>
      receiver.store({ target, plane: first + Number(k) }, value, values, k),
    );
  fine?.forEach((value, child) =>
    receiver.store({ target: 'fineState', plane: 0, child }, value, fine, String(child)),
  );
  list('out', out);
  list('extra', extra);
  list('edge', edge);
  list('max', max);
  list('sum', sum, max?.length);
}
