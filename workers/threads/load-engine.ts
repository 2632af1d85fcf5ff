/** An engine that runs a solver's compiled kernels. */
import { createEngine, type Engine, type EngineOptions, type Solver } from '../../amr/index.js';
import { instantiateKernels, type CompiledKernels } from '../compiler/compiled.js';
import { parameterValues } from '../compiler/parameters.js';
import type { KernelSource } from '../compiler/trace.js';

export interface CompiledSolver extends Pick<KernelSource, 'parameters' | 'layout'> {
  solver: Solver;
  compiled: CompiledKernels;
}

export function loadEngine(
  { solver, parameters, layout, compiled }: CompiledSolver,
  memory: WebAssembly.Memory,
  options: Omit<EngineOptions, 'buffer' | 'layout' | 'loadKernels' | 'parameterValues'>,
): Promise<Engine> {
  return createEngine({
    ...options,
    buffer: memory.buffer,
    layout,
    loadKernels: (storage) => instantiateKernels(compiled, memory, solver, parameters, storage),
    parameterValues: parameterValues(parameters),
  });
}
