/** A graph of pure expressions, with constants folded and repeats shared. */
import type { Site } from './blame.js';
import {
  ARITHMETIC,
  COMPARISONS,
  type Arithmetic,
  type Comparison,
  type Logic,
} from './operations.js';

/** How often a value changes: once per call, per row, or per cell. */
export const PER_CALL = 0;
export const PER_ROW = 1;
export const PER_CELL = 2;

export type Source = 'state' | 'aux' | 'extra' | 'rows' | 'fineState' | 'fineAux' | 'fineRows';

/** What a `load` reads: a word of the arguments, the cell's i or j, a plane, or an earlier stage. */
export type Address =
  | { source: 'args'; plane: number }
  | { source: 'i' | 'j' }
  | { source: Source | number; plane: number; di: number; dj: number };

/** The choices made by one `if`, whose arms can be skipped together. */
export interface Fork {
  condition: Node;
}

export class Node {
  value = 0;
  address?: Address;
  /** On a `load`: where the user's code asked for it. */
  site?: Site;
  /** On a `choose`, whose arguments are the condition and the two values. */
  fork?: Fork;
  /** The stage whose cell this value was read from; -1 if it is the same for all cells. */
  stage = -1;
  variance = PER_CALL;

  constructor(
    readonly id: number,
    readonly op: Arithmetic | Comparison | Logic | 'constant' | 'load' | 'choose',
    readonly args: readonly Node[] = [],
  ) {
    for (const arg of args) {
      this.variance = Math.max(this.variance, arg.variance);
      this.stage = Math.max(this.stage, arg.stage);
    }
  }

  get isCondition(): boolean {
    return this.op in COMPARISONS || this.op === 'and' || this.op === 'or' || this.op === 'not';
  }
}

export type Numeric = Node | number;
export type Condition = Node | boolean;

export class Graph {
  private count = 0;
  private readonly leaves = new Map<string, Node>();
  /**
   * One table for each open arm. Work repeated in two arms stays in each: sharing it would move it
   * out to where every cell pays for it.
   */
  private scopes = [new Map<string, Node>()];

  constant(value: number): Node {
    return this.leaf(Object.is(value, -0) ? '-0' : String(value), 'constant', (node) => {
      node.value = value;
    });
  }

  load(address: Address, stage: number): Node {
    const { source } = address;
    const owner = source === 'args' ? -1 : stage;
    return this.leaf(`${owner} ${Object.values(address).join()}`, 'load', (node) => {
      node.address = address;
      node.stage = owner;
      const perRow = source === 'j' || source === 'rows' || source === 'fineRows';
      node.variance = source === 'args' ? PER_CALL : perRow ? PER_ROW : PER_CELL;
    });
  }

  arithmetic(op: Arithmetic, a: Numeric, b?: Numeric): Numeric {
    if (typeof a === 'number' && !(b instanceof Node)) return ARITHMETIC[op](a, b as number);
    // Only identities that keep every bit, signed zeros and NaN included.
    if ((op === 'mul' || op === 'div') && b === 1) return a;
    if (op === 'mul' && a === 1) return b as Numeric;
    if (op === 'sub' && Object.is(b, 0)) return a;
    if (op === 'div' && typeof b === 'number' && Number.isInteger(Math.log2(Math.abs(b)))) {
      const exact = Math.abs(b) === 2 ** Math.log2(Math.abs(b)) && Number.isFinite(1 / b);
      if (exact) return this.arithmetic('mul', a, 1 / b);
    }
    const args = b === undefined ? [this.node(a)] : [this.node(a), this.node(b)];
    if (op === 'add' || op === 'mul') args.sort((x, y) => x.id - y.id);
    return this.shared(op, args);
  }

  compare(op: Comparison, a: Numeric, b: Numeric): Condition {
    if (typeof a === 'number' && typeof b === 'number') return COMPARISONS[op](a, b);
    return this.shared(op, [this.node(a), this.node(b)]);
  }

  not(a: Condition): Condition {
    if (typeof a === 'boolean') return !a;
    return a.op === 'not' ? a.args[0] : this.shared('not', [a]);
  }

  and(a: Condition, b: Condition): Condition {
    if (typeof a === 'boolean') return a && b;
    if (typeof b === 'boolean') return b && a;
    return a === b ? a : this.shared('and', [a, b]);
  }

  or(a: Condition, b: Condition): Condition {
    if (typeof a === 'boolean') return a || b;
    if (typeof b === 'boolean') return b || a;
    return a === b ? a : this.shared('or', [a, b]);
  }

  choose(fork: Fork, a: Numeric, b: Numeric): Node {
    const node = new Node(this.count++, 'choose', [fork.condition, this.node(a), this.node(b)]);
    node.fork = fork;
    return node;
  }

  chooseCondition({ condition }: Fork, a: Condition, b: Condition): Condition {
    if (a === true || a === condition) return this.or(condition, b);
    if (b === false || b === condition) return this.and(condition, a);
    return this.or(this.and(condition, a), this.and(this.not(condition), b));
  }

  node(value: Numeric): Node {
    return typeof value === 'number' ? this.constant(value) : value;
  }

  /** Builds one arm of a fork. */
  inArm<T>(build: () => T): T {
    return this.withScopes([...this.scopes, new Map()], build);
  }

  /** Builds another stage, which shares no nodes with the open arms. */
  apart<T>(build: () => T): T {
    return this.withScopes([new Map()], build);
  }

  private withScopes<T>(scopes: Map<string, Node>[], build: () => T): T {
    const outer = this.scopes;
    this.scopes = scopes;
    try {
      return build();
    } finally {
      this.scopes = outer;
    }
  }

  private leaf(key: string, op: 'constant' | 'load', fill: (node: Node) => void): Node {
    let node = this.leaves.get(key);
    if (!node) {
      fill((node = new Node(this.count++, op)));
      this.leaves.set(key, node);
    }
    return node;
  }

  private shared(op: Node['op'], args: Node[]): Node {
    const key = `${op} ${args[0].id} ${args[1]?.id}`;
    for (const scope of this.scopes) {
      const known = scope.get(key);
      if (known) return known;
    }
    const node = new Node(this.count++, op, args);
    this.scopes[this.scopes.length - 1].set(key, node);
    return node;
  }
}
