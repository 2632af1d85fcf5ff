/** Builds the C back end's code with the host's compiler. */
import { execFile } from 'node:child_process';
import { accessSync, constants, realpathSync, statSync } from 'node:fs';
import { cpus } from 'node:os';
import { delimiter, isAbsolute, join } from 'node:path';
import { readFile } from 'node:fs/promises';
import { cacheFolder, digest, findVerified, storeVerified } from './cache.js';
import { loadKoffi } from './compiled.js';

/**
 * Fast math and fused multiply-adds would change the bits. These come last, to override a compiler's
 * defaults and the user's flags, and in this order, since the first resets the other two.
 */
const EXACT = ['-fno-fast-math', '-ffp-contract=off', '-fno-math-errno'];
/** The start files may include crtfastmath.o, which flushes subnormal numbers to zero on loading. */
const LINKING = ['-shared', '-fPIC', ...(process.platform === 'linux' ? ['-nostartfiles'] : [])];

export class NativeUnavailable extends Error {
  override readonly name = 'NativeUnavailable';
}

function findProgram(name: string): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(isAbsolute);
  const endings = process.platform === 'win32' ? ['.exe'] : [''];
  const candidates = isAbsolute(name)
    ? [name]
    : folders.flatMap((folder) => endings.map((ending) => join(folder, name + ending)));
  return candidates.find((path) => {
    try {
      accessSync(path, constants.X_OK);
      return statSync(path).isFile();
    } catch {
      return false;
    }
  });
}

/** The C compiler, if there is one and koffi is there to call what it builds. */
export function findCompiler(): string {
  const { FORESTWAVE_CC } = process.env;
  const names = FORESTWAVE_CC ? [FORESTWAVE_CC] : ['cc', 'gcc', 'clang'];
  const compiler = names.map(findProgram).find(Boolean);
  if (!compiler) throw new NativeUnavailable(`no C compiler was found (${names.join(', ')})`);
  try {
    loadKoffi();
  } catch {
    throw new NativeUnavailable('the optional package koffi is not installed');
  }
  return compiler;
}

/** A home folder is often shared by machines of several kinds. */
async function processorIdentity(): Promise<string> {
  const details = await readFile('/proc/cpuinfo', 'utf8').catch(() => '');
  const lines = details.match(/^(model name|flags|Features|CPU part)\s*:.*$/gm);
  return `${process.arch} ${lines ? [...new Set(lines)].join() : cpus()[0]?.model}`;
}

function run(compiler: string, args: string[], code: string): Promise<string> {
  return new Promise((resolve, reject) => {
    const child = execFile(compiler, args, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      const cause = stderr.split('\n').find((line) => /error/.test(line)) ?? error.message;
      reject(new NativeUnavailable(`${compiler} failed: ${cause.split('\n')[0]}`));
    });
    // A compiler that quits without reading is reported by its status.
    child.stdin?.on('error', () => undefined).end(code);
  });
}

/**
 * GCC for 64-bit Windows spills AVX registers with aligned moves to a stack that is not aligned (GCC bug
 * 54412). Binutils 2.38 can make those moves unaligned. With an older assembler, AVX is turned off.
 */
async function compile(compiler: string, flags: string[], code: string, to: string): Promise<void> {
  const build = (...more: string[]): Promise<string> =>
    run(compiler, [...flags, ...more, '-x', 'c', '-', '-o', to, '-lm'], code);
  const macros = await run(compiler, ['-dM', '-E', '-x', 'c', '-'], '').catch(() => '');
  const isAffected =
    /__(MINGW64|CYGWIN)__/.test(macros) && /__x86_64__/.test(macros) && !/__clang__/.test(macros);
  if (isAffected) await build('-Wa,-muse-unaligned-vector-move').catch(() => build('-mno-avx'));
  else await build();
}

/** Returns the path of a library that is known to load. */
export async function buildLibrary(compiler: string, code: string): Promise<string> {
  const host = process.arch === 'x64' ? '-march=native' : '-mcpu=native';
  const tuning = process.env.FORESTWAVE_CFLAGS?.split(/\s+/).filter(Boolean) ?? [host];
  const flags = ['-O2', '-w', ...LINKING, ...tuning, ...EXACT];
  const { size, mtimeMs } = statSync(compiler);
  const tool = `${realpathSync(compiler)} ${size} ${mtimeMs}`;
  const folder = cacheFolder();
  if (!folder) throw new NativeUnavailable('neither the cache nor a temporary folder is writable');
  const key = digest(code, tool, flags.join(' '), await processorIdentity());
  try {
    const path =
      findVerified(folder, key) ??
      (await storeVerified(folder, key, (draft) => compile(compiler, flags, code, draft)));
    loadKoffi().load(path);
    return path;
  } catch (error) {
    throw new NativeUnavailable((error as Error).message);
  }
}
