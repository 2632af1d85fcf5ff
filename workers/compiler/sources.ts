/** Where a solver's imports lead, and its text without types. */
import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';

const require = createRequire(import.meta.url);

export const isRelative = (specifier: string): boolean => /^(\.|\/|file:)/.test(specifier);

export const isScript = (url: string): boolean => /\.m?[jt]s$/.test(url);

/** `forestwave` is always the copy that is running, so a solver needs no installation beside it. */
export function resolveImport(specifier: string, from: string): string | undefined {
  if (isRelative(specifier)) {
    const { href } = new URL(specifier, from);
    const candidates = [
      href,
      href.replace(/\.(m?)js$/, '.$1ts'),
      ...['.ts', '.js', '/index.ts', '/index.js'].map((ending) => href + ending),
    ];
    return candidates.find((url) => statSync(new URL(url), { throwIfNoEntry: false })?.isFile());
  }
  try {
    const isOwn = /^forestwave($|\/)/.test(specifier);
    const path = (isOwn ? require : createRequire(from)).resolve(specifier);
    return require.resolve.paths(specifier) ? pathToFileURL(path).href : path;
  } catch {
    return undefined;
  }
}

/**
 * Keeps every position, so lines in messages are the user's own. It loads TypeScript itself, which
 * is slow, so built-in solvers ship without types. `refuse` is told where syntax is more than types.
 */
export function withoutTypes(
  url: string,
  text: string,
  refuse?: (position: number) => void,
): string {
  if (!/\.m?ts$/.test(url)) return text;
  type Strip = (text: string, onError?: (node: { end: number; pos: number }) => void) => string;
  const strip = (require('ts-blank-space') as { default: Strip }).default;
  return strip(text, ({ pos, end }) => refuse?.(pos + text.slice(pos, end).search(/\S/)));
}
