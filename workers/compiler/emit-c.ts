/** The C back end. The code is the same for every vector width: see c-prelude.ts. */
import { ARGS, GHOSTS, type Layout } from '../../amr/index.js';
import { Addressing, BASES, rowOffset, uniformNodes, type Access } from './addressing.js';
import { C_PRELUDE } from './c-prelude.js';
import { cSymbol } from './compiled.js';
import { copyingInC } from './copying.js';
import { Node } from './graph.js';
import { lastTurn, type Program, type Stage } from './program.js';
import type { Block } from './schedule.js';

const INFIX: Partial<Record<Node['op'], string>> = {
  add: '+',
  sub: '-',
  mul: '*',
  div: '/',
  and: '&',
  or: '|',
};

function literal(value: number): string {
  if (Number.isNaN(value)) return '__builtin_nan("")';
  const sign = value < 0 || Object.is(value, -0) ? '-' : '';
  return sign + (Number.isFinite(value) ? Math.abs(value).toExponential() : '__builtin_inf()');
}

const name = (node: Node): string =>
  node.op === 'constant' ? `SPLAT(${literal(node.value)})` : `v${node.id}`;

const place = ({ pointer, offset }: Access): string =>
  pointer.step ? `AT(${pointer.name} + i + ${offset})` : `${pointer.name}[${offset}]`;

function expression(node: Node, addressing?: Addressing): string {
  const { op, address } = node;
  const args = node.args.map(name);
  if (address?.source === 'args') return `SPLAT(args[${address.plane}])`;
  if (address) {
    const access = (addressing as Addressing).load(address);
    if (addressing?.gathers) return `GATHER(${access.pointer.name}, ${access.offset})`;
    return access.pointer.step ? place(access) : `SPLAT(${place(access)})`;
  }
  if (op in INFIX) return args.join(` ${INFIX[op]} `);
  return op === 'neg' ? `-${args[0]}` : `${op.toUpperCase()}(${args.join(', ')})`;
}

/** `active` names the mask of the lanes that the enclosing arms apply to. */
function statements(block: Block, addressing?: Addressing, active?: string): string[] {
  return block.flatMap((item) => {
    if (item instanceof Node) {
      if (item.op === 'constant') return [];
      return [
        `const ${item.isCondition ? 'M' : 'V'} ${name(item)} = ${expression(item, addressing)};`,
      ];
    }
    const { arms, choices } = item;
    const condition = name(item.condition);
    const masks = [`then${choices[0].id}`, `else${choices[0].id}`];
    const within = active ? `${active} & ` : '';
    return [
      `V ${choices.map((choice) => `${name(choice)} = {0}`).join(', ')};`,
      `const M ${masks[0]} = ${within}${condition};`,
      `if (ANY(${masks[0]})) {`,
      ...statements(arms[0], addressing, masks[0]),
      ...choices.map((choice) => `${name(choice)} = ${name(choice.args[1])};`),
      '}',
      `if (${active ? `ANY(${within}NOT(${condition}))` : `!EVERY(${condition})`}) {`,
      `const M ${masks[1]} = ${within}NOT(${condition});`,
      ...statements(arms[1], addressing, masks[1]),
      ...choices.map((c) => `${name(c)} = CHOOSE(${condition}, ${name(c)}, ${name(c.args[2])});`),
      '}',
    ];
  });
}

function row(program: Program, stage: Stage): string[] {
  const { iFrom, iTo, jFrom, jTo, lead } = stage;
  const addressing = new Addressing(program, stage);
  const perRow = statements(stage.perRow, addressing);
  const body = statements(stage.body, addressing);
  const stores = stage.outputs.map((output) => {
    const { target, plane, node } = output;
    if (target === 'max') return `r${plane} = MAX(${name(node)}, r${plane});`;
    const access = addressing.store(output);
    if (!access.pointer.step) return `${place(access)} = ${name(node)}[0];`;
    return `${place(access)} ${target === 'sum' ? '+=' : '='} ${name(node)};`;
  });
  // The last vector of a row steps back to end with it, so no lane works on stray numbers.
  const last = `(${iTo} - W > ${iFrom} ? ${iTo} - W : ${iFrom})`;
  return [
    `if (turn >= ${jFrom - lead} && turn < ${jTo - lead}) {`,
    `const intptr_t j = turn + ${lead};`,
    ...addressing.pointers.map((p) => `double *const ${p.name} = b${p.base} + ${rowOffset(p)};`),
    ...perRow,
    `for (intptr_t next = ${iFrom}; next < ${iTo}; next += W) {`,
    `const intptr_t i = ${iTo - iFrom} % W == 0 || next < ${last} ? next : ${last};`,
    ...body,
    ...stores,
    '}',
    '}',
  ];
}

