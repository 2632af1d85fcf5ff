/** Reads a function's statements, unrolling its loops. */
import type * as Ast from 'acorn';
import type { Evaluator } from './evaluator.js';
import type { Condition } from './graph.js';
import { binary, truth } from './operators.js';
import { changedIn } from './syntax.js';
import { isRecord, Missing, Unsupported, type Scope, type Value } from './values.js';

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
    case 'ForInStatement':
    case 'WhileStatement':
      return mayReturn(statement.body);
    case 'SwitchStatement':
      return statement.cases.some(({ consequent }) => consequent.some(mayReturn));
    default:
      return false;
  }
}

/** Whether it may leave the loop round it, or that loop's turn. */
function mayJump(statement: Ast.Statement | null | undefined): boolean {
  if (statement?.type === 'BlockStatement') return statement.body.some(mayJump);
  if (statement?.type === 'IfStatement')
    return mayJump(statement.consequent) || mayJump(statement.alternate);
  return statement?.type === 'BreakStatement' || statement?.type === 'ContinueStatement';
}

/** What a `switch` runs from one of its cases on. */
function untilBreak(statements: Ast.Statement[]): Ast.Statement[] {
  const kept: Ast.Statement[] = [];
  for (const statement of statements) {
    if (statement.type === 'BreakStatement' && !statement.label) break;
    if (statement.type === 'BlockStatement' && statement.body.at(-1)?.type === 'BreakStatement')
      return [...kept, { ...statement, body: untilBreak(statement.body) }];
    if (mayJump(statement)) throw new Unsupported('in a switch, `break` must end its case');
    kept.push(statement);
  }
  return kept;
}

/** Variables of a loop's turn, under names that no code can have: whether it has jumped, and left. */
const [JUMPED, LEFT] = ['#jumped', '#left'];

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
        if (!mayJump(body[k])) continue;
        const jumped = scope.holderOf(JUMPED)?.variables[JUMPED] as Condition;
        return this.evaluator.forks.branch(jumped, nothing, () => from(k + 1));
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
      case 'ForInStatement':
        return this.loopOver(statement, scope, rest);
      case 'SwitchStatement':
        return this.choice(statement, scope, rest);
      case 'BreakStatement':
      case 'ContinueStatement': {
        const turn = scope.holderOf(JUMPED);
        if (!turn || statement.label) throw new Unsupported('a label is not available');
        evaluator.forks.write(turn.variables, JUMPED, true);
        if (statement.type === 'BreakStatement') evaluator.forks.write(turn.variables, LEFT, true);
        return undefined;
      }
      case 'LabeledStatement':
        // `() => { q: 1 }` is a label, where a record was meant.
        if (statement.body.type === 'ExpressionStatement') return rest();
        throw new Unsupported('a label is not available');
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

  private choice({ discriminant, cases }: Ast.SwitchStatement, scope: Scope, rest: Rest): Value {
    const { evaluator } = this;
    const value = evaluator.evaluate(discriminant, scope);
    const enter = (k: number): Value =>
      k < 0
        ? rest()
        : this.block(
            untilBreak(cases.slice(k).flatMap(({ consequent }) => consequent)),
            scope,
            rest,
          );
    const from = (k: number): Value => {
      if (k === cases.length) return enter(cases.findIndex(({ test }) => !test));
      const { test } = cases[k];
      const matches =
        test && binary(evaluator.graph, '===', value, evaluator.evaluate(test, scope));
      return evaluator.forks.branch(
        truth(evaluator.graph, matches),
        () => enter(k),
        () => from(k + 1),
      );
    };
    return from(0);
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
    const counts = update && changedIn(update).every((name) => name in scope.variables);
    return this.repeat(loop.body, rest, (iteration, left) => {
      // The loop's own counter may run on after a `break`, since nothing can then read it.
      if (iteration > 0 && update)
        evaluator.forks.branch(
          counts ? false : left,
          nothing,
          () => void evaluator.evaluate(update, scope),
        );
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

  private loopOver(
    { type, left, right, body }: Ast.ForOfStatement | Ast.ForInStatement,
    scope: Scope,
    rest: Rest,
  ): Value {
    const { evaluator } = this;
    const whole = evaluator.evaluate(right, scope);
    if (whole instanceof Missing) throw whole.explain();
    const hasKeys = isRecord(whole) || Array.isArray(whole);
    const items = type === 'ForOfStatement' ? whole : hasKeys && Object.keys(whole);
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
    enter: (iteration: number, left: Condition) => Scope | undefined,
  ): Value {
    const { forks, graph } = this.evaluator;
    if (mayReturn(body) && mayJump(body))
      throw new Unsupported('a loop with `return` cannot have `break` or `continue` too');
    const from = (first: number): Value => {
      let left: Condition = false;
      for (let iteration = first; ; iteration++) {
        const scope: Scope | undefined = left === true ? undefined : enter(iteration, left);
        if (!scope) return rest();
        if (mayReturn(body)) return this.run(body, scope, () => from(iteration + 1));
        Object.assign(scope.variables, { [JUMPED]: false, [LEFT]: false });
        forks.branch(left, nothing, () => this.run(body, scope, nothing));
        left = graph.or(left, scope.variables[LEFT] as Condition);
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
