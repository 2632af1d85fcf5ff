/**
 * Lays a kernel's stages out as one loop over rows. Each stage runs just far enough ahead of its
 * readers and keeps only the rows that they still need, so the scratch stays in the first cache.
 */
import {
  ARGS,
  GHOSTS,
  SCRATCH_WORDS,
  type KernelSpec,
  type Layout,
  type TimeUse,
} from '../../amr/index.js';
import { lineAt, type Site } from './blame.js';
import type { Node } from './graph.js';
import { reachable, schedule, type Schedule } from './schedule.js';
import type { Output, TracedStage } from './trace.js';
import { Mistake, Unsupported } from './values.js';

/** Row j of a stage's plane k starts at scratch word offset + ((j - jFrom) % rows) × row + k × width. */
export interface Ring {
  offset: number;
  rows: number;
  row: number;
  width: number;
  /** For each traced plane, where it is kept. Planes that nobody reads are not. */
  planes: Map<number, number>;
}

interface Range {
  iFrom: number;
  iTo: number;
  jFrom: number;
  jTo: number;
}

export interface Stage extends Schedule, Range {
  id: number;
  side?: number;
  outputs: Output[];
  /** In turn t of the loop, it works on row t + lead. */
  lead: number;
  ring: Ring;
}

export interface Program {
  shape: KernelSpec['shape'];
  layout: Layout;
  stages: Stage[];
  firstTurn: number;
  /** Where each reduction's partial results lie in the scratch: one word to a column. */
  reductions: { output: Output; offset: number }[];
  readsGhosts: boolean;
  readsTime: TimeUse;
}

/** No vector is longer than this. */
export const MOST_LANES = 8;

export const TOO_LARGE = 'so many fields, tallies or operations do not fit';

interface Need extends Range {
  planes: Set<number>;
  lead: number;
  /** The lowest row, relative to the turn, that a reader still wants. */
  trail: number;
}

export function passRange(size: number, side?: number): Range {
  return {
    iFrom: side === 1 ? size - 1 : 0,
    iTo: side === 0 ? 1 : size,
    jFrom: side === 3 ? size - 1 : 0,
    jTo: side === 2 ? 1 : size,
  };
}

function timeUseOf(roots: Node[]): TimeUse {
  const isTime = ({ address }: Node): boolean =>
    address?.source === 'args' && address.plane === ARGS.time;
  const testsForZero = ({ op, args }: Node): boolean =>
    (op === 'eq' || op === 'ne') && args.some((arg) => arg.op === 'constant' && arg.value === 0);
  const uses = reachable(roots).filter(({ args }) => args.some(isTime));
  if (roots.some(isTime) || !uses.every(testsForZero)) return 'always';
  return uses.length > 0 ? 'atStart' : 'never';
}

export function buildProgram(traced: TracedStage[], spec: KernelSpec, layout: Layout): Program {
  const { size } = layout;
  const needs = new Map<number, Need>();
  const stages: Stage[] = [];
  const reductions: Program['reductions'] = [];
  let scratch = 0;
  let overreach = 0;
  let furthest: Site | undefined;

  const noteRead = ({ address, stage, site }: Node, reader: Need, id: number): void => {
    if (!address || address.source === 'args') return;
    if (stage !== id) throw new Unsupported('a function given to `once` must read its own cell');
    if (!('di' in address)) return;
    const { source, plane, di, dj } = address;
    const [iFrom, iTo] = [reader.iFrom + di, reader.iTo + di];
    const [jFrom, jTo] = [reader.jFrom + dj, reader.jTo + dj];
    if (typeof source === 'string') {
      const reach = Math.max(-iFrom, -jFrom, iTo - size, jTo - size);
      if (reach > overreach) [overreach, furthest] = [reach, site];
      return;
    }
    const row = reader.lead + dj;
    const need = needs.get(source);
    needs.set(source, {
      planes: (need?.planes ?? new Set<number>()).add(plane),
      iFrom: Math.min(need?.iFrom ?? iFrom, iFrom),
      iTo: Math.max(need?.iTo ?? iTo, iTo),
      jFrom: Math.min(need?.jFrom ?? jFrom, jFrom),
      jTo: Math.max(need?.jTo ?? jTo, jTo),
      lead: Math.max(need?.lead ?? row, row),
      trail: Math.min(need?.trail ?? row, row),
    });
  };

  // Readers come after what they read, so going backwards settles each stage's needs in time.
  for (const { id, isPass, side, outputs: all } of traced.toReversed()) {
    const whole = { ...passRange(size, side), planes: new Set<number>(), lead: 0, trail: 0 };
    const need = isPass ? whole : needs.get(id);
    if (!need) continue;
    const outputs = isPass ? all : all.filter(({ plane }) => need.planes.has(plane));
    const roots = outputs.map(({ node }) => node);
    for (const node of reachable(roots)) noteRead(node, need, id);

    const { iFrom, iTo, jFrom, jTo, lead, trail } = need;
    const width = 4 * Math.ceil(Math.max(iTo - iFrom, MOST_LANES) / 4);
    const planes = new Map(isPass ? [] : outputs.map(({ plane }, k) => [plane, k]));
    const ring = {
      offset: scratch,
      rows: lead - trail + 1,
      row: planes.size * width,
      width,
      planes,
    };
    scratch += ring.rows * ring.row;
    for (const output of outputs) {
      if (output.target !== 'max' && output.target !== 'sum') continue;
      reductions.push({ output, offset: scratch });
      scratch += size;
    }
    stages.unshift({ id, side, outputs, iFrom, iTo, jFrom, jTo, lead, ring, ...schedule(roots) });
  }

  const limit = spec.shape === 'patch' ? GHOSTS : 1;
  if (overreach > limit) {
    throw new Mistake(
      `${spec.passes[0].entry} reads ${overreach} cells away, but may reach only ${limit}`,
      lineAt(furthest),
      spec.shape === 'patch'
        ? 'Offsets add up through `at` and `once`. For a wider stencil, use `stages`.'
        : undefined,
    );
  }
  if (scratch + MOST_LANES > SCRATCH_WORDS) throw new Unsupported(TOO_LARGE);
  const firstTurn = Math.min(...stages.map(({ jFrom, lead }) => jFrom - lead));
  const readsTime = timeUseOf(stages.flatMap(({ outputs }) => outputs.map(({ node }) => node)));
  return {
    shape: spec.shape,
    layout,
    stages,
    firstTurn,
    reductions,
    readsGhosts: overreach > 0,
    readsTime,
  };
}

export function lastTurn({ stages }: Program): number {
  return Math.max(...stages.map(({ jTo, lead }) => jTo - lead)) - 1;
}
