/** The compiler's pipeline: from a solver's source to code for one back end. */
import { fileURLToPath } from 'node:url';
import { kernelsOf } from '../../amr/kernels.js';
import type { Backend, Translation } from './compiled.js';
import { emitC } from './emit-c.js';
import { emitJs } from './emit-js.js';
import { emitWasm } from './emit-wasm.js';
import { Evaluator } from './evaluator.js';
import { buildProgram, type Program } from './program.js';
import { SolverMistake } from './results.js';
import { traceKernel, type KernelSource } from './trace.js';
import { Mistake, Unsupported } from './values.js';

const OWN_CODE = new URL('../..', import.meta.url).href;

function placed(error: Unsupported): string {
  const isFramework = (url: string): boolean =>
    url.startsWith(`${OWN_CODE}amr/`) || url.startsWith(`${OWN_CODE}workers/`);
  const place = error.trail.find(({ url }) => !isFramework(url)) ?? error.trail[0];
  const where = place ? `${fileURLToPath(place.url)}:${place.line}: ` : '';
  return `${where}${error.message}`;
}

export async function translate(source: KernelSource, backend: Backend): Promise<Translation> {
  const evaluator = new Evaluator();
  const vector: Record<string, Program> = {};
  const result: Translation = { js: {}, vector: [], pointwise: [], sources: {} };
  for (const [name, spec] of kernelsOf(source.layout)) {
    if (spec.asWritten) continue;
    try {
      const program = buildProgram(traceKernel(evaluator, spec, source), spec, source.layout);
      if (!program.readsGhosts) result.pointwise.push(name);
      if (backend === 'js' || spec.isScalar) {
        result.js[name] = emitJs(program);
      } else {
        vector[name] = program;
        result.vector.push(name);
      }
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      if (error instanceof Mistake) throw new SolverMistake(placed(error));
      result.warning ??= `${placed(error)} in a kernel, so this code runs as written, and slowly`;
    }
  }
  if (backend === 'native') result.c = emitC(vector, source.layout);
  if (backend === 'wasm') {
    const { text, constants } = emitWasm(vector, source.layout);
    const { compile } = await import('watr');
    result.wasm = { binary: compile(text), constants };
  }
  for (const [url, module] of evaluator.modules) result.sources[url] = module.text;
  return result;
}
