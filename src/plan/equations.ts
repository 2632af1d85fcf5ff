/** Which solver and model a case asks for, and with what parameters. No data file is read for this. */
import { kindOf, SIDES, type Domain, type Parameters, type Solver } from '../../amr/index.js';
import { caseSchema, type CheckedCase } from '../case/schema.js';
import { InputError } from '../errors.js';
import { meaningless, MODEL_KEYS, type ModelKey } from '../model/keys.js';
import { modelOf } from '../model/lookup.js';
import type { Model, ModelTable } from '../model/model.js';
import { settleParameters, withFinestLevel } from './parameters.js';
import { findSolver, type FoundSolver } from './solver-file.js';

export interface Equations extends FoundSolver {
  model: Model;
  parameters: Parameters;
  warnings: string[];
}

const KIND_NAMES = {
  plane: 'a plane',
  'lon-lat': 'longitudes and latitudes',
  disk: 'a disk',
  globe: 'the globe',
};

const sidesOf = ({ domain: { boundary } }: CheckedCase): unknown[] =>
  SIDES.map((side) => (typeof boundary === 'string' ? boundary : boundary[side]));

/** Whether a case changes a key from its default. */
function isSet(checked: CheckedCase, key: ModelKey): boolean {
  if (key === 'topography' || key === 'source') return checked[key].length > 0;
  if (key === 'domain.boundary') return sidesOf(checked).some((side) => typeof side !== 'string');
  const [section, name] = key.split('.') as ['physics' | 'refine', string];
  const [given, usual]: Record<string, unknown>[] = [
    checked[section],
    caseSchema.shape[section].parse({}),
  ];
  return given[name] !== usual[name];
}

function refuseDomain(checked: CheckedCase, domain: Domain, solver: Solver): void {
  const { equations } = checked.physics;
  const kind = kindOf(domain);
  if (solver.domains?.includes(kind) === false || (solver.elliptic && domain.shape)) {
    const works = (solver.domains ?? (['plane', 'lon-lat'] as const)).map(
      (other) => KIND_NAMES[other],
    );
    throw new InputError(
      `${equations} does not run on ${KIND_NAMES[kind]}`,
      { key: 'domain' },
      `It runs on ${works.join(' or ')}.`,
    );
  }
  if (sidesOf(checked).includes('custom') && !solver.boundary)
    throw new InputError(`is custom, but ${equations} has no \`boundary\` of its own`, {
      key: 'domain.boundary',
    });
}

/** `folder` is what the path of a user's solver is relative to. */
export async function planEquations(
  checked: CheckedCase,
  domain: Domain,
  folder: string,
  models: ModelTable,
): Promise<Equations> {
  const { equations, alpha, minDepth } = checked.physics;
  const found = await findSolver(equations, folder, Object.keys(models), kindOf(domain));
  const { solver } = found;
  const model = await modelOf(solver, models);
  // These keys are short for the same names under `physics.parameters`.
  const shortcuts = Object.entries({ alpha, minDepth }).filter(
    ([name, value]) => value !== undefined && name in (solver.parameters ?? {}),
  );
  const known: string[] = [...model.keys, ...shortcuts.map(([name]) => `physics.${name}`)];
  const unused = MODEL_KEYS.find((key) => !known.includes(key) && isSet(checked, key));
  if (unused) throw meaningless(unused, equations);
  refuseDomain(checked, domain, solver);

  const warnings: string[] = [];
  const base = model.parameters({
    checked,
    domain,
    solver,
    isBuiltIn: !found.moduleUrl,
    warn: (warning) => warnings.push(warning),
  });
  const given = { ...Object.fromEntries(shortcuts), ...checked.physics.parameters };
  return {
    ...found,
    model,
    parameters: settleParameters(solver, given, withFinestLevel(base, 0)),
    warnings,
  };
}
