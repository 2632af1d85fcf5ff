// Reads a fault model, recognising its format by content.
import { InputError } from '../../errors.js';
import { readText, splitLines, type Line } from '../text/lines.js';
import { assembleFault, type Fault } from './assemble.js';
import { cmtsolutionLayout, isCmtsolution } from './cmtsolution.js';
import { comcotLayout, isComcot } from './comcot.js';
import { easywaveLayout, isEasywave } from './easywave.js';
import { geoclawConfigLayout, isGeoclawConfig } from './geoclaw-config.js';
import type { FaultOptions, Layout } from './layout.js';
import { isMudpy, mudpyLayout } from './mudpy.js';
import { joinLines } from './segments.js';
import { isSrcmod, srcmodLayout } from './srcmod.js';
import { tableLayout } from './table.js';
import { isUcsb, ucsbLayout } from './ucsb.js';

export type { Fault, FaultOptions };

/** A format shows itself within this many lines. */
const HEAD_LINES = 200;

type Format = [
  recognises: (head: Line[]) => boolean,
  layout: (file: string, lines: Line[], options: FaultOptions) => Layout | Promise<Layout>,
];

const FORMATS: Format[] = [
  [isSrcmod, srcmodLayout],
  [isUcsb, ucsbLayout],
  [isGeoclawConfig, geoclawConfigLayout],
  [isComcot, comcotLayout],
  [isEasywave, easywaveLayout],
  [isCmtsolution, cmtsolutionLayout],
];

const isJson = (head: Line[]): boolean => /^\s*\{\s*"/m.test(joinLines(head.slice(0, 4)));

/** Whether the start of a file speaks of a fault, even if it leaves too much unsaid to be read. */
export function looksLikeFault(lines: Line[]): boolean {
  const head = lines.slice(0, HEAD_LINES);
  if (isJson(head)) return /"(features|geometry)"/.test(joinLines(head));
  const isHeader = ({ text }: Line): boolean =>
    /slip|rake|strike/i.test(text) && /(?<![a-z])(lat|lon|dep|[xz]1?\b)/i.test(text);
  return FORMATS.some(([recognises]) => recognises(head)) || isMudpy(head) || head.some(isHeader);
}

async function layoutOf(file: string, text: string, options: FaultOptions): Promise<Layout> {
  const lines = splitLines(text);
  const head = lines.slice(0, HEAD_LINES);
  if (isJson(head)) return (await import('./geojson.js')).geojsonLayout(file, text, options);
  // Any table may be described by `columns`, and then MudPy's conventions do not apply.
  const table = !options.columns && isMudpy(head) ? mudpyLayout : tableLayout;
  const layout = FORMATS.find(([recognises]) => recognises(head))?.[1] ?? table;
  return layout(file, lines, options);
}

export async function readFault(file: string, options: FaultOptions = {}): Promise<Fault> {
  const layout = await layoutOf(file, await readText(file), options);
  if (options.nodalPlane && layout.format !== 'cmtsolution') {
    throw new InputError('holds no moment tensor', { file }, 'Leave out `nodalPlane`.');
  }
  return assembleFault(file, layout, options);
}
