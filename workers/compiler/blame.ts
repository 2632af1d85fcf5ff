/**
 * Remembers where the user's code made each record and list. A fault in one is often found in
 * a scheme or in the framework, after the function that made it has returned.
 */
import type { Node as Syntax } from 'acorn';
import { isUsers, type SourceLine } from '../loader/solver-error.js';
import { nearestTo, suggestion } from '../loader/spelling.js';
import { CELL_KEYS, ReadCell } from './cell.js';
import type { SourceModule } from './modules.js';
import { Closure, Missing, Mistake } from './values.js';

/** Finding a line is slow, so it waits until there is a mistake. */
export interface Site {
  module: SourceModule;
  syntax: Syntax;
}

interface Making {
  site: Site;
  keys: Map<string, Site>;
  /** The keys that were read from it, and those that Forestwave's code looked for and did not find. */
  read: Set<string>;
  missed: Set<string>;
  /** It is a solver or a part of one, not a result, so its entries need not all be read. */
  holdsCode: boolean;
}

export const lineAt = (site?: Site): SourceLine | undefined =>
  site && { url: site.module.url, line: site.module.lineOf(site.syntax) };

export class Blame {
  /** The expression being read, and the last one in the user's files. */
  private current?: Site;
  latest?: Site;
  /** By the place in the source, so that all the records made there count as one. */
  private readonly makings = new Map<Syntax, Making>();
  private readonly origins = new WeakMap<object, Making[]>();
  private readonly written = new Map<string, Site>();

  /** `fields` are the solver's. */
  constructor(readonly fields: readonly string[]) {}

  noteSite(module: SourceModule, syntax: Syntax): void {
    this.current = { module, syntax };
    if (isUsers(module.url)) this.latest = this.current;
  }

  get isInUsersCode(): boolean {
    return this.current === this.latest;
  }

  made(value: object, module: SourceModule, syntax: Syntax, keys = new Map<string, Site>()): void {
    if (!isUsers(module.url)) return;
    const making: Making = this.makings.get(syntax) ?? {
      site: { module, syntax },
      keys,
      read: new Set(),
      missed: new Set(),
      holdsCode: Object.values(value).some((entry) => entry instanceof Closure),
    };
    this.makings.set(syntax, making);
    this.origins.set(value, [making]);
    for (const [key, site] of keys) this.written.set(key, site);
  }

  /** Gives a copy, or the value that a condition chose, the source lines of its originals. */
  copied<T extends object>(copy: T, ...originals: object[]): T {
    this.origins.set(copy, [...new Set(originals.flatMap((one) => this.origins.get(one) ?? []))]);
    return copy;
  }

  knows(value: object): boolean {
    return Boolean(this.origins.get(value)?.length);
  }

  whereMade(value: unknown): SourceLine | undefined {
    return lineAt(this.origins.get(value as object)?.[0]?.site);
  }

  noteRead(record: object, key: string): void {
    for (const making of this.origins.get(record) ?? []) making.read.add(key);
  }

  /** The value of a missing entry. */
  missing(object: object, key: string): Missing {
    const reader = this.isInUsersCode ? this.current : undefined;
    if (!reader) for (const making of this.origins.get(object) ?? []) making.missed.add(key);
    return new Missing(() =>
      reader ? this.badRead(object, key, reader) : this.lacks(object, key),
    );
  }

  /** The value of a function that returns nothing. */
  nothing(module: SourceModule, syntax: Syntax): Missing | undefined {
    const remedy = 'An arrow function returns a record as `=> ({ ... })`.';
    const explain = (): Mistake =>
      new Mistake('this function returns nothing', lineAt({ module, syntax }), remedy);
    return isUsers(module.url) ? new Missing(explain) : undefined;
  }

  /** The error for a value that lacks an entry which Forestwave's code needs. */
  lacks(object: object, key: string): Mistake {
    const [making] = this.origins.get(object) ?? [];
    const where = lineAt(making?.site);
    if (Array.isArray(object)) {
      const problem = /^\d+$/.test(key)
        ? `this list of ${object.length} is too short`
        : `this is a list, where a record with "${key}" is needed`;
      return new Mistake(problem, where);
    }
    if (!making && this.written.has(key)) return this.unknownField(key, Object.keys(object));
    const unread = [...(making?.keys.keys() ?? [])].filter(
      (other) => !making.read.has(other) && !this.fields.includes(other),
    );
    const typed = nearestTo(key, unread);
    if (typed === undefined) return new Mistake(`this record has no "${key}"`, where);
    const remedy = `Is "${typed}" meant to be "${key}"?`;
    return new Mistake(`this record has no "${key}"`, lineAt(making.keys.get(typed)), remedy);
  }

  /** The error for a key that is not among the `known` ones. */
  unknownField(key: string, known: readonly string[]): Mistake {
    return new Mistake(
      `"${key}" is not a field`,
      lineAt(this.written.get(key)),
      suggestion(key, known),
    );
  }

  /** Finds a misspelt optional entry of a result: one key was missing, and a similar one was never read. */
  overlooked(): Mistake | undefined {
    for (const { keys, read, missed, holdsCode } of this.makings.values()) {
      const wanted = [...missed].filter((key) => !keys.has(key));
      for (const [key, site] of keys) {
        const meant = read.has(key) || holdsCode ? undefined : nearestTo(key, wanted);
        if (meant)
          return new Mistake(
            `"${key}" has no meaning here`,
            lineAt(site),
            `Did you mean "${meant}"?`,
          );
      }
    }
    return undefined;
  }

  private badRead(object: object, key: string, reader: Site): Mistake {
    if (Array.isArray(object))
      return new Mistake(`a list of ${object.length} has no entry ${key}`, lineAt(reader));
    const known = object instanceof ReadCell ? CELL_KEYS : Object.keys(object);
    return new Mistake(`there is no "${key}" here`, lineAt(reader), suggestion(key, known));
  }
}
