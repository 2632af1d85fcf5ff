/** Gives the value of a module's top-level names, following its imports. */
import { nearestTo } from '../loader/spelling.js';
import { globals } from './builtins.js';
import type { Evaluator } from './evaluator.js';
import { SourceModule, type Definition } from './modules.js';
import { numeric } from './operators.js';
import { Mistake, Scope, Unsupported, type Value } from './values.js';

const OPERATIONS_URL = new URL('./operations.js', import.meta.url).href;

/** What `import * as` gives. */
export class Namespace {
  constructor(readonly url: string) {}
}

export class Linker {
  /** Every module that has been read. */
  readonly modules = new Map<string, SourceModule>();
  readonly globals: Record<string, Value>;
  private readonly defined = new Map<Definition, Value>();

  constructor(private readonly evaluator: Evaluator) {
    this.globals = globals(evaluator);
  }

  imported(url: string, name: string): Value {
    if (url === OPERATIONS_URL && (name === 'exponentField' || name === 'fromExponentField')) {
      return (x: Value) => this.evaluator.graph.arithmetic(name, numeric(x));
    }
    if (name === '*') return new Namespace(url);
    const found = this.findExport(url, name);
    if (!found) throw new Unsupported(`${name} is not an export that can be read`);
    return this.define(found.module, name, found.definition);
  }

  lookUp(name: string, scope: Scope): Value {
    const holder = scope.holderOf(name);
    if (holder) return holder.variables[name];
    const { module } = scope;
    const definition = module.names.get(name);
    if (definition) return this.define(module, name, definition);
    if (Object.hasOwn(this.globals, name)) return this.globals[name];
    if (name in globalThis || name === 'arguments' || module.hoists(name))
      throw new Unsupported(`${name} is not available`);
    const nearest = nearestTo(name, [...scope.names, ...module.names.keys(), 'Math']);
    throw new Mistake(`${name} is not defined`, undefined, nearest && `Did you mean "${nearest}"?`);
  }

  /** Top-level values are worked out when first needed, so a module may hold any other code. */
  private define(module: SourceModule, name: string, definition: Definition): Value {
    const { evaluator } = this;
    if (definition.kind === 'mutable') throw new Unsupported(`${name} must be a constant`);
    if (definition.kind === 'local') return this.lookUp(definition.name, new Scope(module));
    if (definition.kind === 'import') {
      return this.imported(module.resolve(definition.from), definition.name);
    }
    if (!this.defined.has(definition)) {
      const value = evaluator.graph.apart(() =>
        evaluator.evaluate(definition.syntax, new Scope(module)),
      );
      evaluator.forks.disown(value);
      this.defined.set(definition, value);
    }
    if (definition.kind === 'expression') return this.defined.get(definition);
    const scope = new Scope(module);
    evaluator.bind(definition.pattern, this.defined.get(definition), scope, true);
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
