/** The values that a kernel's source can take while it is being read. */
import type { Function as FunctionNode, Node as Syntax } from 'acorn';
import type { SourceLine } from '../loader/solver-error.js';
import type { SourceModule } from './modules.js';

/**
 * A constant, a graph node, a closure, a host function, or an array or record of values. Arrays
 * and records are ordinary JavaScript ones; none is left when the kernel runs.
 */
export type Value = unknown;

/** Code that the compiler cannot read. It then runs as written. */
export class Unsupported extends Error {
  override readonly name = 'Unsupported';
  /** File and line, innermost first. */
  readonly trail: SourceLine[] = [];

  at(module: SourceModule, syntax: Syntax): this {
    this.trail.push({ url: module.url, line: module.lineOf(syntax) });
    return this;
  }
}

/** Code that would be wrong as written too. */
export class Mistake extends Unsupported {
  constructor(
    message: string,
    /** Its line, if that is not where it was found. */
    readonly where?: SourceLine,
    readonly remedy?: string,
  ) {
    super(message);
  }
}

/** An `undefined` that can say where it came from, should it be used as anything else. */
export class Missing {
  constructor(readonly explain: () => Mistake) {}
}

export const plain = (value: Value): Value => (value instanceof Missing ? undefined : value);

/** Stands for a record's entry that could not be read, and fails only if it is used. */
export class Unreadable {
  constructor(
    readonly error: Unsupported,
    /** The record of the one arm of a condition that left this entry out. */
    readonly lacking?: object,
  ) {}
}

export class Scope {
  readonly variables: Record<string, Value> = Object.create(null);
  /** Loop counters, which the body must leave alone. */
  readonly frozen = new Set<string>();

  constructor(
    readonly module: SourceModule,
    readonly parent?: Scope,
  ) {}

  get names(): string[] {
    return [...Object.keys(this.variables), ...(this.parent?.names ?? [])];
  }

  /** The scope that declares a name; none if it belongs to the module. */
  holderOf(name: string): Scope | undefined {
    return name in this.variables ? this : this.parent?.holderOf(name);
  }
}

export class Closure {
  constructor(
    readonly syntax: FunctionNode,
    readonly scope: Scope,
  ) {}
}

export function isRecord(value: Value): value is Record<string, Value> {
  if (typeof value !== 'object' || value === null) return false;
  return Object.getPrototypeOf(value) === Object.prototype;
}
