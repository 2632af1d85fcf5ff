/** Builds the C back end's code with the host's compiler. */
import { execFile } from 'node:child_process';
import { accessSync, constants, existsSync, realpathSync, rmSync, statSync } from 'node:fs';
import { cpus } from 'node:os';
import { delimiter, isAbsolute, join } from 'node:path';
import { readFile } from 'node:fs/promises';
import { cacheFolder, digest, publish } from './cache.js';
import { loadKoffi } from './compiled.js';

/** Fused multiply-adds would change the bits. */
const FLAGS = ['-O2', '-ffp-contract=off', '-fno-math-errno', '-shared', '-fPIC', '-w'];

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

function compile(compiler: string, args: string[], code: string): Promise<void> {
  return new Promise((resolve, reject) => {
    const child = execFile(compiler, args, (error, _, stderr) => {
      if (!error) return resolve();
      const cause = stderr.split('\n').find((line) => /error/.test(line)) ?? error.message;
      reject(new NativeUnavailable(`${compiler} failed: ${cause.split('\n')[0]}`));
    });
    // A compiler that quits without reading is reported by its status.
    child.stdin?.on('error', () => undefined).end(code);
  });
}

/** Returns the path of a library that is known to load. */
export async function buildLibrary(compiler: string, code: string): Promise<string> {
  const host = process.arch === 'x64' ? '-march=native' : '-mcpu=native';
  const tuning = process.env.FORESTWAVE_CFLAGS?.split(/\s+/).filter(Boolean) ?? [host];
  const flags = [...FLAGS, ...tuning];
  const { size, mtimeMs } = statSync(compiler);
  const tool = `${realpathSync(compiler)} ${size} ${mtimeMs}`;
  const folder = cacheFolder();
  if (!folder) throw new NativeUnavailable('neither the cache nor a temporary folder is writable');
  const path = join(folder, `${digest(code, tool, flags.join(' '), await processorIdentity())}.so`);
  // A second try replaces a cached file that has been damaged.
  for (let tries = existsSync(path) ? 2 : 1; ; tries--) {
    if (!existsSync(path)) {
      await publish(path, (draft) =>
        compile(compiler, [...flags, '-x', 'c', '-', '-o', draft, '-lm'], code),
      );
    }
    try {
      loadKoffi().load(path);
      return path;
    } catch (error) {
      rmSync(path, { force: true });
      if (tries === 1) throw new NativeUnavailable((error as Error).message);
    }
  }
}
