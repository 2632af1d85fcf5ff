/**
 * Runs a kernel's source once, with graph nodes in place of the numbers that vary. Calls are
 * inlined, and records, arrays and closures vanish on the way: what is left is the graph.
 */
import type * as Ast from 'acorn';
import { arrayMethod } from './array-methods.js';
import { Blame, type Site } from './blame.js';
import { construct, power, remainder, type Runtime } from './builtins.js';
import { Forks, isNumeric } from './forks.js';
import { Graph, Node } from './graph.js';
import { Linker, Namespace } from './linker.js';
import { binary, truth, unary } from './operators.js';
import { describe, Statements } from './statements.js';
import {
  Closure,
  isRecord,
  Missing,
  Mistake,
  plain,
  Scope,
  Unreadable,
  Unsupported,
  type Value,
} from './values.js';

const DEEPEST_CALL = 100;
/** The value of the rest of a chain, after a `?.` that met nothing. */
const CUT_SHORT = Symbol('cut short');
const isCutShort = (value: Value, isOptional: boolean): boolean =>
  value === CUT_SHORT || (isOptional && (plain(value) ?? undefined) === undefined);

export class Evaluator implements Runtime {
  readonly graph = new Graph();
  readonly blame: Blame;
  readonly forks: Forks;
  readonly linker: Linker;
  private readonly statements = new Statements(this);
  private depth = 0;

  /** `fields` are the solver's, which no state may lack. */
  constructor(fields: readonly string[] = []) {
    this.blame = new Blame(fields);
    this.forks = new Forks(this.graph, this.blame);
    this.linker = new Linker(this);
  }

  imported(url: string, name: string): Value {
    return this.linker.imported(url, name);
  }

  call(callee: Value, args: Value[]): Value {
    if (typeof callee === 'function') return callee(...args);
    if (callee instanceof Missing) throw callee.explain();
    if (isNumeric(callee) || callee === undefined) throw new Mistake('this is not a function');
    const { globals } = this.linker;
    const global =
      isRecord(callee) && Object.keys(globals).find((name) => globals[name] === callee);
    if (global) return construct(this, global, args);
    if (!(callee instanceof Closure)) throw new Unsupported('this is not a function');
    const { params, body, async, generator } = callee.syntax;
    if (async || generator) throw new Unsupported('only plain functions are available');
    if (this.depth > DEEPEST_CALL) throw new Unsupported('recursion needs constant bounds');
    const scope = this.scopeIn(callee.scope);
    this.depth++;
    try {
      this.bindAll(params, args, scope, true);
      if (body.type !== 'BlockStatement') return this.evaluate(body, scope);
      const result = this.statements.block(body.body, scope);
      return result === undefined ? this.blame.nothing(scope.module, callee.syntax) : result;
    } finally {
      this.depth--;
    }
  }

  scopeIn(outer: Scope): Scope {
    const scope = new Scope(outer.module, outer);
    this.forks.born(scope.variables);
    return scope;
  }

  evaluate(syntax: Ast.Expression | Ast.FunctionDeclaration, scope: Scope): Value {
    try {
      const value = this.dispatch(syntax, scope);
      if (value instanceof Unreadable) throw value.error;
      return value;
    } catch (error) {
      const isNews = error instanceof Unsupported && error.trail.length === 0;
      const isCall = error instanceof Unsupported && syntax.type === 'CallExpression';
      throw isNews || isCall ? error.at(scope.module, syntax) : error;
    }
  }

