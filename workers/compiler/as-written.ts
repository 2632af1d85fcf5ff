/** Runs a kernel by calling the solver's own functions, for code outside the kernel subset. */

import {
  ARGS,
  GHOSTS,
  kernelFunctions,
  ROW_METRICS,
  SIDES,
  type KernelPass,
  type KernelSpec,
  type Layout,
  type Parameters,
  type Solver,
} from '../../amr/index.js';
import { lineOfPart, lineOfPass } from '../loader/part-lines.js';
import { SolverError, thrownBy } from '../loader/solver-error.js';
import { sourceOf } from '../loader/solver-module.js';
import { suggestion } from '../loader/spelling.js';
import { ReadCell, type CellReader } from './cell.js';
import type { Address } from './graph.js';
import { misreadIn } from './misreads.js';
import { passRange } from './program.js';
import { routeResult, type Destination, type Receiver } from './results.js';
import type { Value } from './values.js';

type Callable = (...args: Value[]) => Value;

class RunningReader implements CellReader {
  args = 0;
  i = 0;
  j = 0;
  stages: { fn: Value; constant: Value; results: Map<number, Value> }[] = [];

  constructor(
    private readonly words: Float64Array,
    readonly layout: Layout,
    public parameters: Parameters,
  ) {}

  load(address: Address): number {
    const { words, args } = this;
    if (address.source === 'args') return words[args + address.plane];
    if (!('di' in address)) return this[address.source];
    const { plane, di, dj } = address;
    const source = address.source as keyof typeof ARGS;
    if (source !== 'rows' && source !== 'fineRows') return words[this.place(source, plane, di, dj)];
    const row = (source === 'rows' ? this.j : 2 * this.j) + dj;
    return words[words[args + ARGS[source]] + row * ROW_METRICS.length + plane];
  }

  store({ target, plane, child = 0 }: Destination, value: number, side: number): void {
    const { words, args } = this;
    const result = args + ARGS.results + plane;
    if (target === 'max') words[result] = value > words[result] ? value : words[result];
    else if (target === 'sum') words[result] += value;
    else if (target === 'edge') {
      const register = words[args + ARGS.edges] + (4 * plane + side) * this.layout.size;
      words[register + (side < 2 ? this.j : this.i)] = value;
    } else if (target !== 'ring') words[this.place(target, plane, child & 1, child >> 1)] = value;
  }

  add(a: Value, b: Value): number {
    return (a as number) + (b as number);
  }

  multiply(a: Value, b: Value): number {
    return (a as number) * (b as number);
  }

  divide(a: Value, b: Value): number {
    return (a as number) / (b as number);
  }

  checkOffset(offset: Value): void {
    if (!Number.isInteger(offset)) throw new SolverError('offsets must be whole numbers');
  }

  once(fn: Value, constant: Value, di: number, dj: number): Value {
    let stage = this.stages.find((other) => other.fn === fn && other.constant === constant);
    if (!stage) this.stages.push((stage = { fn, constant, results: new Map() }));
    const key = (this.j + dj) * 1024 + this.i + di;
    if (!stage.results.has(key)) {
      const cell = new ReadCell(this, di, dj);
      stage.results.set(key, (fn as Callable)(cell, this.parameters, constant));
    }
    return stage.results.get(key);
  }

  private place(source: keyof typeof ARGS, k: number, di: number, dj: number): number {
    const { size, stride, plane } = this.layout;
    const scale = source.startsWith('fine') ? 2 : 1;
    const [i, j] = [scale * this.i + di, scale * this.j + dj];
    if (scale === 1 && Math.max(-1 - i, -1 - j, i - size, j - size) >= GHOSTS) {
      throw new SolverError(`this reads more than ${GHOSTS} cells away`);
    }
    return this.words[this.args + ARGS[source]] + k * plane + j * stride + i;
  }
}

export function runAsWritten(
  spec: KernelSpec,
  solver: Solver,
  parameters: Parameters,
  layout: Layout,
  words: Float64Array,
): (args: number) => void {
  const reader = new RunningReader(words, layout, parameters);
  const cell = new ReadCell(reader);
  const url = sourceOf(solver);

  function runPass(pass: KernelPass, args: number): void {
    const { entry, constant, side } = pass;
    const fn = (kernelFunctions as Record<string, Value>)[entry] as Callable;
    const sideIndex = side ? SIDES.indexOf(side) : -1;
    const { iFrom, iTo, jFrom, jTo } = passRange(layout.size, sideIndex);
    const [i0, i1, j0, j1] =
      spec.shape === 'patch'
        ? [iFrom, iTo, jFrom, jTo]
        : words.subarray(args + ARGS.iFrom, args + ARGS.jTo + 1);
    let notANumber: SolverError | undefined;

    /** Works the cell out again, to see whether it read a name that is not there. */
    const explain = (problem: string): SolverError =>
      misreadIn((watch) => {
        [reader.stages, reader.parameters] = [[], watch(parameters)];
        try {
          fn(solver, watch(cell), reader.parameters, constant, side);
        } finally {
          [reader.stages, reader.parameters] = [[], parameters];
        }
      }) ?? new SolverError(problem);

    const receiver: Receiver = {
      store(to, value, holder, key) {
        if (typeof value !== 'number' || Number.isNaN(value)) {
          const what = Array.isArray(holder) ? 'a rate or an amount' : `"${key}"`;
          const problem = `${entry} gives ${typeof value === 'number' ? value : 'no number'} for ${what}`;
          if (typeof value !== 'number') throw explain(problem);
          if (entry === 'step' || entry === 'tagAndMeasure') notANumber ??= explain(problem);
        }
        const isFirst = reader.i === i0 && reader.j === j0;
        if (isFirst && (to.target === 'max' || to.target === 'sum'))
          words[args + ARGS.results + to.plane] = to.target === 'max' ? -Infinity : 0;
        reader.store(to, value, sideIndex);
      },
      unknownField: (key, known) =>
        new SolverError(`"${key}" is not a field`, undefined, suggestion(key, known)),
      wrong: (problem, _, part) => new SolverError(problem, lineOfPart(url, [part], ['step'])),
    };
    for (reader.j = j0; reader.j < j1; reader.j++)
      for (reader.i = i0; reader.i < i1; reader.i++)
        routeResult(fn(solver, cell, parameters, constant, side), layout, entry, receiver);
    // A step that was too long is retaken, whatever it gave.
    const courant = words[args + ARGS.results] * words[args + ARGS.dt];
    if (notANumber && !(courant > 1 && courant < Infinity)) throw notANumber;
  }

  return (args) => {
    reader.args = args;
    reader.stages = [];
    for (const pass of spec.passes) {
      try {
        runPass(pass, args);
      } catch (error) {
        throw thrownBy(error, () => lineOfPass(url, pass));
      }
    }
  };
}
