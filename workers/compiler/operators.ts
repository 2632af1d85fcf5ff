/** JavaScript's operators, on constants and on graph nodes. */
import { isCondition, isNumeric } from './forks.js';
import { Node, type Condition, type Graph, type Numeric } from './graph.js';
import { Closure, isRecord, Missing, Mistake, plain, Unsupported, type Value } from './values.js';

const ARITHMETIC = { '+': 'add', '-': 'sub', '*': 'mul', '/': 'div' } as const;

/** Operators that kernels may apply to constants alone. */
const ON_CONSTANTS: Record<string, (a: number, b: number) => Value> = {
  '+': (a, b) => a + b,
  '>>>': (a, b) => a >>> b,
  '%': (a, b) => a % b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  in: (a, b) => a in (b as unknown as object),
};

export function numeric(value: Value): Numeric {
  if (isNumeric(value)) return value;
  if (value instanceof Missing) throw value.explain();
  if (value === undefined) throw new Mistake('a number is needed here, but this is undefined');
  if (value instanceof Closure || typeof value === 'function')
    throw new Mistake('a number is needed here, but this is a function');
  if (isRecord(value)) throw new Mistake('a number is needed here, but this is a record');
  throw new Unsupported(`a number is needed here, not ${isCondition(value) ? 'a boolean' : value}`);
}

/** As JavaScript's operators take it: true is 1. */
export function asNumber(graph: Graph, value: Value): Numeric {
  if (!isCondition(value)) return numeric(value);
  return typeof value === 'boolean' ? +value : graph.choose({ condition: value }, 1, 0);
}

export function truth(graph: Graph, value: Value): Condition {
  if (!(value instanceof Node)) return Boolean(plain(value));
  return value.isCondition ? value : graph.compare('lt', 0, graph.arithmetic('abs', value));
}

function equal(graph: Graph, a: Value, b: Value): Condition {
  if (isNumeric(a) && isNumeric(b)) return graph.compare('eq', a, b);
  if (!isCondition(a) || !isCondition(b)) return plain(a) === plain(b);
  return graph.or(graph.and(a, b), graph.and(graph.not(a), graph.not(b)));
}

function loosely(graph: Graph, operator: string, a: Value, b: Value): Value {
  const isAbsent = (value: Value): boolean => value === undefined || value === null;
  if (isAbsent(a) || isAbsent(b)) return (isAbsent(a) && isAbsent(b)) === (operator === '==');
  if (typeof a === 'string' && typeof b === 'string') return binary(graph, `${operator}=`, a, b);
  return binary(graph, `${operator}=`, asNumber(graph, a), asNumber(graph, b));
}

export function binary(graph: Graph, operator: string, a: Value, b: Value): Value {
  if (operator === '==' || operator === '!=') return loosely(graph, operator, plain(a), plain(b));
  const isConstant = (value: Value): boolean =>
    !(value instanceof Node || value instanceof Missing);
  if (isConstant(a) && isConstant(b) && operator in ON_CONSTANTS) {
    return ON_CONSTANTS[operator](a as number, b as number);
  }
  switch (operator) {
    case '+':
    case '-':
    case '*':
    case '/':
      return graph.arithmetic(ARITHMETIC[operator], asNumber(graph, a), asNumber(graph, b));
    case '<':
    case '<=':
      return graph.compare(operator === '<' ? 'lt' : 'le', numeric(a), numeric(b));
    case '>':
    case '>=':
      return graph.compare(operator === '>' ? 'lt' : 'le', numeric(b), numeric(a));
    case '===':
      return equal(graph, a, b);
    case '!==':
      if (isNumeric(a) && isNumeric(b)) return graph.compare('ne', a, b);
      return graph.not(equal(graph, a, b));
  }
  throw new Unsupported(`the operator ${operator} is not available on values that vary`);
}

export function unary(graph: Graph, operator: string, value: Value): Value {
  if (operator === '-') return graph.arithmetic('neg', numeric(value));
  if (operator === '+') return asNumber(graph, value);
  if (operator === 'void') return undefined;
  if (operator === '!') return graph.not(truth(graph, value));
  if (operator === 'typeof') {
    if (value instanceof Node) return value.isCondition ? 'boolean' : 'number';
    return value instanceof Closure ? 'function' : typeof plain(value);
  }
  throw new Unsupported(`the operator ${operator} is not available`);
}
