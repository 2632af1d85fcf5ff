/** Where a piece of input came from: a file, and a line or a case key within it. */
export interface Origin {
  file?: string;
  line?: number;
  key?: string;
}

/** Bad input: the command line reports it in a few lines and exits with status 2. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    readonly problem: string,
    readonly origin: Origin = {},
    readonly remedy?: string,
  ) {
    const file = origin.file && (origin.line ? `${origin.file}:${origin.line}` : origin.file);
    const text = [file, origin.key, problem].filter(Boolean).join(': ');
    super(remedy ? `${text}\n${remedy}` : text);
  }
}

/** A run that failed after it had started: exit status 1. */
export class RunError extends Error {
  override readonly name = 'RunError';
}
