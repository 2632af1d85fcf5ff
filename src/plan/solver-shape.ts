/** Checks that a module's default export has the parts of a solver, each of the right kind. */
import type { Parameters } from '../../amr/cell.js';
import { DOMAIN_KINDS, type Solver } from '../../amr/solver.js';
import { PEAKS } from '../../solvers/shallow-water/measures.js';
import { SolverMistake } from '../../workers/mistake.js';
import { lineOfPart, type PartPath } from '../../workers/part-lines.js';
import { nearestTo, suggestion } from '../../workers/spelling.js';
import {
  ELLIPTIC,
  SOLVER,
  SOURCE,
  STAGE,
  UNIFORM,
  type AnySolver,
  type Kind,
} from './solver-parts.js';

/** A field's name heads a column of text and names a variable of a NetCDF file. */
const NAME = /^[A-Za-z][A-Za-z0-9_]*$/;
const TAKEN = ['time', 'level', 'x', 'y', 'lon', 'lat', 'crs'];
const MANUAL = 'docs/solvers.md lists the parts of a solver.';

const kindOf = (value: unknown): string =>
  Array.isArray(value)
    ? 'list'
    : value === null
      ? 'null'
      : typeof value === 'object'
        ? 'record'
        : typeof value;
const show = (path: PartPath): string => `\`${path.join('.').replace(/\.(\d+)/g, '[$1]')}\``;

export class SolverShape {
  /** `url` is the solver's file. */
  constructor(private readonly url: string) {}

  check(exported: unknown): void {
    if (kindOf(exported) !== 'record') this.refuse([], 'the file must `export default` a solver');
    const solver = exported as AnySolver;
    this.checkParts(solver, [], SOLVER);
    solver.stages?.forEach((stage, k) => this.checkParts(stage, ['stages', k], STAGE));
    solver.elliptic?.forEach((solve, k) => {
      this.checkParts(solve, ['elliptic', k], ELLIPTIC);
      if (!solve.timing) this.refuse(['elliptic', k], `${show(['elliptic', k])} needs \`timing\``);
      this.checkName(solve.unknown, ['elliptic', k, 'unknown'], solver.fields, 'one of the fields');
    });
    if (solver.source) this.checkParts(solver.source, ['source'], SOURCE);
    if (solver.uniform) this.checkParts(solver.uniform, ['uniform'], UNIFORM);
    this.checkParameter(solver.parameters, ['parameters']);
    this.checkCompanions(solver);
    this.checkNames(solver);
  }

  /** What can only be known with the parameters. */
  checkWith(solver: Solver, parameters: Parameters, isGlobal: boolean): void {
    const auxiliary = solver.auxiliary?.(parameters) ?? [];
    const what = 'an auxiliary field';
    this.checkList(auxiliary, 'auxiliary');
    if (solver.capacity !== undefined)
      this.checkName(solver.capacity, ['capacity'], auxiliary, what);
    solver.staggered?.forEach((name, k) => this.checkName(name, ['staggered', k], auxiliary, what));
    if (solver.stages?.every((stage) => stage.when?.(parameters) === false))
      this.refuse(['stages'], 'no stage is left to run');
    if (!solver.model) return;
    const ground = ['bed', 'still', ...(parameters.friction === 'field' ? ['manning'] : [])];
    const needs: [string, readonly string[], readonly string[]][] = [
      ['fields', solver.fields, isGlobal ? ['eta', 'hx', 'hy', 'hz'] : ['eta', 'hu', 'hv']],
      ['auxiliary', auxiliary, ground],
      ['conserved', solver.conserved ?? solver.fields, ['eta']],
      ['peaks', solver.peaks ?? [], PEAKS],
    ];
    const remedy =
      "Start from the default export of 'forestwave/solvers/shallow-water', or remove `model`.";
    for (const [part, given, needed] of needs)
      if (needed.some((name, k) => given[k] !== name))
        this.refuse(
          [part],
          `with the tsunami model, \`${part}\` must start with ${needed.join(', ')}`,
          remedy,
        );
    for (const part of ['initial', 'auxiliaryAt'] as const)
      if (solver[part])
        this.refuse(
          [part],
          `the tsunami model takes its data from the case, and would not call \`${part}\``,
        );
    if (auxiliary.length > ground.length)
      this.refuse(
        ['auxiliary'],
        `the tsunami model gives no value to "${auxiliary[ground.length]}"`,
      );
  }

  private refuse(path: PartPath, problem: string, remedy = MANUAL): never {
    throw new SolverMistake(problem, lineOfPart(this.url, path), remedy);
  }

