/** A GeoClaw folder: its *.data files, the files that they name, and remarks on the import. */
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, join, parse, relative, resolve, sep } from 'node:path';
import { InputError } from '../../errors.js';
import { DataFile } from './data-file.js';

/** Where GeoClaw's users keep their inputs, beside a run's folder or above it. */
const USUAL_FOLDERS = [
  '.',
  'topo',
  'dtopo',
  'data',
  'scratch',
  'topofiles',
  'dtopofiles',
  'input_files',
];
const LEVELS_UP = ['.', '..', '../..', '../../..'];

const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();

export class Folder {
  /** Files that were not found. */
  readonly missing: string[] = [];
  /** Settings that have no counterpart. */
  readonly dropped: string[] = [];
  /** What was carried over in another form. */
  readonly changed: string[] = [];
  readonly names: string[];

  constructor(
    readonly path: string,
    private readonly caseFolder: string,
  ) {
    try {
      this.names = readdirSync(path);
    } catch {
      throw new InputError(
        'is not a folder that can be read',
        { file: path },
        'Give the folder that holds claw.data.',
      );
    }
    if (this.names.includes('claw.data')) return;
    const remedy = this.names.includes('amr2ez.data')
      ? 'These are the files of Clawpack 4. Convert setrun.py to Clawpack 5, and run `make data`.'
      : 'Run `make data` or `python setrun.py` there first, or give the _output folder of a run.';
    throw new InputError('holds no claw.data', { file: path }, remedy);
  }

  required(name: string): Promise<DataFile> {
    return DataFile.read(join(this.path, name));
  }

  /** Empty, if the folder has no such file. */
  async optional(name: string): Promise<DataFile> {
    return this.names.includes(name) ? this.required(name) : new DataFile(join(this.path, name));
  }

  /** The paths are absolute, and often another machine's, so their last parts are tried nearby. */
  locate(written: string): string | undefined {
    const own = resolve(this.path, written);
    if (isFile(own)) return own;
    const parts = written.split(/[/\\]/).filter(Boolean);
    const tails = parts.map((_, k) => parts.slice(k).join(sep));
    const name = tails.at(-1) ?? '';
    const found = [
      ...LEVELS_UP.flatMap((up) => [
        ...tails.map((tail) => join(up, tail)),
        ...[...USUAL_FOLDERS, ...(up === '.' ? this.names : [])].map((inner) =>
          join(up, inner, name),
        ),
      ]),
      ...(process.env.CLAW ? [join(process.env.CLAW, 'geoclaw', 'scratch', name)] : []),
    ]
      .map((path) => resolve(this.path, path))
      .flatMap((path) => [path, `${path}.gz`])
      .find(isFile);
    if (found) this.changed.push(`${written} is not there; ${this.forCase(found)} stands for it.`);
    else this.missing.push(written);
    return found;
  }

  /** A file that the case will name. If it is missing, it is expected beside the *.data files. */
  input(written: string): { file: string; found?: string } {
    const found = this.locate(written);
    const expected = resolve(this.path, basename(written.replaceAll('\\', '/')));
    return { file: this.forCase(found ?? expected), found };
  }

  /** Relative to the case, unless the two have nothing but the root in common. */
  private forCase(path: string): string {
    const top = (of: string): string => of.slice(0, of.indexOf(sep, parse(of).root.length));
    const from = resolve(this.caseFolder);
    return top(path) === top(from + sep) ? relative(from, path).replaceAll(sep, '/') : path;
  }
}
