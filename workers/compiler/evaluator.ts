/**
 * Runs a kernel's source once, with graph nodes in place of the numbers that vary. Calls are
 * inlined, and records, arrays and closures vanish on the way: what is left is the graph.
 */
import type * as Ast from 'acorn';
import { arrayMethod, globals, power, type Runtime } from './builtins.js';
import { Forks } from './forks.js';
import { Graph, Node } from './graph.js';
import { SourceModule, type Definition } from './modules.js';
import { binary, numeric, truth, unary } from './operators.js';
import { describe, Statements } from './statements.js';
import { Closure, Scope, Unreadable, Unsupported, type Value } from './values.js';

const OPERATIONS_URL = new URL('./operations.js', import.meta.url).href;
const DEEPEST_CALL = 100;

export class Evaluator implements Runtime {
  readonly graph = new Graph();
  readonly forks = new Forks(this.graph);
  /** Every module that has been read. */
  readonly modules = new Map<string, SourceModule>();
  private readonly statements = new Statements(this);
  private readonly globals = globals(this);
  private readonly defined = new Map<Definition, Value>();
  private depth = 0;

  imported(url: string, name: string): Value {
    if (url === OPERATIONS_URL && (name === 'exponentField' || name === 'fromExponentField')) {
      return (x: Value) => this.graph.arithmetic(name, numeric(x));
    }
    const found = this.findExport(url, name);
    if (!found) throw new Unsupported(`${name} is not an export that can be read`);
    return this.define(found.module, name, found.definition);
  }

  call(callee: Value, args: Value[]): Value {
    if (typeof callee === 'function') return callee(...args);
    if (!(callee instanceof Closure)) throw new Unsupported('this is not a function');
    const { params, body, async, generator } = callee.syntax;
    if (async || generator) throw new Unsupported('only plain functions are available');
    if (this.depth > DEEPEST_CALL) throw new Unsupported('recursion needs constant bounds');
    const scope = this.scopeIn(callee.scope);
    this.depth++;
    try {
      this.bindAll(params, args, scope, true);
      return body.type === 'BlockStatement'
        ? this.statements.block(body.body, scope)
        : this.evaluate(body, scope);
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
        if (!this.forks.owns(object)) throw new Unsupported('a kernel cannot change its inputs');
        return this.forks.write(object, this.key(pattern.property, pattern.computed, scope), value);
      }
      case 'AssignmentPattern': {
        const given = value === undefined ? this.evaluate(pattern.right, scope) : value;
        return this.bind(pattern.left, given, scope, declares);
      }
      case 'ArrayPattern':
        if (!Array.isArray(value)) throw new Unsupported('this is not an array');
        return this.bindAll(pattern.elements, value, scope, declares);
      case 'ObjectPattern':
        for (const part of pattern.properties) {
          if (part.type !== 'Property') throw new Unsupported('`...rest` is not available here');
          const entry = this.member(value, this.key(part.key, part.computed, scope));
          this.bind(part.value, entry, scope, declares);
        }
    }
  }

  private bindAll(
    patterns: readonly (Ast.Pattern | null)[],
    values: Value[],
    scope: Scope,
    declares: boolean,
  ): void {
    patterns.forEach((pattern, k) => {
      if (pattern?.type === 'RestElement') {
        this.bind(pattern.argument, this.forks.born(values.slice(k)), scope, declares);
      } else if (pattern) this.bind(pattern, values[k], scope, declares);
    });
  }

  private dispatch(syntax: Ast.Expression | Ast.FunctionDeclaration, scope: Scope): Value {
    const { graph, forks } = this;
    const read = (part: Ast.Node): Value => this.evaluate(part as Ast.Expression, scope);
    switch (syntax.type) {
      case 'Literal':
        return syntax.value;
      case 'Identifier':
        return this.lookUp(syntax.name, scope);
      case 'ArrowFunctionExpression':
      case 'FunctionExpression':
      case 'FunctionDeclaration':
        return new Closure(syntax, scope);
      case 'ArrayExpression':
        return forks.born(this.list(syntax.elements, scope));
      case 'ObjectExpression':
        return this.record(syntax, scope);
      case 'ChainExpression':
        return read(syntax.expression);
      case 'MemberExpression': {
        const object = read(syntax.object);
        if (object === undefined && syntax.optional) return undefined;
        return this.member(object, this.key(syntax.property, syntax.computed, scope));
      }
      case 'CallExpression': {
        const callee = read(syntax.callee);
        if (callee === undefined && syntax.optional) return undefined;
        return this.call(callee, this.list(syntax.arguments, scope));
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
        if (syntax.operator === '??') return left ?? arms[0]();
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
      throw new Unsupported('only arrays can be spread here');
    });
  }

  private record({ properties }: Ast.ObjectExpression, scope: Scope): Value {
    const record: Record<string, Value> = {};
    for (const property of properties) {
      if (property.type === 'SpreadElement') {
        Object.assign(record, this.evaluate(property.argument, scope));
        continue;
      }
      if (property.kind !== 'init') throw new Unsupported('getters and setters are not available');
      const key = this.key(property.key, property.computed, scope);
      try {
        record[key] = this.evaluate(property.value, scope);
      } catch (error) {
        // A solver's definition may hold things that no kernel uses.
        if (!(error instanceof Unsupported) || scope.parent) throw error;
        record[key] = new Unreadable(error);
      }
    }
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
    return String(key);
  }

  private member(object: Value, key: string): Value {
    if (typeof object !== 'object' || !object || object instanceof Node) {
      throw new Unsupported(`there is no .${key} here`);
    }
    if (Array.isArray(object) && key !== 'length' && key in Array.prototype) {
      return arrayMethod(this, object, key);
    }
    const value = (object as Record<string, Value>)[key];
    return typeof value === 'function' ? value.bind(object) : value;
  }

  private lookUp(name: string, scope: Scope): Value {
    const holder = scope.holderOf(name);
    if (holder) return holder.variables[name];
    const definition = scope.module.names.get(name);
    if (definition) return this.define(scope.module, name, definition);
    if (Object.hasOwn(this.globals, name)) return this.globals[name];
    throw new Unsupported(`${name} is not available`);
  }

  /** Top-level values are worked out when first needed, so a module may hold any other code. */
  private define(module: SourceModule, name: string, definition: Definition): Value {
    if (definition.kind === 'mutable') throw new Unsupported(`${name} must be a constant`);
    if (definition.kind === 'local') return this.lookUp(definition.name, new Scope(module));
    if (definition.kind === 'import') {
      return this.imported(module.resolve(definition.from), definition.name);
    }
    if (!this.defined.has(definition)) {
      const value = this.graph.apart(() => this.evaluate(definition.syntax, new Scope(module)));
      this.forks.disown(value);
      this.defined.set(definition, value);
    }
    if (definition.kind === 'expression') return this.defined.get(definition);
    const scope = new Scope(module);
    this.bind(definition.pattern, this.defined.get(definition), scope, true);
    return scope.variables[name];
  }

  private findExport(
    url: string,
    name: string,
  ): { module: SourceModule; definition: Definition } | undefined {
    let module = this.modules.get(url);
    if (!module) {
      try {
        this.modules.set(url, (module = new SourceModule(url)));
      } catch (error) {
        throw new Unsupported(`${url} cannot be read: ${(error as Error).message}`);
      }
    }
    const definition = module.exports.get(name);
    if (definition) return { module, definition };
    for (const from of module.passedOn) {
      const found = this.findExport(module.resolve(from), name);
      if (found) return found;
    }
    return undefined;
  }
}
