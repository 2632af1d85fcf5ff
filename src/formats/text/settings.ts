// Named numbers in the header of a file.
import type { Line } from './lines.js';
import { parseNumber } from './number.js';

const NUMBER = String.raw`[-+−]?(?:\d+(?:\.\d*|,\d+(?![\d.]))?|\.\d+)(?:[ed][-+]?\d+)?`;
const GAP = String.raw`[\s,;"]*`;

/** The number after `name =`, `name:` or `name`, where `name` is a regular expression. */
export function numberAfter(text: string, name: string): number | undefined {
  const match = new RegExp(`(?<![a-z_])(?:${name})${GAP}[=:]?${GAP}(${NUMBER})`, 'i').exec(text);
  return match ? parseNumber(match[1].replace(',', '.')) : undefined;
}

export interface Setting {
  line: number;
  /** In lower case; empty if the number stands alone. */
  name: string;
  value: number;
}

/** A line that holds one number, with or without a name before or after it. */
export function parseSetting({ line, text }: Line): Setting | undefined {
  const bare = text.replace(/\s[#%!].*$/, '');
  const word = String.raw`([a-z]\w*)`;
  const match =
    new RegExp(`^${GAP}()(${NUMBER})(?:[\\s,;"=:]+${word}.*|${GAP})$`, 'i').exec(bare) ??
    new RegExp(`^${GAP}${word}[\\s,;"=:]+(${NUMBER})${GAP}$`, 'i').exec(bare);
  const value = match ? parseNumber(match[2].replace(',', '.')) : undefined;
  if (!match || value === undefined) return undefined;
  return { line, name: (match[1] || match[3] || '').toLowerCase(), value };
}