  private checkParts(
    holder: unknown,
    at: PartPath,
    parts: Record<string, Kind | readonly string[]>,
  ): void {
    if (kindOf(holder) !== 'record')
      this.refuse(at, `${show(at)} must be a record, not a ${kindOf(holder)}`);
    const given = holder as Record<string, unknown>;
    const whole = at.length > 0 ? show(at) : 'the solver';
    for (const name of Object.keys(given).filter((name) => !Object.hasOwn(parts, name))) {
      const nearest = nearestTo(name, Object.keys(parts));
      this.refuse(
        [...at, name],
        `\`${name}\` is not a part of ${whole}`,
        nearest && `Did you mean "${nearest}"?`,
      );
    }
    for (const [name, kind] of Object.entries(parts)) {
      const [value, path] = [given[name], [...at, name]];
      if (value === undefined) {
        if (typeof kind === 'string' && kind.endsWith('!'))
          this.refuse(at, `${whole} needs \`${name}\``);
      } else if (typeof kind !== 'string') this.checkName(value, path, kind, 'a choice');
      else if (!kind.startsWith(kindOf(value)))
        this.refuse(
          path,
          `${show(path)} must be a ${kind.replace('!', '')}, not a ${kindOf(value)}`,
        );
    }
  }

  private checkName(name: unknown, path: PartPath, known: readonly string[], what: string): void {
    if (known.includes(name as string)) return;
    const part = show(path.filter((key) => typeof key === 'string'));
    this.refuse(
      path,
      `${part} names ${JSON.stringify(name)}, which is not ${what}`,
      suggestion(String(name), known),
    );
  }

  private checkParameter(value: unknown, path: PartPath): void {
    if (path.join() === 'parameters,refine')
      this.refuse(path, 'a parameter cannot be called "refine", which the case fills in');
    if (typeof value === 'function')
      this.refuse(
        path,
        `${show(path)} is a function`,
        'A parameter is data, as in a case file. Declare the function by itself.',
      );
    if (typeof value !== 'object' || !value) return;
    for (const [key, entry] of Object.entries(value)) this.checkParameter(entry, [...path, key]);
  }

  /** Parts that need, or exclude, one another. */
  private checkCompanions(solver: AnySolver): void {
    const { step, stages, source } = solver;
    if (!step && !stages) {
      const maker = 'riemann' in solver ? 'fromRiemann' : 'flux' in solver ? 'fromFlux' : undefined;
      this.refuse(
        [],
        maker
          ? `pass the solver to ${maker}(), from 'forestwave/solver'`
          : 'the solver needs `step` or `stages`',
      );
    }
    if (!solver.rate) this.refuse([], 'the solver needs `rate`');
    if (!stages && !solver.outflow)
      this.refuse(
        ['step'],
        '`step` needs `outflow`',
        'If nothing is conserved, give `conserved: []` and `outflow: () => []`.',
      );
    if (source && !source.rate === !source.advance)
      this.refuse(['source'], '`source` needs either `rate` or `advance`');
    const pairs = [
      ['auxiliaryAt', 'auxiliary'],
      ['peaks', 'measure'],
      ['measure', 'peaks'],
    ] as const;
    for (const [part, other] of solver.model
      ? pairs
      : [...pairs, ['auxiliary', 'auxiliaryAt'] as const])
      if (solver[part] && !solver[other]) this.refuse([part], `\`${part}\` needs \`${other}\``);
  }

  private checkList(names: readonly unknown[], part: string): void {
    names.forEach((name, k) => {
      if (typeof name !== 'string' || !NAME.test(name) || TAKEN.includes(name))
        this.refuse(
          [part, k],
          `a field cannot be called ${JSON.stringify(name)}`,
          `Use letters, digits and _, and none of ${TAKEN.join(', ')}.`,
        );
      if (names.indexOf(name) < k) this.refuse([part, k], `"${name}" is listed twice`);
    });
  }

  private checkNames({
    fields,
    conserved = [],
    vectors = [],
    domains,
    choices = {},
    parameters = {},
  }: Solver): void {
    const what = 'one of the fields';
    if (fields.length === 0) this.refuse(['fields'], '`fields` must name at least one');
    this.checkList(fields, 'fields');
    conserved.forEach((name, k) => this.checkName(name, ['conserved', k], fields, what));
    this.checkList(conserved, 'conserved');
    vectors.forEach((vector, k) => {
      if (!Array.isArray(vector) || vector.length < 1 || vector.length > 3)
        this.refuse(
          ['vectors', k],
          'each of `vectors` must list up to three fields',
          "Write it as in [['u', 'v']].",
        );
      vector.forEach((name, axis) => this.checkName(name, ['vectors', k, axis], fields, what));
    });
    domains?.forEach((kind, k) => this.checkName(kind, ['domains', k], DOMAIN_KINDS, 'a choice'));
    for (const name of Object.keys(choices))
      this.checkName(name, ['choices', name], Object.keys(parameters), 'a parameter');
  }
}
