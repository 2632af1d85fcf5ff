/** The scalar JavaScript back end: the reference. */
import { ARGS } from '../../amr/index.js';
import { Addressing, BASES, rowOffset, uniformNodes, type Access } from './addressing.js';
import { Node } from './graph.js';
import { lastTurn, type Program, type Stage } from './program.js';
import type { Block } from './schedule.js';

const INFIX: Partial<Record<Node['op'], string>> = {
  add: '+',
  sub: '-',
  mul: '*',
  div: '/',
  lt: '<',
  le: '<=',
  eq: '===',
  ne: '!==',
  and: '&&',
  or: '||',
};

function name(node: Node): string {
  if (node.op !== 'constant') return `v${node.id}`;
  return Object.is(node.value, -0) ? '(-0)' : `(${node.value})`;
}

const word = ({ pointer: { name, step }, offset }: Access): string =>
  `w[(${name}${step ? ` + ${step === 1 ? 'i' : '2 * i'}` : ''} + ${offset}) | 0]`;

function expression(node: Node, addressing?: Addressing): string {
  const { op, address } = node;
  const [a, b, c] = node.args.map(name);
  if (address?.source === 'args') return `w[args + ${address.plane}]`;
  if (address) return word((addressing as Addressing).load(address));
  if (op in INFIX) return `${a} ${INFIX[op]} ${b}`;
  if (op === 'min' || op === 'max') return `${a} ${op === 'min' ? '<' : '>'} ${b} ? ${a} : ${b}`;
  if (op === 'choose') return `${a} ? ${b} : ${c}`;
  if (op === 'neg' || op === 'not') return `${op === 'neg' ? '-' : '!'}${a}`;
  return op.endsWith('Field') ? `${op}(${a})` : `Math.${op}(${a})`;
}

function statements(block: Block, addressing?: Addressing): string[] {
  return block.flatMap((item) => {
    if (item instanceof Node) {
      return item.op === 'constant'
        ? []
        : [`const ${name(item)} = ${expression(item, addressing)};`];
    }
    const arm = (k: number): string[] => [
      ...statements(item.arms[k], addressing),
      ...item.choices.map((choice) => `${name(choice)} = ${name(choice.args[k + 1])};`),
    ];
    return [
      ...item.choices.map((choice) => `let ${name(choice)} = 0;`),
      `if (${name(item.condition)}) {`,
      ...arm(0),
      '} else {',
      ...arm(1),
      '}',
    ];
  });
}

function row(program: Program, stage: Stage, iFrom: string, iTo: string): string[] {
  const addressing = new Addressing(program, stage);
  const perRow = statements(stage.perRow, addressing);
  const body = statements(stage.body, addressing);
  const stores = stage.outputs.map((output) => {
    const value = name(output.node);
    const { target, plane } = output;
    if (target === 'max') return `if (${value} > r${plane}) r${plane} = ${value};`;
    if (target === 'sum' && program.shape === 'block') return `r${plane} += ${value};`;
    return `${word(addressing.store(output))} ${target === 'sum' ? '+=' : '='} ${value};`;
  });
  return [
    ...addressing.pointers.map((p) => `const ${p.name} = (b${p.base} + ${rowOffset(p)}) | 0;`),
    ...perRow,
    `for (let i = ${iFrom}; i < ${iTo}; i++) {`,
    ...body,
    ...stores,
    '}',
  ];
}

function prologue(program: Program, used: string): string[] {
  return [
    ...BASES.filter((base) => used.includes(`(b${base} +`)).map(
      (base) => `const b${base} = w[args + ${base}] | 0;`,
    ),
    ...statements(uniformNodes(program)),
  ];
}

function blockKernel(program: Program): string[] {
  const bound = (key: keyof typeof ARGS): string => `${key} = w[args + ${ARGS[key]}] | 0`;
  const outputs = program.reductions.map(({ output }) => output);
  const loop = row(program, program.stages[0], 'iFrom', 'iTo');
  return [
    'return function (args) {',
    ...prologue(program, loop.join()),
    `const ${bound('iFrom')}, ${bound('iTo')}, ${bound('jFrom')}, ${bound('jTo')};`,
    ...outputs.map(({ target, plane }) => `let r${plane} = ${target === 'max' ? -Infinity : 0};`),
    'for (let j = jFrom; j < jTo; j++) {',
    ...loop,
    '}',
    ...outputs.map(({ plane }) => `w[args + ${ARGS.results + plane}] = r${plane};`),
    '};',
  ];
}

/** Each stage is a function of its own: the optimizer gives up on very long ones. */
function patchKernel(program: Program): string[] {
  const { stages, reductions, layout } = program;
  const result = (plane: number): string => `w[args + ${ARGS.results + plane}]`;
  const functions = stages.flatMap((stage) => {
    const maxima = stage.outputs.filter(({ target }) => target === 'max');
    const loop = row(program, stage, String(stage.iFrom), String(stage.iTo));
    return [
      `function stage${stage.id}(args, j) {`,
      ...prologue({ ...program, stages: [stage] }, loop.join()),
      ...maxima.map(({ plane }) => `let r${plane} = ${result(plane)};`),
      ...loop,
      ...maxima.map(({ plane }) => `${result(plane)} = r${plane};`),
      '}',
    ];
  });
  const columns = `for (let i = 0; i < ${layout.size}; i++)`;
  const sums = reductions.filter(({ output }) => output.target === 'sum');
  return [
    ...functions,
    'return function (args) {',
    `const scratch = w[args + ${ARGS.scratch}] | 0;`,
    ...reductions.map(
      ({ output }) => `${result(output.plane)} = ${output.target === 'max' ? -Infinity : 0};`,
    ),
    ...sums.map(({ offset }) => `${columns} w[scratch + ${offset} + i] = 0;`),
    `for (let turn = ${program.firstTurn}; turn <= ${lastTurn(program)}; turn++) {`,
    ...stages.map(
      ({ id, jFrom, jTo, lead }) =>
        `if (turn >= ${jFrom - lead} && turn < ${jTo - lead}) stage${id}(args, turn + ${lead});`,
    ),
    '}',
    ...sums.map(
      ({ output, offset }) => `${columns} ${result(output.plane)} += w[scratch + ${offset} + i];`,
    ),
    '};',
  ];
}

/** The body of a function of `w` (memory) and the two exponent operations, which returns the kernel. */
export function emitJs(program: Program): string {
  return (program.shape === 'block' ? blockKernel(program) : patchKernel(program)).join('\n');
}
