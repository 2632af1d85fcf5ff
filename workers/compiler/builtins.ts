/** The globals and array methods that a kernel may use. */
import type { Forks } from './forks.js';
import type { Graph, Numeric } from './graph.js';
import { numeric, truth } from './operators.js';
import { Unreadable, Unsupported, type Value } from './values.js';

export interface Runtime {
  graph: Graph;
  forks: Forks;
  call(callee: Value, args: Value[]): Value;
  /** An export of a module. */
  imported(url: string, name: string): Value;
}

const ELEMENTARY_URL = new URL('./elementary.js', import.meta.url).href;
const ELEMENTARY = (
  'sign ceil trunc round hypot cbrt exp log log2 log10 sin cos tan sinh cosh tanh ' +
  'asin acos atan atan2'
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
      values.map(numeric).reduce((a, b) => graph.arithmetic(op, a, b));
  }
  for (const name of ELEMENTARY) {
    math[name] = (...args: Value[]) => runtime.call(runtime.imported(ELEMENTARY_URL, name), args);
  }
  math.pow = (base: Value, exponent: Value) => power(runtime, base, exponent);
  return math;
}

export function globals(runtime: Runtime): Record<string, Value> {
  const { forks, graph } = runtime;
  return {
    undefined,
    NaN,
    Infinity,
    Math: mathObject(runtime),
    Number: {
      EPSILON: Number.EPSILON,
      MAX_VALUE: Number.MAX_VALUE,
      isFinite: (x: Value) => graph.compare('lt', graph.arithmetic('abs', numeric(x)), Infinity),
      isNaN: (x: Value) => graph.compare('ne', numeric(x), numeric(x)),
    },
    Object: {
      keys: (record: object) => forks.born(Object.keys(record)),
      values: (record: object) => forks.born(Object.values(record)),
      entries: (record: object) => forks.born(Object.entries(record)),
      fromEntries: (entries: [string, Value][]) => forks.born(Object.fromEntries(entries)),
      freeze: (value: Value) => value,
    },
    Array: {
      from: (items: ArrayLike<Value>, make?: Value) =>
        forks.born(Array.from(items, (item, k) => (make ? runtime.call(make, [item, k]) : item))),
    },
  };
}

export function arrayMethod(runtime: Runtime, array: Value[], name: string): Value {
  const { forks, graph } = runtime;
  const each = (callback: Value): Value[] =>
    forks.born(array.map((item, k) => runtime.call(callback, [item, k, array])));
  switch (name) {
    case 'map':
      return each;
    case 'forEach':
      return (callback: Value) => void each(callback);
    case 'flatMap':
      return (callback: Value) => forks.born(each(callback).flat());
    case 'some':
    case 'every':
      return (callback: Value) =>
        each(callback)
          .map((value) => truth(graph, value))
          .reduce((a, b) => (name === 'some' ? graph.or(a, b) : graph.and(a, b)), name === 'every');
    case 'filter':
      return (callback: Value) => {
        const kept = each(callback).map((value) => truth(graph, value));
        if (kept.every((keep) => typeof keep === 'boolean')) {
          return forks.born(array.filter((_, k) => kept[k]));
        }
        throw new Unsupported('an array cannot be filtered by a condition that varies');
      };
    case 'reduce':
      return (callback: Value, ...start: Value[]) =>
        [...start, ...array].reduce((sum, item, k) =>
          runtime.call(callback, [sum, item, k - start.length]),
        );
    case 'push':
      return (...items: Value[]) => {
        for (const item of items) forks.write(array, String(array.length), item);
        return array.length;
      };
    case 'slice':
      return (from?: number, to?: number) => forks.born(array.slice(from, to));
    case 'concat':
      return (...items: Value[]) => forks.born(array.concat(...items));
  }
  throw new Unsupported(`the array method ${name} is not available`);
}