  /** Declares or assigns the names of a pattern. */
  bind(pattern: Ast.Pattern, value: Value, scope: Scope, declares: boolean): void {
    switch (pattern.type) {
      case 'Identifier': {
        if (declares) return void (scope.variables[pattern.name] = value);
        const holder = scope.holderOf(pattern.name);
        if (holder && !holder.frozen.has(pattern.name)) {
          return this.forks.write(holder.variables, pattern.name, value);
        }
        throw new Unsupported(`${pattern.name} cannot be changed from here`);
      }
      case 'MemberExpression': {
        const object = this.evaluate(pattern.object as Ast.Expression, scope);
        return this.forks.change(
          object,
          this.key(pattern.property, pattern.computed, scope),
          value,
        );
      }
      case 'AssignmentPattern': {
        const given = plain(value) === undefined ? this.evaluate(pattern.right, scope) : value;
        return this.bind(pattern.left, given, scope, declares);
      }
      case 'ArrayPattern':
        if (value instanceof Missing) throw value.explain();
        if (isRecord(value) || isNumeric(value)) throw new Mistake('this is not a list');
        if (!Array.isArray(value)) throw new Unsupported('this is not an array');
        return this.bindAll(pattern.elements, value, scope, declares, true);
      case 'ObjectPattern': {
        const taken: string[] = [];
        for (const part of pattern.properties) {
          if (part.type === 'RestElement') {
            if (!isRecord(value)) throw new Unsupported('`...rest` is not available here');
            const rest = Object.entries(value).filter(([key]) => !taken.includes(key));
            return this.bind(
              part.argument,
              this.forks.born(Object.fromEntries(rest)),
              scope,
              declares,
            );
          }
          const key = this.key(part.key, part.computed, scope);
          taken.push(key);
          this.blame.noteSite(scope.module, part);
          this.bind(part.value, this.member(value, key), scope, declares);
        }
      }
    }
  }

  private bindAll(
    patterns: readonly (Ast.Pattern | null)[],
    values: Value[],
    scope: Scope,
    declares: boolean,
    isList = false,
  ): void {
    patterns.forEach((pattern, k) => {
      if (pattern?.type === 'RestElement') {
        this.bind(pattern.argument, this.forks.born(values.slice(k)), scope, declares);
      } else if (pattern) {
        if (isList) this.blame.noteSite(scope.module, pattern);
        this.bind(pattern, isList ? this.member(values, String(k)) : values[k], scope, declares);
      }
    });
  }

  private dispatch(syntax: Ast.Expression | Ast.FunctionDeclaration, scope: Scope): Value {
    const { graph, forks, blame } = this;
    const read = (part: Ast.Node): Value => this.evaluate(part as Ast.Expression, scope);
    switch (syntax.type) {
      case 'Literal':
        return syntax.value;
      case 'Identifier':
        return this.linker.lookUp(syntax.name, scope);
      case 'TemplateLiteral': {
        const parts = syntax.expressions.map((part) => this.key(part, true, scope));
        return syntax.quasis.map(({ value }, k) => value.cooked + (parts[k] ?? '')).join('');
      }
      case 'ArrowFunctionExpression':
      case 'FunctionExpression':
      case 'FunctionDeclaration':
        return new Closure(syntax, scope);
      case 'ArrayExpression': {
        const list = forks.born(this.list(syntax.elements, scope));
        blame.made(list, scope.module, syntax);
        return list;
      }
      case 'NewExpression': {
        const { callee } = syntax;
        const isList = callee.type === 'Identifier' && /^(Float64)?Array$/.test(callee.name);
        if (!isList) throw new Unsupported('`new` is not available');
        return construct(this, callee.name, this.list(syntax.arguments, scope));
      }
      case 'ObjectExpression':
        return this.record(syntax, scope);
      case 'ChainExpression': {
        const value = read(syntax.expression);
        return value === CUT_SHORT ? undefined : value;
      }
      case 'MemberExpression': {
        const object = read(syntax.object);
        if (isCutShort(object, syntax.optional)) return CUT_SHORT;
        const key = this.key(syntax.property, syntax.computed, scope);
        blame.noteSite(scope.module, syntax.property);
        return this.member(object, key);
      }
      case 'CallExpression': {
        const callee = read(syntax.callee);
        if (isCutShort(callee, syntax.optional)) return CUT_SHORT;
        const result = this.call(callee, this.list(syntax.arguments, scope));
        // What `map` or a helper has made is blamed on the call.
        const isMapped = typeof callee === 'function' && Array.isArray(result);
        if (forks.owns(result) && (isMapped || !blame.knows(result)))
          blame.made(result, scope.module, syntax);
        return result;
      }
      case 'UnaryExpression':
        return unary(graph, syntax.operator, read(syntax.argument));
      case 'BinaryExpression':
        return this.binary(syntax.operator, read(syntax.left), read(syntax.right));
      case 'ConditionalExpression':
        return forks.branch(
          truth(graph, read(syntax.test)),
          () => read(syntax.consequent),
          () => read(syntax.alternate),
        );
      case 'LogicalExpression': {
        const left = read(syntax.left);
        const arms = [() => read(syntax.right), () => left];
        if (syntax.operator === '??') return plain(left) ?? arms[0]();
        if (syntax.operator === '||') arms.reverse();
        return forks.branch(truth(graph, left), arms[0], arms[1]);
      }
      case 'AssignmentExpression': {
        const { left, right, operator } = syntax;
        const value =
          operator === '='
            ? read(right)
            : this.binary(operator.slice(0, -1), read(left), read(right));
        this.bind(left, value, scope, false);
        return value;
      }
      case 'UpdateExpression': {
        const before = read(syntax.argument);
        const after = this.binary(syntax.operator[0], before, 1);
        this.bind(syntax.argument as Ast.Pattern, after, scope, false);
        return syntax.prefix ? after : before;
      }
      case 'SequenceExpression':
        return syntax.expressions.map(read).at(-1);
      default:
        throw new Unsupported(`${describe(syntax)} is not available`);
    }
  }

