/**
 * The output folder. It lists the files that runs have written to it, so that a new run can clear
 * those and never touches any other, and it is locked while a run uses it.
 */
import * as fs from 'node:fs';
import { hostname } from 'node:os';
import { dirname, isAbsolute, join, normalize, resolve } from 'node:path';
import { InputError } from '../errors.js';

const MANIFEST = '.forestwave-files';
const LOCK = '.forestwave-lock';

const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

/** Locks held by this process, whose own number says nothing about whether a lock is stale. */
const held = new Set<string>();

function isHeld(lock: string): boolean {
  if (held.has(fs.realpathSync(lock))) return true;
  const [pid, host] = fs.readFileSync(lock, 'utf8').split('\n');
  if (host !== hostname()) return true;
  try {
    return Number(pid) !== process.pid && process.kill(Number(pid), 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/** The files in a folder that its last run wrote. */
export function filesOfRuns(folder: string): Set<string> {
  const manifest = join(folder, MANIFEST);
  const listed = fs.existsSync(manifest) ? fs.readFileSync(manifest, 'utf8').split('\n') : [];
  return new Set(
    listed.filter((file) => file && !isAbsolute(file) && !normalize(file).startsWith('..')),
  );
}

export class OutputFolder {
  readonly path: string;
  private readonly own = new Set<string>();

  /** `willWrite` tells the paths, relative and with `/`, that the run may write. */
  constructor(path: string, willWrite: (file: string) => boolean) {
    this.path = resolve(path);
    try {
      fs.mkdirSync(this.path, { recursive: true });
      this.lock();
    } catch (error) {
      if (error instanceof InputError) throw error;
      const problem = `cannot be used as the output folder (${codeOf(error)})`;
      throw new InputError(problem, { file: path }, 'Choose another with --out.');
    }
    try {
      this.clear(willWrite);
    } catch (error) {
      this.release();
      throw error;
    }
  }

  /** Lists a file as this run's, makes its folder, and returns its full path. */
  claim(file: string): string {
    const path = join(this.path, file);
    if (this.own.has(file)) return path;
    if (fs.lstatSync(path, { throwIfNoEntry: false })) throw this.inTheWay(file);
    this.own.add(file);
    fs.appendFileSync(join(this.path, MANIFEST), `${file}\n`);
    fs.mkdirSync(dirname(path), { recursive: true });
    return path;
  }

  release(): void {
    const lock = join(this.path, LOCK);
    if (fs.existsSync(lock)) held.delete(fs.realpathSync(lock));
    fs.rmSync(lock, { force: true });
  }

  private lock(): void {
    const lock = join(this.path, LOCK);
    if (fs.existsSync(lock) && !isHeld(lock)) fs.rmSync(lock, { force: true });
    try {
      fs.writeFileSync(lock, `${process.pid}\n${hostname()}`, { flag: 'wx' });
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
      const remedy = `Choose another with --out. If that run is over, delete ${LOCK} in the folder.`;
      throw new InputError('another run is writing to this folder', { file: this.path }, remedy);
    }
    held.add(fs.realpathSync(lock));
  }

  private clear(willWrite: (file: string) => boolean): void {
    const earlier = filesOfRuns(this.path);
    // Nothing is deleted until it is sure that the run can go ahead.
    const blocking = this.listFiles().find((file) => !earlier.has(file) && willWrite(file));
    if (blocking) throw this.inTheWay(blocking);
    for (const file of earlier) fs.rmSync(join(this.path, file), { force: true });
    fs.writeFileSync(join(this.path, MANIFEST), '');
  }

  /** Runs write at most three levels down. */
  private listFiles(folder = '', depth = 3): string[] {
    try {
      return fs.readdirSync(join(this.path, folder), { withFileTypes: true }).flatMap((entry) => {
        const file = folder + entry.name;
        return !entry.isDirectory()
          ? [file]
          : depth > 1
            ? this.listFiles(`${file}/`, depth - 1)
            : [];
      });
    } catch {
      return [];
    }
  }

  private inTheWay(file: string): InputError {
    const remedy = 'Move it, or choose another folder with --out.';
    return new InputError(
      'is in the way, and no run wrote it',
      { file: join(this.path, file) },
      remedy,
    );
  }
}
