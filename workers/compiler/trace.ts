/** Reads one kernel into stages: graphs of one cell's values, in the order that they are needed. */
import { FRAME, KERNEL_FUNCTIONS_URL, type KernelSpec } from '../../amr/kernels.js';
import type { Layout } from '../../amr/layout.js';
import { SIDES, type Parameters } from '../../amr/cell.js';
import { ReadCell, type CellReader } from './cell.js';
import type { Evaluator } from './evaluator.js';
import { isNumeric } from './forks.js';
import { Node, type Numeric } from './graph.js';
import { mapNumbers } from './parameters.js';
import { routeResult, SolverMistake, type Destination } from './results.js';
import { isRecord, Unsupported, type Value } from './values.js';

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

export function traceKernel(
  evaluator: Evaluator,
  spec: KernelSpec,
  { solverUrl, parameters, layout }: KernelSource,
): TracedStage[] {
  const { graph } = evaluator;
  const stages: TracedStage[] = [];
  const shared: SharedStage[] = [];
  let stagesBegun = 0;
  const p = mapNumbers(parameters, (_, k) =>
    graph.load({ source: 'frame', plane: FRAME.parameters + k }, -1),
  );

  /** Stores what the stage's value holds, when first asked, and reads it back. */
  function readBack(from: TracedStage, value: Value, read: (plane: number) => Node): Value {
    if (Array.isArray(value)) return value.map((entry) => readBack(from, entry, read));
    if (isRecord(value)) {
      const entries = Object.entries(value);
      return Object.fromEntries(entries.map(([key, entry]) => [key, readBack(from, entry, read)]));
    }
    if (!(value instanceof Node) || value.stage < 0) return value;
    let plane = from.outputs.findIndex(
      ({ node }) => node === value || (value.isCondition && node.fork?.condition === value),
    );
    if (plane < 0) {
      const node = value.isCondition ? graph.choose({ condition: value }, 1, 0) : value;
      plane = from.outputs.push({ target: 'ring', plane: from.outputs.length, node }) - 1;
    }
    return value.isCondition ? graph.compare('lt', 0, read(plane)) : read(plane);
  }

  function cellOf(id: number): ReadCell {
    const reader: CellReader = {
      layout,
      load: (address) => graph.load(address, id),
      add: (a, b) => graph.arithmetic('add', a as Numeric, b as Numeric),
      multiply: (a, b) => graph.arithmetic('mul', a as Numeric, b as Numeric),
      divide: (a, b) => graph.arithmetic('div', a as Numeric, b as Numeric),
      checkOffset(offset) {
        if (!Number.isInteger(offset)) throw new Unsupported('offsets must be constant integers');
      },
      once(fn, constant, di, dj) {
        if (spec.shape === 'block') throw new Unsupported('`once` is not available between levels');
        let known = shared.find((other) => other.fn === fn && other.constant === constant);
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

  const solver = evaluator.imported(solverUrl, 'default');
  for (const { entry, constant, side } of spec.passes) {
    const stage: TracedStage = { id: stagesBegun++, outputs: [], isPass: true };
    if (side) stage.side = SIDES.indexOf(side);
    const fn = evaluator.imported(KERNEL_FUNCTIONS_URL, entry);
    const result = graph.apart(() =>
      evaluator.call(fn, [solver, cellOf(stage.id), p, constant, side]),
    );
    routeResult(result, layout, entry, (destination, value, what) => {
      if (!isNumeric(value)) throw new SolverMistake(`${entry} gives no number for ${what}`);
      stage.outputs.push({ ...destination, node: graph.node(value) });
    });
    stages.push(stage);
  }
  return stages;
}
