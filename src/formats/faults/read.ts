// Reads a fault model, recognising its format by content.
import { readLines, type Line } from '../text/lines.js';
import { assembleFault, type Fault } from './assemble.js';
import { geoclawConfigLayout, isGeoclawConfig } from './geoclaw-config.js';
import type { FaultOptions, Layout } from './layout.js';
import { isSrcmod, srcmodLayout } from './srcmod.js';
import { tableLayout } from './table.js';
import { isUcsb, ucsbLayout } from './ucsb.js';

export type { Fault, FaultOptions };

/** A format shows itself within this many lines. */
const HEAD_LINES = 200;

/** Whether the start of a file speaks of a fault, even if it leaves too much unsaid to be read. */
export function looksLikeFault(lines: Line[]): boolean {
  const head = lines.slice(0, HEAD_LINES);
  const isHeader = ({ text }: Line): boolean =>
    /slip|rake|strike/i.test(text) && /(?<![a-z])(lat|lon|dep|[xz]1?\b)/i.test(text);
  return isSrcmod(head) || isUcsb(head) || isGeoclawConfig(head) || head.some(isHeader);
}

function layoutOf(file: string, lines: Line[], options: FaultOptions): Layout {
  const head = lines.slice(0, HEAD_LINES);
  if (isSrcmod(head)) return srcmodLayout(file, lines, options);
  if (isUcsb(head)) return ucsbLayout(file, lines, options);
  if (isGeoclawConfig(head)) return geoclawConfigLayout(file, lines);
  return tableLayout(file, lines, options);
}

export async function readFault(file: string, options: FaultOptions = {}): Promise<Fault> {
  return assembleFault(file, layoutOf(file, await readLines(file), options), options);
}
