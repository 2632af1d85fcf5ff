/** Finds and loads the solver that a case names: a folder of `solvers/`, or a file of the user's. */
import { existsSync, readdirSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { DomainKind, Solver } from '../../amr/index.js';
import { loadSolver } from '../../workers/loader/solver-module.js';
import { suggestion } from '../case/check.js';
import { InputError } from '../errors.js';
import { SolverShape } from './solver-shape.js';

export interface FoundSolver {
  solver: Solver;
  solverUrl: string;
  moduleUrl?: string;
  /** What a checkpoint knows it by: a built-in's name, or the text of a user's modules. */
  identity: string | string[];
}

const KEY = { key: 'physics.equations' };
const SOLVERS = new URL('../../solvers/', import.meta.url);

const builtInUrl = (folder: string): string => new URL(`${folder}/index.js`, SOLVERS).href;

export const builtInNames = (): string[] =>
  readdirSync(SOLVERS).filter((name) => existsSync(new URL(builtInUrl(name))));

export const isPath = (name: string): boolean => /[/\\]|\.m?[jt]s$/.test(name);

async function loadPlugIn(file: string, models: string[]): Promise<FoundSolver> {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile())
    throw new InputError(`there is no file ${file}`, KEY, 'Paths are relative to the case file.');
  const { readPlugIn } = await import('../../workers/loader/plug-in.js');
  const solverUrl = pathToFileURL(file).href;
  const { moduleUrl, texts, exported } = await readPlugIn(solverUrl);
  new SolverShape(solverUrl).check(exported, models);
  return { solver: await loadSolver(moduleUrl), solverUrl, moduleUrl, identity: texts };
}

/**
 * `folder` is what a path is relative to, and `models` names those that a solver may ask for. A
 * built-in solver may have a variant for one kind of domain, in a folder of that name.
 */
export async function findSolver(
  name: string,
  folder: string,
  models: string[],
  kind: DomainKind = 'plane',
): Promise<FoundSolver> {
  if (isPath(name)) return loadPlugIn(resolve(folder, name), models);
  const known = builtInNames();
  if (!known.includes(name)) {
    const remedy = `${suggestion(name, known)}\nA solver of your own is a path, such as ./my-solver.ts.`;
    throw new InputError(`${JSON.stringify(name.slice(0, 60))} is not a choice`, KEY, remedy);
  }
  const variant = builtInUrl(`${name}/${kind}`);
  const solverUrl = existsSync(new URL(variant)) ? variant : builtInUrl(name);
  const solver = await loadSolver(solverUrl);
  if (solver.model !== undefined && !models.includes(solver.model))
    throw new InputError(`${name} needs the ${solver.model} model, which this build lacks`, KEY);
  return { solver, solverUrl, identity: name };
}
