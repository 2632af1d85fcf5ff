/** Checks that a module's default export has the parts of a solver, each of the right kind. */
import type { z } from 'zod';
import type { Parameters, Solver } from '../../amr/index.js';
import { lineOfPart, type PartPath } from '../../workers/loader/part-lines.js';
import { SolverError } from '../../workers/loader/solver-error.js';
import { nearestTo, suggestion } from '../../workers/loader/spelling.js';
import { partNamesAt, solverSchema, type AnySolver } from './solver-parts.js';

/** A field's name heads a column of text and names a variable of a NetCDF file. */
const NAME = /^[A-Za-z][A-Za-z0-9_]*$/;
const TAKEN = ['time', 'level', 'x', 'y', 'lon', 'lat', 'crs'];
const MANUAL = 'docs/solvers.md lists the parts of a solver.';

const KIND_WORDS: Record<string, string> = { array: 'list', object: 'record' };

const typeNameOf = (value: unknown): string =>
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

  check(exported: unknown, models: string[]): void {
    if (typeNameOf(exported) !== 'record')
      this.refuse([], 'the file must `export default` a solver');
    const schema = solverSchema(models);
    const issues = schema.safeParse(exported, { reportInput: true }).error?.issues ?? [];
    // A misspelt part also leaves one missing, and the spelling is the better hint.
    const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
    if (issue) this.explain(issue, schema);
    const solver = exported as AnySolver;
    solver.elliptic?.forEach(({ unknown }, k) =>
      this.checkName(unknown, ['elliptic', k, 'unknown'], solver.fields, 'one of the fields'),
    );
    this.checkParameter(solver.parameters, ['parameters']);
    this.checkCompanions(solver);
    this.checkNames(solver);
  }

  /** What can only be known with the parameters. */
  checkWith(solver: Solver, parameters: Parameters): void {
    const auxiliary = solver.auxiliary?.(parameters) ?? [];
    const what = 'an auxiliary field';
    this.checkList(auxiliary, 'auxiliary');
    if (solver.capacity !== undefined)
      this.checkName(solver.capacity, ['capacity'], auxiliary, what);
    solver.staggered?.forEach((name, k) => this.checkName(name, ['staggered', k], auxiliary, what));
    if (solver.stages?.every((stage) => stage.when?.(parameters) === false))
      this.refuse(['stages'], 'no stage is left to run');
  }

  refuse(path: PartPath, problem: string, remedy = MANUAL): never {
    throw new SolverError(problem, lineOfPart(this.url, path), remedy);
  }

  private explain(issue: z.core.$ZodIssue, schema: z.ZodObject): void {
    const path = issue.path as PartPath;
    const whole = (at: PartPath): string => (at.length > 0 ? show(at) : 'the solver');
    if (issue.code === 'unrecognized_keys') {
      const [name] = issue.keys;
      const nearest = nearestTo(name, partNamesAt(schema, path));
      this.refuse(
        [...path, name],
        `\`${name}\` is not a part of ${whole(path)}`,
        nearest && `Did you mean "${nearest}"?`,
      );
    }
    if (issue.input === undefined)
      this.refuse(path.slice(0, -1), `${whole(path.slice(0, -1))} needs \`${path.at(-1)}\``);
    if (issue.code === 'invalid_value')
      this.checkName(issue.input, path, issue.values.map(String), 'a choice');
    const expected = issue.code === 'invalid_type' ? issue.expected : 'value';
    this.refuse(
      path,
      `${show(path)} must be a ${KIND_WORDS[expected] ?? expected}, not a ${typeNameOf(issue.input)}`,
    );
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
    for (const [part, other] of pairs)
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
    internal = [],
    tallies = [],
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
    tallies.forEach((name, k) => {
      if (tallies.indexOf(name) < k) this.refuse(['tallies', k], `"${name}" is listed twice`);
    });
    if (internal.includes(fields[0]))
      this.refuse(
        ['internal'],
        'the first field is the one that the report shows, and cannot be internal',
      );
    for (const name of Object.keys(choices))
      this.checkName(name, ['choices', name], Object.keys(parameters), 'a parameter');
  }
}
