/** Reads a function's statements, unrolling its loops. */
import type * as Ast from 'acorn';
import type { Evaluator } from './evaluator.js';
import { truth } from './operators.js';
import { Unsupported, type Scope, type Value } from './values.js';

/**
 * What is left of the function. An arm that may return early is read together with all that
 * follows it, so that the code after `if (dry) return` is itself an arm that can be skipped.
 */
type Rest = () => Value;

const MOST_ITERATIONS = 4096;
const nothing: Rest = () => undefined;

function mayReturn(statement: Ast.Statement | null | undefined): boolean {
  switch (statement?.type) {
    case 'ReturnStatement':
      return true;
    case 'BlockStatement':
      return statement.body.some(mayReturn);
    case 'IfStatement':
      return mayReturn(statement.consequent) || mayReturn(statement.alternate);
    case 'ForStatement':
    case 'ForOfStatement':
    case 'WhileStatement':
      return mayReturn(statement.body);
    default:
      return false;
  }
}

export class Statements {
  constructor(private readonly evaluator: Evaluator) {}

  /** Returns what the function returns. */
  block(body: readonly Ast.Statement[], outer: Scope, rest: Rest = nothing): Value {
    const scope = this.evaluator.scopeIn(outer);
    for (const statement of body) {
      if (statement.type !== 'FunctionDeclaration') continue;
      scope.variables[statement.id.name] = this.evaluator.evaluate(statement, scope);
    }
    const from = (first: number): Value => {
      for (let k = first; k < body.length; k++) {
        if (mayReturn(body[k])) return this.run(body[k], scope, () => from(k + 1));
        this.run(body[k], scope, nothing);
      }
      return rest();
    };
    return from(0);
  }

  private run(statement: Ast.Statement, scope: Scope, rest: Rest): Value {
    try {
      return this.dispatch(statement, scope, rest);
    } catch (error) {
      const unplaced = error instanceof Unsupported && error.trail.length === 0;
      throw unplaced ? error.at(scope.module, statement) : error;
    }
  }

  private dispatch(statement: Ast.Statement, scope: Scope, rest: Rest): Value {
    const { evaluator } = this;
    switch (statement.type) {
      case 'ReturnStatement':
        return statement.argument ? evaluator.evaluate(statement.argument, scope) : undefined;
      case 'BlockStatement':
        return this.block(statement.body, scope, rest);
      case 'IfStatement': {
        const { test, consequent, alternate } = statement;
        return evaluator.forks.branch(
          truth(evaluator.graph, evaluator.evaluate(test, scope)),
          () => this.run(consequent, scope, rest),
          () => (alternate ? this.run(alternate, scope, rest) : rest()),
        );
      }
      case 'ForStatement':
      case 'WhileStatement':
        return this.countedLoop(statement, evaluator.scopeIn(scope), rest);
      case 'ForOfStatement':
        return this.loopOver(statement, scope, rest);
      case 'VariableDeclaration':
        for (const { id, init } of statement.declarations) {
          evaluator.bind(id, init ? evaluator.evaluate(init, scope) : undefined, scope, true);
        }
        return rest();
      case 'ExpressionStatement':
        evaluator.evaluate(statement.expression, scope);
        return rest();
      case 'FunctionDeclaration':
      case 'EmptyStatement':
        return rest();
      default:
        throw new Unsupported(`${describe(statement)} is not available`);
    }
  }

  private countedLoop(
    loop: Ast.ForStatement | Ast.WhileStatement,
    scope: Scope,
    rest: Rest,
  ): Value {
    const { evaluator } = this;
    const { init, update } = loop.type === 'ForStatement' ? loop : { init: null, update: null };
    if (init?.type === 'VariableDeclaration') this.run(init, scope, nothing);
    else if (init) evaluator.evaluate(init, scope);
    return this.repeat(loop.body, rest, (iteration) => {
      if (iteration > 0 && update) evaluator.evaluate(update, scope);
      const goesOn = !loop.test || truth(evaluator.graph, evaluator.evaluate(loop.test, scope));
      if (typeof goesOn !== 'boolean' || iteration > MOST_ITERATIONS) {
        throw new Unsupported('a loop needs constant bounds');
      }
      // Each turn has its own copy of the counter, for closures to keep.
      const turn = evaluator.scopeIn(scope);
      if (update) Object.assign(turn.variables, scope.variables);
      for (const name of Object.keys(turn.variables)) turn.frozen.add(name);
      return goesOn ? turn : undefined;
    });
  }

  private loopOver({ left, right, body }: Ast.ForOfStatement, scope: Scope, rest: Rest): Value {
    const { evaluator } = this;
    const items = evaluator.evaluate(right, scope);
    if (!Array.isArray(items)) throw new Unsupported('only arrays can be looped over');
    return this.repeat(body, rest, (iteration) => {
      if (iteration >= items.length) return undefined;
      const turn = evaluator.scopeIn(scope);
      const declares = left.type === 'VariableDeclaration';
      evaluator.bind(declares ? left.declarations[0].id : left, items[iteration], turn, declares);
      return turn;
    });
  }

  /** `enter` gives the scope of each turn, or nothing after the last. */
  private repeat(
    body: Ast.Statement,
    rest: Rest,
    enter: (iteration: number) => Scope | undefined,
  ): Value {
    const from = (first: number): Value => {
      for (let iteration = first; ; iteration++) {
        const scope = enter(iteration);
        if (!scope) return rest();
        if (mayReturn(body)) return this.run(body, scope, () => from(iteration + 1));
        this.run(body, scope, nothing);
      }
    };
    return from(0);
  }
}

/** "a break statement", from BreakStatement. */
export function describe(syntax: Ast.Node): string {
  const words = syntax.type.replace(/(?<=[a-z])(?=[A-Z])/g, ' ').toLowerCase();
  return `${/^[aeiou]/.test(words) ? 'an' : 'a'} ${words}`;
}
