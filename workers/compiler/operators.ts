/** JavaScript's operators, on constants and on graph nodes. */
import { isCondition, isNumeric } from './forks.js';
import { Node, type Condition, type Graph, type Numeric } from './graph.js';
import { Mistake, Unsupported, type Value } from './values.js';

const ARITHMETIC = { '+': 'add', '-': 'sub', '*': 'mul', '/': 'div' } as const;

/** Operators that kernels may apply to constants alone. */
const ON_CONSTANTS: Record<string, (a: number, b: number) => Value> = {
  '+': (a, b) => a + b,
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
  if (value === undefined) throw new Mistake('a number is needed here, but this is undefined');
  throw new Unsupported(`a number is needed here, not ${isCondition(value) ? 'a boolean' : value}`);
}

export function truth(graph: Graph, value: Value): Condition {
  if (!(value instanceof Node)) return Boolean(value);
  return value.isCondition ? value : graph.compare('lt', 0, graph.arithmetic('abs', value));
}

function equal(graph: Graph, a: Value, b: Value): Condition {
  if (isNumeric(a) && isNumeric(b)) return graph.compare('eq', a, b);
  if (!isCondition(a) || !isCondition(b)) return a === b;
  return graph.or(graph.and(a, b), graph.and(graph.not(a), graph.not(b)));
}

export function binary(graph: Graph, operator: string, a: Value, b: Value): Value {
  if (!(a instanceof Node || b instanceof Node) && operator in ON_CONSTANTS) {
    return ON_CONSTANTS[operator](a as number, b as number);
  }
  switch (operator) {
    case '+':
    case '-':
    case '*':
    case '/':
      return graph.arithmetic(ARITHMETIC[operator], numeric(a), numeric(b));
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
  if (operator === '+') return numeric(value);
  if (operator === '!') return graph.not(truth(graph, value));
  if (operator === 'typeof' && isNumeric(value)) return 'number';
  throw new Unsupported(`the operator ${operator} is not available`);
}
