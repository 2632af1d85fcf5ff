/** The step's arithmetic on the open ocean, and the most that a core can do. */
import { kernelsOf } from '../amr/kernels/kernels.js';
import { C_PRELUDE } from '../workers/compiler/c-prelude.js';
import { loadKoffi } from '../workers/compiler/compiled.js';
import { Evaluator } from '../workers/compiler/evaluator.js';
import { Node } from '../workers/compiler/graph.js';
import { buildLibrary, findCompiler } from '../workers/compiler/native.js';
import { buildProgram } from '../workers/compiler/program.js';
import type { Block } from '../workers/compiler/schedule.js';
import { traceKernel, type KernelSource } from '../workers/compiler/trace.js';

/** Per cell updated, with the work on ghost cells. */
export interface Operations {
  arithmetic: number;
  /** Divisions and square roots, which are among the arithmetic. */
  slow: number;
  memory: number;
}

/** The solver's deep-water arms are the first arms of its branches. */
const firstArms = (block: Block): Node[] =>
  block.flatMap((item) => (item instanceof Node ? [item] : firstArms(item.arms[0])));

export function countOperations(source: KernelSource): Operations {
  const [[, step]] = kernelsOf(source.layout);
  const program = buildProgram(traceKernel(new Evaluator(), step, source), step, source.layout);
  const total = { arithmetic: 0, slow: 0, memory: 0 };
  for (const { body, outputs, iFrom, iTo, jFrom, jTo } of program.stages) {
    const share = ((iTo - iFrom) * (jTo - jFrom)) / source.layout.size ** 2;
    const nodes = firstArms(body);
    const loads = nodes.filter(({ op }) => op === 'load').length;
    total.arithmetic += share * (nodes.length - loads);
    total.slow += share * nodes.filter(({ op }) => op === 'div' || op === 'sqrt').length;
    total.memory += share * (loads + outputs.length);
  }
  return total;
}

const CHAINS = 14;
const ROUNDS = 2e8;

/** Operations a second, from independent chains of vector additions and multiplications. */
export async function measurePeak(): Promise<number> {
  const chains = Array.from({ length: CHAINS }, (_, k) => `v${k}`);
  const code = `${C_PRELUDE}
    double peak(double one, double rounds) {
      const V by = SPLAT(one);
      V ${chains.map((name, k) => `${name} = SPLAT(one + ${k})`).join(', ')};
      for (long n = rounds; n > 0; n--) { ${chains.map((name, k) => `${name} ${k % 2 ? '*' : '+'}= by;`).join(' ')} }
      return (${chains.join(' + ')})[0] > 0 ? W : 0;
    }`;
  const peak = loadKoffi()
    .load(await buildLibrary(findCompiler(), code))
    .func('double peak(double, double)');
  const start = performance.now();
  const lanes: number = peak(1, ROUNDS);
  return (lanes * CHAINS * ROUNDS) / ((performance.now() - start) / 1000);
}
