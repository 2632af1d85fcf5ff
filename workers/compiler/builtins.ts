/** The globals that a kernel may use. */
import type { Blame } from './blame.js';
import type { Forks } from './forks.js';
import type { Graph, Numeric } from './graph.js';
import { asNumber, numeric, truth } from './operators.js';
import { Unreadable, Unsupported, type Value } from './values.js';

export interface Runtime {
  graph: Graph;
  forks: Forks;
  blame: Blame;
  call(callee: Value, args: Value[]): Value;
  /** An export of a module. */
  imported(url: string, name: string): Value;
}

const ELEMENTARY_URL = new URL('./elementary.js', import.meta.url).href;
const ELEMENTARY = (
  'sign ceil trunc round hypot cbrt exp log log2 log10 sin cos tan sinh cosh tanh ' +
  'asin acos atan atan2 expm1 log1p asinh acosh atanh'
).split(' ');
const LARGEST_UNROLLED_POWER = 64;

export function power(runtime: Runtime, base: Value, exponent: Value): Value {
  const { graph } = runtime;
  if (typeof base === 'number' && typeof exponent === 'number') return base ** exponent;
  if (exponent === 0.5) return graph.arithmetic('sqrt', numeric(base));
  const isSmall = typeof exponent === 'number' && Math.abs(exponent) <= LARGEST_UNROLLED_POWER;
  if (!isSmall || !Number.isInteger(exponent)) {
    return runtime.call(runtime.imported(ELEMENTARY_URL, 'pow'), [base, exponent]);
  }
  let product: Numeric = 1;
  let square = numeric(base);
  for (let rest = Math.abs(exponent); rest > 0; rest >>= 1) {
    if (rest & 1) product = graph.arithmetic('mul', product, square);
    square = graph.arithmetic('mul', square, square);
  }
  return exponent < 0 ? graph.arithmetic('div', 1, product) : product;
}

export const remainder = (runtime: Runtime, a: Value, b: Value): Value =>
  runtime.call(runtime.imported(ELEMENTARY_URL, 'remainder'), [a, b]);

function mathObject(runtime: Runtime): Record<string, Value> {
  const { graph } = runtime;
  const math: Record<string, Value> = {};
  for (const name of Object.getOwnPropertyNames(Math) as (keyof Math & string)[]) {
    const missing = new Unreadable(new Unsupported(`Math.${name} is not available`));
    math[name] = typeof Math[name] === 'number' ? Math[name] : missing;
  }
  for (const op of ['abs', 'sqrt', 'floor'] as const) {
    math[op] = (x: Value) => graph.arithmetic(op, numeric(x));
  }
  for (const op of ['min', 'max'] as const) {
    math[op] = (...values: Value[]) =>
      values.length === 0
        ? Math[op]()
        : values.map(numeric).reduce((a, b) => graph.arithmetic(op, a, b));
  }
  for (const name of ELEMENTARY) {
    math[name] = (...args: Value[]) =>
      runtime.call(runtime.imported(ELEMENTARY_URL, name), args.map(numeric));
  }
  math.pow = (base: Value, exponent: Value) => power(runtime, base, exponent);
  return math;
}

/** A global of which only some entries can be compiled. */
function partOf(
  name: 'Number' | 'Object' | 'Array',
  own: Record<string, Value>,
): Record<string, Value> {
  const whole = globalThis[name] as unknown as Record<string, Value>;
  const others = Object.getOwnPropertyNames(whole).map((key) => [
    key,
    typeof whole[key] === 'number'
      ? whole[key]
      : new Unreadable(new Unsupported(`${name}.${key} is not available`)),
  ]);
  return { ...Object.fromEntries(others), ...own };
}

/** What `name(...)` or `new name(...)` gives, for the globals that are also records of functions. */
export function construct({ forks, graph }: Runtime, name: string, args: Value[]): Value {
  const [first] = args;
  if (name === 'Number') return asNumber(graph, first);
  if (name === 'Float64Array' && Array.isArray(first)) return forks.born([...first]);
  if (
    (name !== 'Array' && name !== 'Float64Array') ||
    args.length !== 1 ||
    typeof first !== 'number'
  )
    throw new Unsupported(`${name} is not available in this form`);
  return forks.born(new Array(first).fill(name === 'Array' ? undefined : 0));
}

export function globals(runtime: Runtime): Record<string, Value> {
  const { forks, graph } = runtime;
  const isFinite = (x: Value): Value =>
    graph.compare('lt', graph.arithmetic('abs', numeric(x)), Infinity);
  const isNaN = (x: Value): Value => graph.compare('ne', numeric(x), numeric(x));
  return {
    undefined,
    NaN,
    Infinity,
    isFinite,
    isNaN,
    Boolean: (value: Value) => truth(graph, value),
    Math: mathObject(runtime),
    Number: partOf('Number', { isFinite, isNaN }),
    Object: partOf('Object', {
      keys: (record: object) => forks.born(Object.keys(record)),
      values: (record: object) => forks.born(Object.values(record)),
      entries: (record: object) => forks.born(Object.entries(record)),
      fromEntries: (entries: [string, Value][]) => forks.born(Object.fromEntries(entries)),
      freeze: (value: Value) => value,
      assign(record: object, ...others: (object | undefined)[]) {
        for (const [key, value] of others.flatMap((other) => Object.entries(other ?? {})))
          forks.change(record, key, value);
        return record;
      },
    }),
    Array: partOf('Array', {
      isArray: Array.isArray,
      from(items: ArrayLike<Value>, make?: Value) {
        if (typeof items.length !== 'number')
          throw new Unsupported('an array needs a constant length');
        return forks.born(
          Array.from(items, (item, k) => (make ? runtime.call(make, [item, k]) : item)),
        );
      },
    }),
  };
}
