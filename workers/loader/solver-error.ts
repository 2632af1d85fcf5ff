/** A mistake in a solver, and how its place in the user's own files is found. */
import { fileURLToPath, pathToFileURL } from 'node:url';

export interface SourceLine {
  url: string;
  line?: number;
}

const PACKAGE = new URL('../..', import.meta.url).href;

export const isUsers = (url: string): boolean => !url.startsWith(PACKAGE);

export const showLine = ({ url, line }: SourceLine): string =>
  `${fileURLToPath(url)}${line ? `:${line}` : ''}`;

export class SolverError extends Error {
  override readonly name = 'SolverError';

  constructor(
    readonly problem: string,
    readonly where?: SourceLine,
    readonly remedy?: string,
    options?: ErrorOptions,
  ) {
    super(
      `${where ? `${showLine(where)}: ` : ''}${problem}${remedy ? `\n${remedy}` : ''}`,
      options,
    );
  }
}

/** An `async` frame is the caller's, not the solver's. */
const FRAME =
  /^\s+at (?!async )(?:[^(/]*\()?((?:file|data):\S+|\/.+|[A-Za-z]:\\.+):(\d+):\d+\)?$/gm;

/** Node gives a file's URL. A test runner may give its path, or a plug-in's `data:` URL. */
function urlOf(name: string): string {
  if (name.startsWith('file:')) return name;
  if (!name.startsWith('data:')) return pathToFileURL(name).href;
  return (
    /sourceURL=(file:\S+)$/.exec(String(Buffer.from(name.split(',')[1], 'base64')))?.[1] ?? PACKAGE
  );
}

/** The lines of an error's stack that are in files, innermost first. */
export function framesOf(error: unknown): SourceLine[] {
  const stack = error instanceof Error ? (error.stack ?? '') : '';
  return [...stack.matchAll(FRAME)].map(([, file, line]) => ({
    url: urlOf(file),
    line: Number(line),
  }));
}

/** What a solver's code threw, at its innermost line. `otherwise` serves if the stack shows none. */
export function thrownBy(error: unknown, otherwise: () => SourceLine | undefined): SolverError {
  if (error instanceof SolverError && error.where) return error;
  const where =
    framesOf(error).find(({ url }) => isUsers(url) && !url.includes('/node_modules/')) ??
    otherwise();
  if (error instanceof SolverError) return new SolverError(error.problem, where, error.remedy);
  const text = error instanceof Error ? error.message : String(error);
  const problem = text.replace(/data:text\/javascript;base64,[\w+/=]+/g, 'this file');
  return new SolverError(problem, where, undefined, { cause: error });
}
