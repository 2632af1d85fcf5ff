/**
 * The output folder. It lists the files that runs have written to it, so that a new run can clear
 * those and never touches any other, and it is locked while a run uses it.
 */
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, isAbsolute, join, normalize, resolve } from 'node:path';
import type { InputFile } from '../case/inputs.js';
import type { StoredOutputs } from '../checkpoint/format.js';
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

type FileLengths = StoredOutputs['files'];

const ENDING_BYTES = 256;

/** A digest of the last bytes before `length`. Rows that were saved again in another form change it. */
function endingOf(path: string, length: number): string {
  const bytes = Buffer.alloc(Math.min(length, ENDING_BYTES));
  const file = fs.openSync(path, 'r');
  try {
    fs.readSync(file, bytes, 0, bytes.length, length - bytes.length);
  } finally {
    fs.closeSync(file);
  }
  // A checkpoint with no digest is still told from text whose lines now end in CRLF.
  return bytes.includes('\r\n')
    ? CRLF
    : createHash('sha256').update(bytes).digest('hex').slice(0, 16);
}

const CRLF = 'CRLF';
/** Growing files of rows, whose bytes never change once they are written. */
const isText = (file: string): boolean => /\.(csv|txt)$/.test(file);

export class OutputFolder {
  readonly path: string;
  readonly release: () => void;
  private readonly own: Set<string>;
  private readonly growing = new Set<string>();

  /**
   * `willWrite` tells the paths, relative and with `/`, that the run may write. Earlier runs' files
   * stay, and may be written again, until `rollBack`. None of them may be among the `inputs`.
   */
  constructor(path: string, willWrite: (file: string) => boolean, inputs: InputFile[] = []) {
    this.path = resolve(path);
    let release: (() => void) | undefined;
    try {
      fs.mkdirSync(this.path, { recursive: true });
      // Locked first, or a run that is just ending could add files that this one takes for foreign.
      release = this.release = lockFolder(this.path);
      this.own = filesOfRuns(this.path);
      this.refuseInputs(inputs);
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
    return this.files.map((file) => {
      if (!this.growing.has(file)) return [file, null];
      const path = join(this.path, file);
      const { size } = fs.statSync(path);
      return isText(file) ? [file, size, endingOf(path, size)] : [file, size];
    });
  }

  /**
   * Cuts files back to earlier lengths, and removes those written since, apart from the `spared`.
   * Returns the finished files that are no longer there.
   */
  rollBack(lengths: FileLengths = [], spared?: (file: string) => boolean): string[] {
    for (const entry of lengths) this.refuseChanged(entry);
    const kept = new Map(lengths.map(([file, length]) => [file, length]));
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
    return [...kept.keys()].filter((file) => !this.has(file));
  }

  private refuseChanged([file, length, ending]: FileLengths[number]): void {
    if (length === null) return;
    const path = join(this.path, file);
    const remedy = 'Put it back as it was, or start afresh in another folder.';
    if (!this.has(file) || fs.statSync(path).size < length)
      throw new InputError('is missing or shorter than at the checkpoint', { file: path }, remedy);
    if (!isText(file)) return;
    const found = endingOf(path, length);
    if (found === CRLF || found !== (ending ?? found)) {
      const how = found === CRLF ? 'was saved again with CRLF line ends' : 'has been changed';
      throw new InputError(
        `${how} since the checkpoint, so rows cannot be added to it`,
        { file: path },
        remedy,
      );
    }
  }

  /** By the files themselves, since a link or another spelling may lead to them. */
  private refuseInputs(inputs: InputFile[]): void {
    const identityOf = (path: string): string | undefined => {
      const found = fs.statSync(path, { throwIfNoEntry: false, bigint: true });
      return found && `${found.dev} ${found.ino}`;
    };
    const own = new Set(this.files.map((file) => identityOf(join(this.path, file))));
    own.delete(undefined);
    const input = inputs.find(({ path }) => own.has(identityOf(path)));
    if (!input) return;
    throw new InputError(
      `${input.path} is an earlier run's output in this folder, which this run would delete`,
      { key: input.key },
      'Copy it out of the folder, or choose another folder with --out.',
    );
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
