/**
 * Makes a user's solver importable. Node 20 reads no TypeScript, and would keep a file's first version
 * for good, so each of the user's own modules becomes a `data:` URL, with its lines where they were.
 */
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { getLineInfo, parse, type Literal, type Program } from 'acorn';
import { isRelative, resolveImport, withoutTypes } from './compiler/sources.js';

export class PlugInError extends Error {
  override readonly name = 'PlugInError';

  constructor(
    message: string,
    readonly file: string,
    readonly line?: number,
  ) {
    super(message);
  }
}

export interface PlugIn {
  moduleUrl: string;
  /** The user's own modules, the first one first. */
  texts: string[];
  /** Where the first one's default export begins. */
  line?: number;
}

function parsed(url: string, text: string): { code: string; program: Program } {
  const file = fileURLToPath(url);
  const code = withoutTypes(url, text, (position) => {
    const problem =
      'only types can be removed from TypeScript: no enum, namespace or parameter property';
    throw new PlugInError(problem, file, getLineInfo(text, position).line);
  });
  try {
    return { code, program: parse(code, { ecmaVersion: 'latest', sourceType: 'module' }) };
  } catch (error) {
    const { message, loc } = error as Error & { loc?: { line: number } };
    throw new PlugInError(message.replace(/ \(\d+:\d+\)$/, ''), file, loc?.line);
  }
}

export function readPlugIn(solverUrl: string): PlugIn {
  const texts: string[] = [];
  const done = new Map<string, string | undefined>();
  let line: number | undefined;

  function convert(url: string): string {
    const text = readFileSync(new URL(url), 'utf8');
    texts.push(text);
    done.set(url, undefined);
    const { code, program } = parsed(url, text);
    const lineAt = (position: number): number => getLineInfo(text, position).line;
    let result = '';
    let copied = 0;
    for (const statement of program.body) {
      if (url === solverUrl && statement.type === 'ExportDefaultDeclaration')
        line = lineAt(statement.start);
      const source = (statement as { source?: Literal | null }).source;
      if (!source) continue;
      const specifier = String(source.value);
      const refuse = (problem: string): never => {
        throw new PlugInError(
          `"${specifier}" ${problem}`,
          fileURLToPath(url),
          lineAt(source.start),
        );
      };
      let target = resolveImport(specifier, url) ?? refuse('cannot be found');
      if (isRelative(specifier) && /\.m?[jt]s$/.test(target))
        target = done.has(target)
          ? (done.get(target) ?? refuse('imports this file in turn'))
          : convert(target);
      result += code.slice(copied, source.start) + JSON.stringify(target);
      copied = source.end;
    }
    const meta = `Object.assign(import.meta, ${JSON.stringify({ url, filename: fileURLToPath(url) })});`;
    const whole = `${meta}${result}${code.slice(copied)}\n//# sourceURL=${url}`;
    const moduleUrl = `data:text/javascript;base64,${Buffer.from(whole).toString('base64')}`;
    done.set(url, moduleUrl);
    return moduleUrl;
  }

  return { moduleUrl: convert(solverUrl), texts, line };
}
