/** The user's own folder of compiled kernels. Any number of processes may fill it at once. */
import { createHash, randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';

let temporaryFolder: string | undefined;

function preferredFolder(): string {
  const { FORESTWAVE_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (FORESTWAVE_CACHE) return FORESTWAVE_CACHE;
  const own = process.platform === 'darwin' ? join('Library', 'Caches') : '.cache';
  return join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), own), 'forestwave');
}

/** Code in this folder gets run, so one that others can write to is never used. */
export function cacheFolder(): string | undefined {
  try {
    const folder = preferredFolder();
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    fs.accessSync(folder, fs.constants.W_OK);
    const { uid, mode } = fs.statSync(folder);
    if (!process.getuid || (uid === process.getuid() && (mode & 0o022) === 0)) return folder;
  } catch {
    // Without a cache, kernels are built anew by each process.
  }
  if (temporaryFolder) return temporaryFolder;
  try {
    const folder = (temporaryFolder = fs.mkdtempSync(join(tmpdir(), 'forestwave-kernels-')));
    process.once('exit', () => {
      try {
        fs.rmSync(folder, { recursive: true, force: true });
      } catch {
        // Windows keeps a library that is loaded.
      }
    });
  } catch {
    // WebAssembly needs no files.
  }
  return temporaryFolder;
}

export function digest(...parts: (string | Uint8Array)[]): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(part).update('\0');
  return hash.digest('hex').slice(0, 32);
}

/** Makes a file under a name of its own, then moves it into place whole. */
export async function publish(path: string, make: (draft: string) => unknown): Promise<void> {
  const draft = `${path}.${randomUUID()}.tmp`;
  try {
    await make(draft);
    fs.renameSync(draft, path);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

/**
 * Loading a truncated library kills the process. So each is named by the digest of its bytes, which is
 * checked first, and a small file named by the key holds that digest.
 */
export function findVerified(folder: string, key: string): string | undefined {
  try {
    const name = fs.readFileSync(join(folder, `${key}.library`), 'utf8');
    const path = join(folder, `${name}.so`);
    return digest(fs.readFileSync(path)) === name ? path : undefined;
  } catch {
    return undefined;
  }
}

/** Stores a library for `findVerified`, and returns its path. */
export async function storeVerified(
  folder: string,
  key: string,
  make: (draft: string) => Promise<void>,
): Promise<string> {
  const built = join(folder, `${key}.${randomUUID()}.tmp`);
  try {
    await make(built);
    const name = digest(fs.readFileSync(built));
    const path = join(folder, `${name}.so`);
    // Windows cannot replace a library that another process has loaded.
    if (!fs.existsSync(path) || digest(fs.readFileSync(path)) !== name) fs.renameSync(built, path);
    await publish(join(folder, `${key}.library`), (draft) => fs.writeFileSync(draft, name));
    return path;
  } finally {
    fs.rmSync(built, { force: true });
  }
}
