/** Gets a solver's kernels for a back end, from the cache where it can. */
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { cacheFolder, digest, publish } from './cache.js';
import {
  tooLargeForWasm,
  type Backend,
  type CompiledKernels,
  type Translation,
} from './compiled.js';
import { buildLibrary, findCompiler, NativeUnavailable } from './native.js';
import { mapNumbers } from './parameters.js';
import type { KernelSource } from './trace.js';

/** Changes whenever the compiler, or the memory layout that it writes for, is rebuilt. */
function compilerStamp(): string {
  const stamps = ['./', '../../amr/'].flatMap((relative) => {
    const folder = new URL(relative, import.meta.url);
    const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) =>
      name.endsWith('.js'),
    );
    return files.map((name) => {
      const { size, ctimeMs } = statSync(new URL(name, folder));
      return `${name} ${size} ${ctimeMs}`;
    });
  });
  return stamps.join();
}

function readCached(path: string): Translation | undefined {
  try {
    const [check, bytes] = deserialize(readFileSync(path)) as [string, Uint8Array];
    if (digest(bytes) !== check) return undefined;
    const translation = deserialize(bytes) as Translation;
    const isCurrent = ([url, text]: string[]): boolean =>
      readFileSync(new URL(url), 'utf8') === text;
    return Object.entries(translation.sources).every(isCurrent) ? translation : undefined;
  } catch {
    return undefined;
  }
}

async function translated(source: KernelSource, backend: Backend): Promise<Translation> {
  const shape = JSON.stringify([source.layout, mapNumbers(source.parameters, () => 0)]);
  const key = digest(source.solverUrl, shape, backend, import.meta.url, compilerStamp());
  const folder = cacheFolder();
  const path = folder && join(folder, `${key}.kernels`);
  const cached = path && readCached(path);
  if (cached) return cached;
  const translation = await (await import('./translate.js')).translate(source, backend);
  if (!path) return translation;
  const bytes = serialize(translation);
  // A full cache only costs the next run some time.
  await publish(path, (draft) => writeFileSync(draft, serialize([digest(bytes), bytes]))).catch(
    () => undefined,
  );
  return translation;
}

async function compileFor(source: KernelSource, backend: Backend): Promise<CompiledKernels> {
  const compiler = backend === 'native' ? findCompiler() : '';
  const { js, vector, c, wasm, traits, warning } = await translated(source, backend);
  return {
    backend: vector.some((name) => name.startsWith('step')) ? backend : 'js',
    js,
    vector,
    traits,
    library: c && (await buildLibrary(compiler, c)),
    wasm: wasm && {
      module: await WebAssembly.compile(wasm.binary as BufferSource).catch((error: Error) => {
        throw /too large|maximum|limit/.test(error.message)
          ? tooLargeForWasm(error.message)
          : error;
      }),
      constants: wasm.constants,
    },
    warnings: warning ? [warning] : [],
  };
}

/** `auto` is `native` where that works, and `wasm` elsewhere. */
export async function compileKernels(
  source: KernelSource,
  backend: Backend | 'auto',
): Promise<CompiledKernels> {
  if (backend !== 'auto') return compileFor(source, backend);
  try {
    return await compileFor(source, 'native');
  } catch (error) {
    if (error instanceof NativeUnavailable) return compileFor(source, 'wasm');
    throw error;
  }
}
