/**
 * Where a stage's loads and stores go, in words, for every back end alike: a pointer that is set
 * once a row, plus i times `step`, plus a constant.
 */
import { ARGS, ROW_METRICS } from '../../amr/index.js';
import type { Address } from './graph.js';
import type { Program, Stage } from './program.js';
import type { Output } from './trace.js';

/** The address in the arguments' word `base`, plus ((j + shift) % period) × pitch. */
export interface RowPointer {
  name: string;
  base: number;
  pitch: number;
  shift: number;
  period?: number;
  /** The words from one cell to the next; 0 for one value for the whole row. */
  step: number;
}

export interface Access {
  pointer: RowPointer;
  offset: number;
}

export class Addressing {
  readonly pointers: RowPointer[] = [];
  /** In a block, the lanes of a vector take cells from any row, so each has its own pointers. */
  readonly gathers: boolean;

  constructor(
    private readonly program: Program,
    private readonly stage: Stage,
  ) {
    this.gathers = program.shape === 'block';
  }

  load(address: Exclude<Address, { source: 'args' }>): Access {
    if (!('di' in address)) {
      const isRow = address.source === 'j';
      return { pointer: this.pointer(ARGS.counting, +isRow, +!isRow), offset: 0 };
    }
    const { source, plane, di, dj } = address;
    if (typeof source === 'number') {
      return this.ring(this.program.stages.find(({ id }) => id === source) as Stage, plane, di, dj);
    }
    if (source !== 'rows' && source !== 'fineRows') return this.plane(source, plane, di, dj);
    const pitch = ROW_METRICS.length;
    const pointer = this.pointer(ARGS[source], source === 'rows' ? pitch : 2 * pitch, 0);
    return { pointer, offset: dj * pitch + plane };
  }

  store(output: Output): Access {
    const { target, plane, child = 0 } = output;
    const { side = 0 } = this.stage;
    if (target === 'ring') return this.ring(this.stage, plane, 0, 0);
    if (target === 'edge') {
      const offset = (4 * plane + side) * this.program.layout.size;
      return { pointer: this.pointer(ARGS.edges, +(side < 2), +(side >= 2)), offset };
    }
    if (target === 'max' || target === 'sum') {
      const offset = this.program.reductions.find((other) => other.output === output)?.offset ?? 0;
      return { pointer: this.pointer(ARGS.scratch, 0, 1), offset };
    }
    return this.plane(target, plane, child & 1, child >> 1);
  }

  private plane(source: keyof typeof ARGS, k: number, di: number, dj: number): Access {
    const { stride, plane } = this.program.layout;
    const step = source.startsWith('fine') ? 2 : 1;
    const pointer = this.pointer(ARGS[source], step * stride, step);
    return { pointer, offset: k * plane + dj * stride + di };
  }

  private ring({ ring, iFrom, jFrom }: Stage, plane: number, di: number, dj: number): Access {
    const pointer =
      ring.rows === 1
        ? this.pointer(ARGS.scratch, 0, 1)
        : this.pointer(ARGS.scratch, ring.row, 1, dj - jFrom, ring.rows);
    const offset = ring.offset + (ring.planes.get(plane) as number) * ring.width + di - iFrom;
    return { pointer, offset };
  }

  private pointer(
    base: number,
    pitch: number,
    step: number,
    shift = 0,
    period?: number,
  ): RowPointer {
    const wanted = { base, pitch, step, shift, period };
    const keys = Object.keys(wanted) as (keyof typeof wanted)[];
    let found = this.pointers.find((known) => keys.every((key) => known[key] === wanted[key]));
    if (!found) this.pointers.push((found = { name: `p${this.pointers.length}`, ...wanted }));
    return found;
  }
}

/** The argument words that hold addresses. */
export const BASES = [
  ARGS.state,
  ARGS.aux,
  ARGS.out,
  ARGS.extra,
  ARGS.rows,
  ARGS.edges,
  ARGS.scratch,
  ARGS.fineState,
  ARGS.fineAux,
  ARGS.fineRows,
  ARGS.counting,
];

/** A row pointer's distance from its base, in the syntax that C and JavaScript share. */
export function rowOffset({ pitch, shift, period }: RowPointer): string {
  return period ? `((j + ${shift}) % ${period}) * ${pitch}` : `j * ${pitch}`;
}

/** The nodes of a kernel that are the same for all cells, each once. */
export function uniformNodes({ stages }: Program): Stage['perCall'] {
  return [...new Set(stages.flatMap(({ perCall }) => perCall))];
}
