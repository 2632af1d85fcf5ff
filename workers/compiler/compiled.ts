/** A solver's kernels as data that is sent to the threads, and how each thread instantiates them. */
import { createRequire } from 'node:module';
import {
  kernelsOf,
  type Kernel,
  type KernelName,
  type Kernels,
  type KernelTraits,
  type Parameters,
  type Solver,
  type Storage,
} from '../../amr/index.js';
import { SolverError } from '../loader/solver-error.js';
import { copyingInJs } from './copying.js';
import { exponentField, fromExponentField } from './operations.js';

export const BACKENDS = ['native', 'wasm', 'js'] as const;
export type Backend = (typeof BACKENDS)[number];

/** A kernel that is in neither `js` nor `vector` runs as written. */
export interface Translation {
  js: Partial<Record<KernelName, string>>;
  vector: KernelName[];
  c?: string;
  wasm?: { binary: Uint8Array; constants: number[] };
  traits: KernelTraits;
  warning?: string;
  /** The text of each module that was read, by URL. */
  sources: Record<string, string>;
}

export interface CompiledKernels extends Pick<Translation, 'js' | 'vector' | 'traits'> {
  /** The one that the step really runs on. */
  backend: Backend;
  library?: string;
  wasm?: { module: WebAssembly.Module; constants: number[] };
  warnings: string[];
}

export const tooLargeForWasm = (cause: string): SolverError =>
  new SolverError(
    `the solver is too large for WebAssembly: ${cause}`,
    undefined,
    'Use the back end native or js.',
  );

export const cSymbol = (kernel: string): string => `kernel_${kernel}`;

/** @internal It is left out of the shipped types, since koffi may not be installed. */
export function loadKoffi(): typeof import('koffi') {
  return createRequire(import.meta.url)('koffi');
}

function vectorKernels(
  compiled: CompiledKernels,
  memory: WebAssembly.Memory,
  storage: Storage,
): Partial<Record<string, Kernel>> {
  const { wasm, library, vector } = compiled;
  if (wasm) {
    const words = new Float64Array(memory.buffer, 0, 2 * wasm.constants.length);
    wasm.constants.forEach((value, k) => words.fill(value, 2 * k, 2 * k + 2));
    return new WebAssembly.Instance(wasm.module, { host: { memory } }).exports as Record<
      string,
      Kernel
    >;
  }
  if (!library) return {};
  const loaded = loadKoffi().load(library);
  const address = loaded.func('double address_of(void *)')(new Uint8Array(memory.buffer, 0, 8));
  const preferLargePages = loaded.func('void prefer_large_pages(double, double)');
  preferLargePages(address + 8 * storage.firstHome, address + memory.buffer.byteLength);
  return Object.fromEntries(
    [...vector, 'copyGhosts'].map((name) => {
      const kernel = loaded.func(cSymbol(name), 'void', ['double', 'double']);
      return [name, (args: number) => kernel(address, args)];
    }),
  );
}

export async function instantiateKernels(
  compiled: CompiledKernels,
  memory: WebAssembly.Memory,
  solver: Solver,
  parameters: Parameters,
  storage: Storage,
): Promise<Kernels> {
  const { words, layout } = storage;
  const vector = vectorKernels(compiled, memory, storage);
  const kernels = { traits: compiled.traits } as unknown as Kernels;
  kernels.copyGhosts = vector.copyGhosts ?? new Function('w', copyingInJs(layout))(words);
  for (const [name, spec] of kernelsOf(layout)) {
    const code = compiled.js[name];
    if (code) {
      const make = new Function('w', 'exponentField', 'fromExponentField', code);
      kernels[name] = make(words, exponentField, fromExponentField);
    } else {
      kernels[name] =
        vector[name] ??
        (await import('./as-written.js')).runAsWritten(spec, solver, parameters, layout, words);
    }
  }
  return kernels;
}
