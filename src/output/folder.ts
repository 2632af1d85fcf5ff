/**
 * The output folder. It lists the files that runs have written to it, so that a new run can clear
 * those and never touches any other, and it is locked while a run uses it.
 */
import * as fs from 'node:fs';
import { dirname, isAbsolute, join, normalize, resolve } from 'node:path';
import { InputError } from '../errors.js';
import { codeOf, lockFolder } from './lock.js';

export const MANIFEST = '.forestwave-files';

/** The files in a folder that its last run wrote. */
export function filesOfRuns(folder: string): Set<string> {
  const manifest = join(folder, MANIFEST);
  // A last line with no end was cut short, and may name some other file.
  const listed = fs.existsSync(manifest)
    ? fs.readFileSync(manifest, 'utf8').split('\n').slice(0, -1)
    : [];
  return new Set(
    listed.filter((file) => file && !isAbsolute(file) && !normalize(file).startsWith('..')),
  );
}

/** The files written so far, with the length of each that is still growing. */
export type FileLengths = [file: string, length: number | null][];

export class OutputFolder {
  readonly path: string;
  readonly release: () => void;
  private readonly own: Set<string>;
  private readonly growing = new Set<string>();

  /**
   * `willWrite` tells the paths, relative and with `/`, that the run may write. Earlier runs' files
   * stay, and may be written again, until `rollBack`.
   */
  constructor(path: string, willWrite: (file: string) => boolean) {
    this.path = resolve(path);
    let release: (() => void) | undefined;
    try {
      fs.mkdirSync(this.path, { recursive: true });
      // Locked first, or a run that is just ending could add files that this one takes for foreign.
      release = this.release = lockFolder(this.path);
      this.own = filesOfRuns(this.path);
      const blocking = this.listFiles().find((file) => !this.own.has(file) && willWrite(file));
      if (blocking) throw this.inTheWay(blocking);
    } catch (error) {
      release?.();
      if (error instanceof InputError) throw error;
      const problem = `cannot be used as the output folder (${codeOf(error)})`;
      throw new InputError(problem, { file: path }, 'Choose another with --out.');
    }
  }

  get files(): string[] {
    return [...this.own];
  }

  has(file: string): boolean {
    return this.own.has(file) && fs.existsSync(join(this.path, file));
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

  /** Claims a file that will be appended to. A resumed run finds it there; others start it. */
  grow(file: string, start?: string): string {
    const isThere = this.has(file);
    const path = this.claim(file);
    if (!isThere && start !== undefined) fs.writeFileSync(path, start);
    this.growing.add(file);
    return path;
  }

  lengths(): FileLengths {
    return this.files.map((file) => [
      file,
      this.growing.has(file) ? fs.statSync(join(this.path, file)).size : null,
    ]);
  }

  /** Cuts files back to earlier lengths, and removes those written since, apart from the `spared`. */
  rollBack(lengths: FileLengths = [], spared?: (file: string) => boolean): void {
    for (const [file, length] of lengths) {
      if (length === null || (this.has(file) && fs.statSync(join(this.path, file)).size >= length))
        continue;
      const remedy = 'Put it back, or start afresh in another folder.';
      throw new InputError(
        'is missing or shorter than at the checkpoint',
        { file: join(this.path, file) },
        remedy,
      );
    }
    const kept = new Map(lengths);
    for (const file of this.files) {
      const length = kept.get(file);
      if (typeof length === 'number') {
        fs.truncateSync(join(this.path, file), length);
        this.growing.add(file);
      } else if (!this.has(file) || !(length === null || spared?.(file))) {
        fs.rmSync(join(this.path, file), { force: true });
        this.own.delete(file);
      }
    }
    // Renamed into place: a run killed here must not disown its files.
    const manifest = join(this.path, MANIFEST);
    fs.writeFileSync(`${manifest}.new`, this.files.map((file) => `${file}\n`).join(''));
    fs.renameSync(`${manifest}.new`, manifest);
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
