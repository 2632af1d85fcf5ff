/** Finds where a part of a solver is written. Only a failure needs it, so it reads the files anew. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { AnyNode } from 'acorn';
import type { KernelPass } from '../../amr/index.js';
import { isRelative, isScript, resolveImport, withoutTypes } from '../compiler/sources.js';
import { childrenOf } from '../compiler/syntax.js';
import type { SourceLine } from './solver-error.js';

/** Keys and indices from the solver down, such as ['stages', 1, 'outflow']. */
export type PartPath = readonly (string | number)[];

interface Entry extends SourceLine {
  path: string[];
  /** In a function, where `rate` is more likely a result than a part. */
  isInside: boolean;
}

function entriesOf(url: string, seen: Set<string>): Entry[] {
  if (seen.has(url) || !isScript(url)) return [];
  seen.add(url);
  const { parse } = createRequire(import.meta.url)('acorn') as typeof import('acorn');
  const code = withoutTypes(url, readFileSync(new URL(url), 'utf8'));
  const program = parse(code, { ecmaVersion: 'latest', sourceType: 'module', locations: true });
  const entries: Entry[] = [];
  const imports: string[] = [];

  function visit(node: AnyNode, path: string[], isInside: boolean): void {
    const enter = (inner: AnyNode, key: string): void => {
      entries.push({ url, line: inner.loc?.start.line, path: [...path, key], isInside });
      visit(inner, [...path, key], isInside);
    };
    if (node.type === 'ExportDefaultDeclaration')
      entries.push({ url, line: node.loc?.start.line, path: [], isInside });
    if (node.type === 'ImportDeclaration') imports.push(String(node.source.value));
    if (node.type === 'ArrayExpression')
      return node.elements.forEach((element, k) => element && enter(element, String(k)));
    for (const child of childrenOf(node)) {
      if (node.type === 'ObjectExpression' && child.type === 'Property') {
        const { key } = child;
        enter(child, key.type === 'Literal' ? String(key.value) : code.slice(key.start, key.end));
      } else if (node.type.includes('Function')) visit(child, [], true);
      else visit(child, path, isInside);
    }
  }

  visit(program, [], false);
  const others = imports.filter(isRelative).flatMap((name) => resolveImport(name, url) ?? []);
  return [...entries, ...others.flatMap((other) => entriesOf(other, seen))];
}

function find(entries: Entry[], path: PartPath): Entry | undefined {
  const isAt = (entry: Entry, from: number): boolean =>
    entry.path.join() === path.slice(from).join();
  const outer = entries.filter(({ isInside }) => !isInside);
  return (
    outer.find((entry) => isAt(entry, 0)) ??
    entries.find((entry) => isAt(entry, 0)) ??
    // A stage or a source may be a constant of its own.
    outer.find((entry) => typeof path.at(-1) === 'string' && isAt(entry, -1))
  );
}

/** The first of the parts that is written out; or else what holds the first, up to the whole solver. */
export function lineOfPart(solverUrl: string, ...paths: PartPath[]): SourceLine {
  const entries = entriesOf(solverUrl, new Set());
  const holders = paths[0].map((_, k) => paths[0].slice(0, -1 - k));
  const found = [...paths, ...holders].map((path) => find(entries, path)).find(Boolean);
  return { url: found?.url ?? solverUrl, line: found?.line };
}

const SCHEMES = [['riemann'], ['flux']];
const PARTS_OF_ENTRY: Record<string, PartPath[]> = {
  step: [['step'], ['stages'], ...SCHEMES, ['source']],
  outflow: [['outflow'], ['stages'], ...SCHEMES],
  tagAndMeasure: [['rate'], ['speed'], ['riemann'], ['tag']],
  rates: [['rate'], ['speed'], ['riemann']],
  recordPeaks: [['measure']],
  assemble: [['elliptic']],
  drive: [['elliptic']],
  finish: [['elliptic']],
};

/** The part that a pass of a kernel mostly runs. */
export const lineOfPass = (solverUrl: string, { entry }: KernelPass): SourceLine =>
  lineOfPart(solverUrl, ...(PARTS_OF_ENTRY[entry] ?? [[entry]]));
