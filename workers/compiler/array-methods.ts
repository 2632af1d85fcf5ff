/** The methods of arrays that a kernel may use. */
import type { Runtime } from './builtins.js';
import { Node } from './graph.js';
import { truth } from './operators.js';
import { plain, Unsupported, type Value } from './values.js';

function constants(values: Value[]): Value[] {
  if (values.some((value) => value instanceof Node))
    throw new Unsupported('only constants can be used here');
  return values.map(plain);
}

export function arrayMethod(runtime: Runtime, array: Value[], name: string): Value {
  const { blame, forks, graph } = runtime;
  const each = (callback: Value): Value[] =>
    blame.copied(
      forks.born(array.map((item, k) => runtime.call(callback, [item, k, array]))),
      array,
    );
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
        for (const item of items) forks.change(array, String(array.length), item);
        return array.length;
      };
    case 'fill':
      return (item: Value, ...range: Value[]) => {
        for (const k of [...array.keys()].slice(...(constants(range) as number[])))
          forks.change(array, String(k), item);
        return array;
      };
    case 'reverse':
      return () => {
        array.toReversed().forEach((item, k) => forks.change(array, String(k), item));
        return array;
      };
    case 'keys':
    case 'entries':
      return () => forks.born([...array[name]()]);
    case 'concat':
      return (...items: Value[]) => forks.born(array.concat(...items));
    case 'slice':
    case 'flat':
    case 'toReversed':
      return (...args: Value[]) => forks.born(array[name](...(constants(args) as [])));
    case 'at':
      return (index: Value) => array.at(constants([index])[0] as number);
    case 'includes':
    case 'indexOf':
      return (item: Value) => constants(array)[name](constants([item])[0]);
  }
  throw new Unsupported(`the array method ${name} is not available`);
}