/** Fetches one row of the next patch's planes in each turn, while the arithmetic hides the wait. */
function prefetch({ layout, firstTurn }: Program): string[] {
  const { stride, plane, fields, auxiliary } = layout;
  const row = (base: number, planes: number): string =>
    `for (int k = 0; k < ${planes}; k++) for (int i = 0; i < ${stride}; i += 8) __builtin_prefetch(` +
    `words + (intptr_t)args[${base}] + k * ${plane} + (turn - (${firstTurn + GHOSTS})) * ${stride} + i, 0, 2);`;
  return [row(ARGS.upcomingState, fields.length), row(ARGS.upcomingAux, auxiliary.length)];
}

function opening(symbol: string, program: Program): string[] {
  return [
    `void ${symbol}(double memory, double at) {`,
    'double *const words = (double *)(uintptr_t)memory, *const args = words + (intptr_t)at;',
    ...BASES.map((base) => `double *const b${base} = words + (intptr_t)args[${base}];`),
    ...statements(uniformNodes(program)),
  ];
}

/** The lanes take the block's cells in turn. Those left over repeat the last. */
function blockKernel(symbol: string, program: Program): string[] {
  const [stage] = program.stages;
  const addressing = new Addressing(program, stage);
  const body = statements([...stage.perRow, ...stage.body], addressing);
  const stores = stage.outputs.map((output) => {
    const { pointer, offset } = addressing.store(output);
    return `SCATTER(${pointer.name}, ${offset}, ${name(output.node)});`;
  });
  const bounds = (['iFrom', 'iTo', 'jFrom', 'jTo'] as const).map(
    (key) => `${key} = args[${ARGS[key]}]`,
  );
  const { pointers } = addressing;
  return [
    ...opening(symbol, program),
    `const intptr_t ${bounds.join(', ')};`,
    'for (intptr_t i = iFrom, j = jFrom, left = (iTo - iFrom) * (jTo - jFrom); left > 0;) {',
    ...pointers.map((p) => `double *${p.name}[W];`),
    'for (int lane = 0; lane < W; lane++) {',
    ...pointers.map((p) => `${p.name}[lane] = b${p.base} + ${rowOffset(p)} + i * ${p.step};`),
    'if (--left > 0 && ++i == iTo) i = iFrom, j++;',
    '}',
    ...body,
    ...stores,
    '}',
    '}',
  ];
}

function patchKernel(symbol: string, program: Program): string[] {
  const { reductions, layout } = program;
  const scratch = `b${ARGS.scratch}`;
  const columns = `for (int i = 0; i < ${layout.size}; i++)`;
  return [
    ...opening(symbol, program),
    ...reductions.map(({ output, offset }) =>
      output.target === 'max'
        ? `V r${output.plane} = SPLAT(-__builtin_inf());`
        : `${columns} ${scratch}[${offset} + i] = 0;`,
    ),
    `for (intptr_t turn = ${program.firstTurn}; turn <= ${lastTurn(program)}; turn++) {`,
    ...(symbol.startsWith(cSymbol('step')) ? prefetch(program) : []),
    ...program.stages.flatMap((stage) => row(program, stage)),
    '}',
    ...reductions.map(({ output: { target, plane }, offset }) => {
      const reduce =
        target === 'max'
          ? `r = r${plane}[0]; for (int i = 1; i < W; i++) if (r${plane}[i] > r) r = r${plane}[i];`
          : `r = 0; ${columns} r += ${scratch}[${offset} + i];`;
      return `{ double ${reduce} args[${ARGS.results + plane}] = r; }`;
    }),
    '}',
  ];
}

export function emitC(programs: Record<string, Program>, layout: Layout): string {
  const kernels = Object.entries(programs).flatMap(([key, program]) =>
    (program.shape === 'block' ? blockKernel : patchKernel)(cSymbol(key), program),
  );
  return [C_PRELUDE, copyingInC(cSymbol('copyGhosts'), layout), ...kernels, ''].join('\n');
}
