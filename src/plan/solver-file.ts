/** Finds and loads the solver that a case names: a folder of `solvers/`, or a file of the user's. */
import { existsSync, readdirSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Solver } from '../../amr/solver.js';
import { loadSolver } from '../../workers/solver-module.js';
import { suggestion } from '../case/check.js';
import { InputError, type Origin } from '../errors.js';
import { faultOf } from './solver-shape.js';

export interface FoundSolver {
  solver: Solver;
  solverUrl: string;
  moduleUrl?: string;
  /** What a checkpoint knows it by: a built-in's name, or the text of a user's modules. */
  identity: string | string[];
}

const KEY = { key: 'physics.equations' };
const SOLVERS = new URL('../../solvers/', import.meta.url);

export const builtInUrl = (folder: string): string => new URL(`${folder}/index.js`, SOLVERS).href;

export const builtInNames = (): string[] =>
  readdirSync(SOLVERS).filter((name) => existsSync(new URL(builtInUrl(name))));

/** The innermost line of a user's file in an error's stack. */
function originIn(error: Error, fallback: Origin): Origin {
  const [, url, line] = /(file:\/\/\S+?):(\d+):\d+/.exec(error.stack ?? '') ?? [];
  return url && !url.startsWith(new URL('../..', import.meta.url).href)
    ? { file: decodeURIComponent(new URL(url).pathname), line: Number(line) }
    : fallback;
}

async function loadPlugIn(file: string): Promise<FoundSolver> {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile())
    throw new InputError(`there is no file ${file}`, KEY, 'Paths are relative to the case file.');
  const { readPlugIn, PlugInError } = await import('../../workers/plug-in.js');
  const solverUrl = pathToFileURL(file).href;
  try {
    const { moduleUrl, texts, line } = readPlugIn(solverUrl);
    const solver = await loadSolver(moduleUrl);
    const fault = faultOf(solver);
    if (fault)
      throw new InputError(fault, { file, line }, 'docs/solvers.md lists the parts of a solver.');
    return { solver, solverUrl, moduleUrl, identity: texts };
  } catch (error) {
    if (error instanceof InputError || !(error instanceof Error)) throw error;
    const origin =
      error instanceof PlugInError
        ? { file: error.file, line: error.line }
        : originIn(error, { file });
    throw new InputError(
      error.message.replace(/data:text\/javascript;base64,[\w+/=]+/g, 'a file'),
      origin,
    );
  }
}

/** `folder` is what a path is relative to. */
export async function findSolver(name: string, folder: string): Promise<FoundSolver> {
  if (/[/\\]|\.m?[jt]s$/.test(name)) return loadPlugIn(resolve(folder, name));
  const known = builtInNames();
  if (!known.includes(name)) {
    const remedy = `${suggestion(name, known)}\nA solver of your own is a path, such as ./my-solver.ts.`;
    throw new InputError(`${JSON.stringify(name.slice(0, 60))} is not a choice`, KEY, remedy);
  }
  const solverUrl = builtInUrl(name);
  return { solver: await loadSolver(solverUrl), solverUrl, identity: name };
}
