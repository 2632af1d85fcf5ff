/** Reads and parses a solver's modules, and finds what their top-level names stand for. */
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { getLineInfo, parse } from 'acorn';
import type * as Ast from 'acorn';
import { resolveImport, withoutTypes } from './sources.js';
import { changedIn, descendantsOf, identifiersIn, reassignedIn } from './syntax.js';
import { Unsupported } from './values.js';

/** Where a top-level name gets its value. */
export type Definition =
  | { kind: 'expression'; syntax: Ast.Expression | Ast.FunctionDeclaration }
  | { kind: 'pattern'; pattern: Ast.Pattern; syntax: Ast.Expression }
  | { kind: 'import'; from: string; name: string }
  | { kind: 'local'; name: string }
  | { kind: 'mutable' };

function namesIn(pattern: Ast.Pattern | null): string[] {
  if (pattern?.type === 'Identifier') return [pattern.name];
  if (pattern?.type === 'ArrayPattern') return pattern.elements.flatMap(namesIn);
  if (pattern?.type === 'ObjectPattern') {
    return pattern.properties.flatMap((p) => namesIn(p.type === 'Property' ? p.value : p));
  }
  if (pattern?.type === 'AssignmentPattern') return namesIn(pattern.left);
  return pattern?.type === 'RestElement' ? namesIn(pattern.argument) : [];
}

const nameOf = (node: Ast.Identifier | Ast.Literal): string =>
  node.type === 'Identifier' ? node.name : String(node.value);

export class SourceModule {
  readonly names = new Map<string, Definition>();
  readonly exports = new Map<string, Definition>();
  /** The sources of `export * from`. */
  readonly passedOn: string[] = [];
  readonly text: string;
  private readonly program: Ast.Program;
  private reassigned?: string[];

  constructor(readonly url: string) {
    this.text = readFileSync(fileURLToPath(url), 'utf8');
    const code = url.endsWith('.json')
      ? `export default ${this.text}`
      : withoutTypes(url, this.text);
    const { body } = (this.program = parse(code, { ecmaVersion: 'latest', sourceType: 'module' }));
    for (const statement of body) this.declare(statement);
    for (const name of this.changedOnLoading())
      if (this.names.has(name)) this.names.set(name, { kind: 'mutable' });
  }

  /** Only declarations are read, so what other statements and their calls do to a value would be missed. */
  private changedOnLoading(): string[] {
    const code = new Set<Ast.Node>(
      this.program.body.filter(({ type }) => !type.endsWith('Declaration')),
    );
    for (const part of code) {
      for (const name of identifiersIn(part)) {
        const definition = this.names.get(name);
        if (definition?.kind === 'expression' && definition.syntax.type.includes('Function'))
          code.add(definition.syntax);
      }
    }
    return [...code].flatMap(changedIn);
  }

  /** Whether a name is declared in one of the ways that the compiler does not follow. */
  hoists(name: string): boolean {
    return descendantsOf(this.program).some((node) =>
      node.type === 'VariableDeclaration'
        ? node.kind === 'var' &&
          node.declarations.some(({ id }) => identifiersIn(id).includes(name))
        : /^(Class|Function)/.test(node.type) && (node as Ast.Function).id?.name === name,
    );
  }

  lineOf(syntax: Ast.Node): number {
    return getLineInfo(this.text, syntax.start).line;
  }

  /** The URL of an imported module. */
  resolve(specifier: string): string {
    const url = resolveImport(specifier, this.url);
    if (!url) throw new Unsupported(`the source of "${specifier}" cannot be found`);
    return url;
  }

  private declare(statement: Ast.Statement | Ast.ModuleDeclaration): string[] {
    switch (statement.type) {
      case 'FunctionDeclaration':
        this.names.set(statement.id.name, { kind: 'expression', syntax: statement });
        return [statement.id.name];
      case 'VariableDeclaration':
        return statement.declarations.flatMap(({ id, init }) => {
          const isChanged = (name: string): boolean =>
            (this.reassigned ??= reassignedIn(this.program)).includes(name);
          const isConstant = (statement.kind === 'const' || !namesIn(id).some(isChanged)) && init;
          const definition: Definition = !isConstant
            ? { kind: 'mutable' }
            : id.type === 'Identifier'
              ? { kind: 'expression', syntax: init }
              : { kind: 'pattern', pattern: id, syntax: init };
          for (const name of namesIn(id)) this.names.set(name, definition);
          return namesIn(id);
        });
      case 'ImportDeclaration':
        for (const part of statement.specifiers) {
          const whole = part.type === 'ImportDefaultSpecifier' ? 'default' : '*';
          const name = part.type === 'ImportSpecifier' ? nameOf(part.imported) : whole;
          const from = String(statement.source.value);
          this.names.set(part.local.name, { kind: 'import', from, name });
        }
        break;
      case 'ExportNamedDeclaration':
        for (const name of statement.declaration ? this.declare(statement.declaration) : []) {
          this.exports.set(name, { kind: 'local', name });
        }
        for (const { local, exported } of statement.specifiers) {
          const [from, name] = [statement.source?.value, nameOf(local)];
          this.exports.set(
            nameOf(exported),
            from ? { kind: 'import', from: String(from), name } : { kind: 'local', name },
          );
        }
        break;
      case 'ExportDefaultDeclaration': {
        const syntax = statement.declaration as Ast.Expression | Ast.FunctionDeclaration;
        if (syntax.type === 'FunctionDeclaration' && syntax.id) this.declare(syntax);
        this.exports.set('default', { kind: 'expression', syntax });
        break;
      }
      case 'ExportAllDeclaration':
        if (!statement.exported) this.passedOn.push(String(statement.source.value));
    }
    return [];
  }
}