  private binary(operator: string, a: Value, b: Value): Value {
    if (operator === '%' && (a instanceof Node || b instanceof Node)) return remainder(this, a, b);
    return operator === '**' ? power(this, a, b) : binary(this.graph, operator, a, b);
  }

  private list(
    items: readonly (Ast.Expression | Ast.SpreadElement | null)[],
    scope: Scope,
  ): Value[] {
    return items.flatMap((item) => {
      if (item?.type !== 'SpreadElement') return [item ? this.evaluate(item, scope) : undefined];
      const spread = this.evaluate(item.argument, scope);
      if (Array.isArray(spread)) return spread;
      if (spread instanceof Missing) throw spread.explain();
      throw new Unsupported('only arrays can be spread here');
    });
  }

  private record(syntax: Ast.ObjectExpression, scope: Scope): Value {
    const record: Record<string, Value> = {};
    const keys = new Map<string, Site>();
    for (const property of syntax.properties) {
      if (property.type === 'SpreadElement') {
        const spread = plain(this.evaluate(property.argument, scope));
        if (spread instanceof Namespace) throw new Unsupported('a module cannot be spread');
        if (isRecord(spread)) for (const key in spread) this.blame.noteRead(spread, key);
        if (!(spread instanceof Node)) Object.assign(record, spread);
        continue;
      }
      if (property.kind !== 'init') throw new Unsupported('getters and setters are not available');
      const key = this.key(property.key, property.computed, scope);
      keys.set(key, { module: scope.module, syntax: property });
      try {
        record[key] = this.evaluate(property.value, scope);
      } catch (error) {
        // A solver's definition may hold things that no kernel uses.
        if (!(error instanceof Unsupported) || scope.parent) throw error;
        record[key] = new Unreadable(error);
      }
    }
    this.blame.made(record, scope.module, syntax, keys);
    return this.forks.born(record);
  }

  private key(
    syntax: Ast.Expression | Ast.PrivateIdentifier,
    computed: boolean,
    scope: Scope,
  ): string {
    if (!computed && syntax.type === 'Identifier') return syntax.name;
    const key = this.evaluate(syntax as Ast.Expression, scope);
    if (key instanceof Node) throw new Unsupported('an index must be a constant');
    return String(plain(key));
  }

  private member(object: Value, key: string): Value {
    const { blame } = this;
    if (object instanceof Missing) throw object.explain();
    if (object instanceof Namespace) return this.imported(object.url, key);
    if (object === undefined || (isNumeric(object) && !(key in Number.prototype))) {
      const found = object === undefined ? 'undefined' : 'a number';
      throw new Mistake(`a record or a list with "${key}" is needed here, not ${found}`);
    }
    if (typeof object !== 'object' || !object || object instanceof Node) {
      throw new Unsupported(`there is no .${key} here`);
    }
    if (Array.isArray(object) && key !== 'length' && key in Array.prototype) {
      return arrayMethod(this, object, key);
    }
    if (!(key in object)) return blame.missing(object, key);
    blame.noteRead(object, key);
    const value = (object as Record<string, Value>)[key];
    if (
      value instanceof Unreadable &&
      value.lacking &&
      !blame.isInUsersCode &&
      blame.fields.includes(key)
    )
      throw blame.lacks(value.lacking, key);
    return typeof value === 'function' ? value.bind(object) : value;
  }
}
