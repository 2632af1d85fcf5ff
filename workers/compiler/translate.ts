/** The compiler's pipeline: from a solver's source to code for one back end. */
import { kernelsOf } from '../../amr/index.js';
import { lineOfPass } from '../loader/part-lines.js';
import { isUsers, showLine, SolverError, type SourceLine } from '../loader/solver-error.js';
import type { Backend, Translation } from './compiled.js';
import { emitC } from './emit-c.js';
import { emitJs } from './emit-js.js';
import { emitWasm } from './emit-wasm.js';
import { Evaluator } from './evaluator.js';
import { buildProgram, TOO_LARGE, type Program } from './program.js';
import { traceKernel, type KernelSource } from './trace.js';
import { Mistake, Unsupported } from './values.js';

const SOLVERS = new URL('../../solvers/', import.meta.url).href;

/** The innermost line of the user's, or for a built-in solver of its own. */
function innermost({ trail }: Unsupported, solverUrl: string): SourceLine | undefined {
  const isBuiltIn = !isUsers(solverUrl);
  return trail.find(({ url }) => (isBuiltIn ? url.startsWith(SOLVERS) : isUsers(url)));
}

const isStackOverflow = (error: unknown): boolean =>
  error instanceof RangeError && error.message.includes('call stack');

export async function translate(source: KernelSource, backend: Backend): Promise<Translation> {
  const evaluator = new Evaluator(source.layout.fields);
  const vector: Record<string, Program> = {};
  const result: Translation = { js: {}, vector: [], traits: {}, sources: {} };
  for (const [name, spec] of kernelsOf(source.layout)) {
    if (spec.asWritten) continue;
    try {
      const program = buildProgram(traceKernel(evaluator, spec, source), spec, source.layout);
      result.traits[name] = { readsGhosts: program.readsGhosts, readsTime: program.readsTime };
      if (backend === 'js' || spec.isScalar) {
        result.js[name] = emitJs(program);
      } else {
        vector[name] = program;
        result.vector.push(name);
      }
    } catch (thrown) {
      const error = isStackOverflow(thrown) ? new Unsupported(TOO_LARGE) : thrown;
      if (!(error instanceof Unsupported)) throw error;
      const where = (): SourceLine =>
        innermost(error, source.solverUrl) ?? lineOfPass(source.solverUrl, spec.passes[0]);
      if (error instanceof Mistake)
        throw new SolverError(error.message, error.where ?? where(), error.remedy);
      result.warning ??= `${showLine(where())}: ${error.message} in a kernel, so this code runs as written, and slowly`;
    }
  }
  const overlooked = result.warning ? undefined : evaluator.blame.overlooked();
  if (overlooked) throw new SolverError(overlooked.message, overlooked.where, overlooked.remedy);
  if (backend === 'native') result.c = emitC(vector, source.layout);
  if (backend === 'wasm') {
    const { text, constants } = emitWasm(vector, source.layout);
    const { compile } = await import('watr');
    result.wasm = { binary: compile(text), constants };
  }
  for (const [url, module] of evaluator.linker.modules) result.sources[url] = module.text;
  return result;
}
