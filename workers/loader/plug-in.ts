/**
 * Makes a user's solver importable. Node 20 reads no TypeScript, and would keep a file's first version
 * for good, so each of the user's own modules becomes a `data:` URL, with its lines where they were.
 */
import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { getLineInfo, parse } from 'acorn';
import type * as Ast from 'acorn';
import { isRelative, isScript, resolveImport, withoutTypes } from '../compiler/sources.js';
import { identifiersIn } from '../compiler/syntax.js';
import { SolverError, thrownBy, type SourceLine } from './solver-error.js';
import { SOURCE_EXPORT } from './solver-module.js';
import { suggestion } from './spelling.js';

export interface PlugIn {
  moduleUrl: string;
  /** The user's own modules, the first one first. */
  texts: string[];
  /** Its default export, unchecked. */
  exported: unknown;
}

interface NamedImport {
  name: string;
  specifier: string;
  target: string;
  where: SourceLine;
}

function parsed(url: string, text: string): { code: string; program: Ast.Program } {
  const code = withoutTypes(url, text, (position) => {
    const problem =
      'only types can be removed from TypeScript: no enum, namespace, <cast> or parameter property';
    throw new SolverError(problem, { url, line: getLineInfo(text, position).line });
  });
  try {
    return { code, program: parse(code, { ecmaVersion: 'latest', sourceType: 'module' }) };
  } catch (error) {
    const { message, loc } = error as Error & { loc?: Ast.Position };
    const problem = `syntax error: ${message.replace(/ \(\d+:\d+\)$/, '')}`;
    throw new SolverError(problem, { url, line: loc?.line });
  }
}

/** Blanks the imported names that no code uses, as TypeScript does: they may be only types. */
function withoutUnused(code: string, { body }: Ast.Program): string {
  const imports = body.filter((statement) => statement.type === 'ImportDeclaration');
  const used = new Set(
    body.filter(({ type }) => type !== 'ImportDeclaration').flatMap(identifiersIn),
  );
  return imports
    .flatMap(({ specifiers }) => specifiers)
    .filter(({ type, local }) => type === 'ImportSpecifier' && !used.has(local.name))
    .reduce((rest, { start, end }) => {
      const stop = end + (/^\s*,/.exec(rest.slice(end))?.[0].length ?? 0);
      return rest.slice(0, start) + rest.slice(start, stop).replace(/\S/g, ' ') + rest.slice(stop);
    }, code);
}

function importRemedy(specifier: string): string {
  if (isRelative(specifier)) return 'A path is relative to the file that imports it.';
  return /^forestwave/i.test(specifier)
    ? "A solver imports from 'forestwave/solver', or a built-in one from 'forestwave/solvers/NAME'."
    : 'Install the package beside the solver. A file of your own starts with ./';
}

class Converter {
  readonly texts: string[] = [];
  readonly imports: NamedImport[] = [];
  private readonly done = new Map<string, string | undefined>();

  /** `more` is code to add at the end. */
  convert(url: string, more = ''): string {
    const text = readFileSync(new URL(url), 'utf8');
    this.texts.push(text);
    this.done.set(url, undefined);
    const { code: whole, program } = parsed(url, text);
    const code = withoutUnused(whole, program).replace(/^#!/, '//');
    const at = ({ start }: Ast.Node): SourceLine => ({ url, line: getLineInfo(text, start).line });
    let result = '';
    let copied = 0;
    for (const statement of program.body) {
      const { source, specifiers = [] } = statement as Partial<Ast.ImportDeclaration>;
      if (!source) continue;
      const specifier = String(source.value);
      const target = this.targetOf(specifier, at(source));
      for (const part of specifiers) {
        const name =
          part.type === 'ImportDefaultSpecifier'
            ? 'default'
            : code.slice(part.start, part.end).split(/\s/)[0];
        this.imports.push({ name, specifier, target, where: at(part) });
      }
      result += code.slice(copied, source.start) + JSON.stringify(target);
      copied = source.end;
    }
    const filename = fileURLToPath(url);
    const meta = `Object.assign(import.meta, ${JSON.stringify({ url, filename, dirname: dirname(filename) })});`;
    // V8 ignores a name with a quote in it.
    const named = `${meta}${result}${code.slice(copied)}\n${more}\n//# sourceURL=${url.replaceAll("'", '%27')}`;
    const moduleUrl = `data:text/javascript;base64,${Buffer.from(named).toString('base64')}`;
    this.done.set(url, moduleUrl);
    return moduleUrl;
  }

  private targetOf(specifier: string, where: SourceLine): string {
    const target = resolveImport(specifier, where.url);
    if (!target)
      throw new SolverError(`"${specifier}" cannot be found`, where, importRemedy(specifier));
    if (!isRelative(specifier)) return target;
    if (!isScript(target)) {
      this.texts.push(readFileSync(new URL(target), 'utf8'));
      return target;
    }
    const converted = this.done.has(target) ? this.done.get(target) : this.convert(target);
    if (converted) return converted;
    const remedy = 'Move what both need into a third file.';
    throw new SolverError(`"${specifier}" imports this file in turn`, where, remedy);
  }
}

/** Node's own words for it would name the `data:` URL. */
async function unknownImport(
  error: unknown,
  imports: NamedImport[],
): Promise<SolverError | undefined> {
  if (!(error instanceof SyntaxError)) return undefined;
  for (const { name, specifier, target, where } of imports) {
    if (!error.message.includes(`'${name}'`) || !error.message.includes(target)) continue;
    const known = await import(target).then(Object.keys, () => []);
    return new SolverError(
      `"${specifier}" does not export "${name}"`,
      where,
      suggestion(name, known),
    );
  }
  return undefined;
}

export async function readPlugIn(solverUrl: string): Promise<PlugIn> {
  const converter = new Converter();
  const source = `;export const ${SOURCE_EXPORT} = ${JSON.stringify(solverUrl)};`;
  const moduleUrl = converter.convert(solverUrl, source);
  try {
    return { moduleUrl, texts: converter.texts, exported: (await import(moduleUrl)).default };
  } catch (error) {
    throw (
      (await unknownImport(error, converter.imports)) ?? thrownBy(error, () => ({ url: solverUrl }))
    );
  }
}
