/** Reads both arms of a run-time `if`, and joins what they return and what they assign. */
import type { Blame } from './blame.js';
import { Node, type Condition, type Fork, type Graph, type Numeric } from './graph.js';
import { isRecord, Missing, plain, Unreadable, Unsupported, type Value } from './values.js';

type Holder = Record<string, Value>;
/** For each object written in an arm, the value that each key had before it. */
type Journal = Map<Holder, Map<string, Value>>;

export const isNumeric = (value: Value): value is Numeric =>
  typeof value === 'number' || (value instanceof Node && !value.isCondition);
export const isCondition = (value: Value): value is Condition =>
  typeof value === 'boolean' || (value instanceof Node && value.isCondition);

export class Forks {
  private readonly arms: { journal: Journal; opened: number }[] = [];
  private readonly births = new WeakMap<object, number>();
  private readonly joined = new WeakSet<object>();
  private objectsMade = 0;

  constructor(
    private readonly graph: Graph,
    private readonly blame: Blame,
  ) {}

  /** Notes a new scope, array or record. One made inside an arm needs no undoing after it. */
  born<T extends object>(object: T): T {
    this.births.set(object, ++this.objectsMade);
    return object;
  }

  /** Whether the kernel made this array or record, and so may change it. */
  owns(value: Value): value is object {
    return this.births.has(value as object) || this.joined.has(value as object);
  }

  /** Marks a module's constant: a change to it would outlive the cell. */
  disown(value: Value): void {
    if (!this.births.delete(value as object)) return;
    for (const entry of Object.values(value as object)) this.disown(entry);
  }

  /** Writes an entry of an array or a record. */
  change(object: Value, key: string, value: Value): void {
    if (!this.owns(object)) throw new Unsupported('a kernel cannot change its inputs');
    this.write(object, key, value);
  }

  write(holder: object, key: string, value: Value): void {
    if (this.joined.has(holder)) {
      throw new Unsupported('an array or record that an `if` has chosen cannot be changed');
    }
    const arm = this.arms.at(-1);
    const target = holder as Holder;
    if (arm && (this.births.get(holder) ?? 0) <= arm.opened) {
      if (Array.isArray(holder) && !(key in holder)) {
        throw new Unsupported('an array cannot grow under a condition that varies');
      }
      const before = arm.journal.get(target) ?? new Map<string, Value>();
      if (!before.has(key)) before.set(key, target[key]);
      arm.journal.set(target, before);
    }
    target[key] = value;
  }

  branch(condition: Condition, then: () => Value, otherwise: () => Value): Value {
    if (typeof condition === 'boolean') return condition ? then() : otherwise();
    const fork = { condition };
    const [a, b] = [this.arm(then), this.arm(otherwise)];
    const updates: [Holder, string, Value][] = [];
    for (const holder of new Set([...a.written.keys(), ...b.written.keys()])) {
      const [first, second] = [a.written.get(holder), b.written.get(holder)];
      for (const key of new Set([...(first?.keys() ?? []), ...(second?.keys() ?? [])])) {
        const after = (arm?: Map<string, Value>): Value =>
          arm?.has(key) ? arm.get(key) : holder[key];
        updates.push([holder, key, this.joinOrDefer(fork, after(first), after(second))]);
      }
    }
    for (const update of updates) this.write(...update);
    return this.join(fork, a.result, b.result);
  }

  /** Runs an arm, undoes its writes, and returns them. */
  private arm(run: () => Value): { result: Value; written: Journal } {
    const journal: Journal = new Map();
    this.arms.push({ journal, opened: this.objectsMade });
    try {
      return { result: this.graph.inArm(run), written: journal };
    } finally {
      this.arms.pop();
      for (const [holder, values] of journal) {
        for (const [key, before] of values) {
          values.set(key, holder[key]);
          holder[key] = before;
        }
      }
    }
  }

  /** A variable that the arms leave in different shapes is no fault until it is read. */
  private joinOrDefer(fork: Fork, a: Value, b: Value, lacking?: object): Value {
    try {
      return this.join(fork, a, b);
    } catch (error) {
      if (error instanceof Unsupported) return new Unreadable(error, lacking);
      throw error;
    }
  }

  private join(fork: Fork, a: Value, b: Value): Value {
    if (Object.is(plain(a), plain(b))) return a;
    if (isNumeric(a) && isNumeric(b)) return this.graph.choose(fork, a, b);
    if (isCondition(a) && isCondition(b)) return this.graph.chooseCondition(fork, a, b);
    let result: object;
    if (Array.isArray(a) && Array.isArray(b) && a.length === b.length) {
      result = a.map((item, k) => this.join(fork, item, b[k]));
    } else if (isRecord(a) && isRecord(b)) {
      const keys = [...new Set([...Object.keys(a), ...Object.keys(b)])];
      const lacking = (key: string): object | undefined => [a, b].find((arm) => !(key in arm));
      result = Object.fromEntries(
        keys.map((key) => [key, this.joinOrDefer(fork, a[key], b[key], lacking(key))]),
      );
    } else if ([a, b].some((arm) => arm instanceof Missing) && [a, b].some(isNumeric)) {
      // It may be right as written, where the code tests for it later.
      const { message, where } = ((a instanceof Missing ? a : b) as Missing).explain();
      const error = new Unsupported(`${message}, in one arm of a condition`);
      if (where) error.trail.push(where);
      throw error;
    } else throw new Unsupported('the two arms of a condition must give values of the same shape');
    // The result is a copy, so a later change to any of the three would be missed by the others.
    for (const object of [a, b, result]) this.joined.add(object as object);
    return this.blame.copied(result, a as object, b as object);
  }
}
