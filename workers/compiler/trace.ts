/** Reads one kernel into stages: graphs of one cell's values, in the order that they are needed. */
import {
  ARGS,
  KERNEL_FUNCTIONS_URL,
  SIDES,
  type KernelSpec,
  type Layout,
  type Parameters,
} from '../../amr/index.js';
import { lineOfPart } from '../loader/part-lines.js';
import { ReadCell, type CellReader } from './cell.js';
import type { Evaluator } from './evaluator.js';
import { isNumeric } from './forks.js';
import { Node, type Numeric } from './graph.js';
import { mapNumbers } from './parameters.js';
import { routeResult, type Destination } from './results.js';
import {
  isRecord,
  Missing,
  Mistake,
  plain,
  Unreadable,
  Unsupported,
  type Value,
} from './values.js';

export interface Output extends Destination {
  node: Node;
}

export interface TracedStage {
  id: number;
  outputs: Output[];
  /** One of the kernel's passes, as against a stage that `once` asked for. */
  isPass: boolean;
  /** The index of the side that a pass runs along. */
  side?: number;
}

/** All that compiled code depends on. */
export interface KernelSource {
  /** The module whose default export is the solver. */
  solverUrl: string;
  /** For a user's solver: the same module in a form that Node can import. */
  moduleUrl?: string;
  parameters: Parameters;
  layout: Layout;
}

interface SharedStage {
  fn: Value;
  constant: Value;
  stage: TracedStage;
  result: Value;
}

/** The error for a field that was added to a solver whose own part does not know it. */
function addedField(part: string, field: string, solverUrl: string): Mistake {
  return new Mistake(
    `the built-in \`${part}\` gives no "${field}", which was added to \`fields\``,
    lineOfPart(solverUrl, ['fields']),
    `To add fields to shallow water, use \`extend\` from 'forestwave/solvers/shallow-water'. Otherwise give your own \`${part}\`.`,
  );
}

export function traceKernel(
  evaluator: Evaluator,
  spec: KernelSpec,
  { solverUrl, parameters, layout }: KernelSource,
): TracedStage[] {
  const { graph, blame } = evaluator;
  const stages: TracedStage[] = [];
  const shared: SharedStage[] = [];
  /** A condition is stored as 1 or 0. */
  const flags = new Map<Node, Node>();
  let stagesBegun = 0;
  const p = mapNumbers(parameters, (_, k) =>
    graph.load({ source: 'args', plane: ARGS.parameters + k }, -1),
  );

  /** Stores what the stage's value holds, when first asked, and reads it back. */
  function readBack(from: TracedStage, value: Value, read: (plane: number) => Node): Value {
    if (Array.isArray(value))
      return blame.copied(
        value.map((entry) => readBack(from, entry, read)),
        value,
      );
    if (isRecord(value)) {
      const entries = Object.entries(value).map(([key, entry]) => [
        key,
        readBack(from, entry, read),
      ]);
      return blame.copied(Object.fromEntries(entries), value);
    }
    if (!(value instanceof Node) || value.stage < 0) return value;
    if (value.isCondition && !flags.has(value))
      flags.set(value, graph.choose({ condition: value }, 1, 0));
    const node = flags.get(value) ?? value;
    let plane = from.outputs.findIndex((output) => output.node === node);
    if (plane < 0)
      plane = from.outputs.push({ target: 'ring', plane: from.outputs.length, node }) - 1;
    return value.isCondition ? graph.compare('lt', 0, read(plane)) : read(plane);
  }

  function cellOf(id: number): ReadCell {
    const reader: CellReader = {
      layout,
      load: (address) => Object.assign(graph.load(address, id), { site: blame.latest }),
      add: (a, b) => graph.arithmetic('add', a as Numeric, b as Numeric),
      multiply: (a, b) => graph.arithmetic('mul', a as Numeric, b as Numeric),
      divide: (a, b) => graph.arithmetic('div', a as Numeric, b as Numeric),
      checkOffset(offset) {
        if (offset instanceof Missing) throw offset.explain();
        if (offset === undefined) throw new Mistake('`at` needs two offsets, as in at(1, 0)');
        if (!Number.isInteger(offset)) throw new Unsupported('offsets must be constant integers');
      },
      once(fn, constant, di, dj) {
        if (spec.shape === 'block') throw new Unsupported('`once` is not available between levels');
        let known = shared.find(
          (other) => other.fn === fn && plain(other.constant) === plain(constant),
        );
        if (!known) {
          const stage: TracedStage = { id: stagesBegun++, outputs: [], isPass: false };
          const result = graph.apart(() => evaluator.call(fn, [cellOf(stage.id), p, constant]));
          stages.push(stage);
          shared.push((known = { fn, constant, stage, result }));
        }
        const source = known.stage.id;
        return readBack(known.stage, known.result, (plane) =>
          graph.load({ source, plane, di, dj }, id),
        );
      },
    };
    return new ReadCell(reader);
  }

  const exported = evaluator.imported(solverUrl, 'default');
  const solver =
    isRecord(exported) && exported.rebuild
      ? evaluator.call(exported.rebuild, [exported])
      : exported;
  for (const { entry, constant, side } of spec.passes) {
    const stage: TracedStage = { id: stagesBegun++, outputs: [], isPass: true };
    if (side) stage.side = SIDES.indexOf(side);
    const fn = evaluator.imported(KERNEL_FUNCTIONS_URL, entry);
    const result = graph.apart(() =>
      evaluator.call(fn, [solver, cellOf(stage.id), p, constant, side]),
    );
    routeResult(result, layout, entry, {
      store(destination, value, holder, key) {
        if (value instanceof Missing) throw value.explain();
        if (value instanceof Unreadable)
          throw value.lacking ? blame.lacks(value.lacking, key) : value.error;
        if (!(key in holder)) {
          const isInherited = !blame.knows(holder) && layout.fields.includes(key);
          throw isInherited ? addedField(entry, key, solverUrl) : blame.lacks(holder, key);
        }
        if (!isNumeric(value)) {
          const what = Array.isArray(holder) ? 'a rate or an amount' : `"${key}"`;
          throw new Mistake(`${entry} gives no number for ${what}`, blame.whereMade(holder));
        }
        stage.outputs.push({ ...destination, node: graph.node(value) });
      },
      unknownField: (key, known) => blame.unknownField(key, known),
      wrong: (problem, value, part) =>
        value instanceof Missing
          ? value.explain()
          : new Mistake(problem, blame.whereMade(value) ?? lineOfPart(solverUrl, [part], ['step'])),
    });
    stages.push(stage);
  }
  return stages;
}
