/** `run`. It starts the threads first and loads the rest meanwhile, so it imports little. */
import { availableParallelism } from 'node:os';
import { BACKENDS, type Backend, type CompiledKernels } from '../../workers/compiler/compiled.js';
import type { KernelSource } from '../../workers/compiler/trace.js';
import { suggestion } from '../../workers/loader/spelling.js';
import { MOST_THREADS, ThreadPool } from '../../workers/threads/pool.js';
import type { WorkTrace } from '../../workers/threads/trace.js';
import type { Progress } from '../callbacks/messages.js';
import type { Case } from '../case/schema.js';
import { InputError } from '../errors.js';
import type { Summary } from '../output/summary.js';
import type { TaskProgress } from '../steps.js';
import { ENTRY_URL } from './entry-url.js';
import type { CaseOptions } from './prepare.js';
import { Ranks } from './ranks.js';

export interface RunOptions extends CaseOptions {
  /** The output folder; `out` by default. */
  out?: string;
  /** In each process. By default all cores, shared among the ranks on a machine. */
  threads?: number;
  /** `auto`, the default, is `native` if there is a C compiler and `wasm` if not. */
  backend?: Backend | 'auto';
  /** Goes on from the newest sound checkpoint in `out`, or starts afresh if there is none. */
  resume?: boolean;
  /** When it is aborted, the run saves a checkpoint, if it has begun, and throws `RunError`. */
  signal?: AbortSignal;
  /** Called during slow work before the first step, such as summing many subfaults. */
  onPreparing?(progress: TaskProgress): void;
  /** Called about ten times a second. */
  onProgress?(progress: Progress): void;
  /** Called with each warning as soon as it is known. The summary lists them too. */
  onWarning?(warning: string): void;
}

const OPTIONS = [
  'set',
  'folder',
  'out',
  'threads',
  'backend',
  'resume',
  'signal',
  'onPreparing',
  'onProgress',
  'onWarning',
] satisfies (keyof RunOptions)[];

function unknownOptions(options: RunOptions): string[] {
  return Object.keys(options)
    .filter((name) => !(OPTIONS as string[]).includes(name))
    .map(
      (name) => `\`${name}\` is not an option of run, and is ignored. ${suggestion(name, OPTIONS)}`,
    );
}

async function compileOrExplain(
  source: KernelSource,
  backend: Backend | 'auto',
): Promise<CompiledKernels> {
  const { compileKernels } = await import('../../workers/compiler/compile.js');
  try {
    return await compileKernels(source, backend);
  } catch (error) {
    if (!(error instanceof Error) || error.name !== 'NativeUnavailable')
      throw (await import('./failure.js')).asInputError(error);
    throw new InputError(
      `native code cannot be built: ${error.message}`,
      { key: 'backend' },
      'Use auto or wasm.',
    );
  }
}

function startPool(threads: number): ThreadPool {
  if (Number.isInteger(threads) && threads >= 1 && threads <= MOST_THREADS)
    return new ThreadPool(threads, [ENTRY_URL]);
  throw new InputError(`must be a whole number from 1 to ${MOST_THREADS}, not ${threads}`, {
    key: 'threads',
  });
}

/**
 * Runs a case, given as an object or as the path of a case file, and returns its summary. Throws
 * `InputError` before any work starts, or `RunError` after.
 */
export function run(given: Case | string, options: RunOptions = {}): Promise<Summary> {
  return runTraced(given, options);
}

/** The same, and with `onTrace` it records the work of each patch. */
export async function runTraced(
  given: Case | string,
  options: RunOptions,
  onTrace?: (trace: WorkTrace) => void,
): Promise<Summary> {
  const startedAt = performance.timeOrigin + performance.now();
  const { out = 'out', backend = 'auto' } = options;
  if (backend !== 'auto' && !BACKENDS.includes(backend)) {
    throw new InputError(`must be auto, ${BACKENDS.join(', ')}, not ${backend}`, {
      key: 'backend',
    });
  }
  const ranks = await Ranks.join();
  const cores = Math.max(Math.floor(ranks.job?.cores ?? availableParallelism()), 1);
  ranks.expectOthers(true);
  const pool = await ranks.together(() => startPool(options.threads ?? cores));
  try {
    const [{ prepare }, { execute }, { editionIn }] = await Promise.all([
      import('./prepare.js'),
      import('./execute.js'),
      import('../output/checkpoint-store.js'),
    ]);
    const [prepared, compiled] = await ranks.together(async () => {
      let compiling: Promise<CompiledKernels> | undefined;
      const edition = options.resume ? editionIn(out) : undefined;
      const ready = await prepare(
        given,
        { ...options, edition, ranks: ranks.communicator.size },
        (source) => {
          compiling = compileOrExplain(source, backend);
          // A fault in the case comes first; this one is met below.
          compiling.catch(() => undefined);
        },
      );
      return [ready, await (compiling as Promise<CompiledKernels>)] as const;
    });
    const execution = {
      ...options,
      warnings: unknownOptions(options),
      out,
      pool,
      ranks,
      compiled,
      startedAt,
      onTrace,
    };
    const summary = await execute(prepared, execution);
    ranks.expectOthers(false);
    return summary;
  } finally {
    await pool.close();
  }
}
