/** The WebAssembly SIMD back end, two doubles to a vector. */
import { ARGS, CONSTANT_WORDS, type Layout } from '../../amr/index.js';
import { MEMORY_PAGES } from '../threads/memory.js';
import { Addressing, type Access, type RowPointer } from './addressing.js';
import { copyingInWasm } from './copying.js';
import { Node } from './graph.js';
import { INTEGER_SHIFT } from './operations.js';
import { lastTurn, type Program, type Stage } from './program.js';
import type { Block } from './schedule.js';
import { tooLargeForWasm } from './compiled.js';

export interface WasmText {
  text: string;
  /**
   * Each is to be stored twice over at the bottom of memory. V8 builds a vector constant anew at
   * every use, which costs more than loading it.
   */
  constants: number[];
}

/** Offsets in instructions cannot be negative, so pointers are set this many words early. */
const BIAS = 512;

const i32 = (value: number): string => `(i32.const ${value})`;
const get = (local: string): string => `(local.get $${local})`;
const set = (local: string, value: string): string => `(local.set $${local} ${value})`;
const add = (a: string, b: string): string => `(i32.add ${a} ${b})`;
const argsWord = (index: number): string => `offset=${8 * index} ${get('args')}`;
const base = (index: number): string =>
  `(i32.shl (i32.trunc_sat_f64_s (f64.load ${argsWord(index)})) ${i32(3)})`;

const LANES = [0, 1];
const inLane = ({ pointer, offset }: Access, lane: number): string =>
  `offset=${8 * (offset + BIAS)} ${get(`${pointer.name}_${lane}`)}`;

class StageWriter {
  private readonly vectors = new Set<string>();
  private readonly addressing: Addressing;
  private readonly stepping = new Set<RowPointer>();

  constructor(
    private readonly program: Program,
    private readonly stage: Stage,
    private readonly constant: (value: number) => string,
  ) {
    this.addressing = new Addressing(program, stage);
  }

  /** One row of the stage, as a function: V8 allocates registers better in small ones. */
  write(symbol: string): string {
    const { stage, addressing } = this;
    const { iFrom, iTo } = stage;
    const hoisted = this.statements([...stage.perCall, ...stage.perRow]);
    const body = this.statements(stage.body);
    const stores = stage.outputs.map((output) => {
      const access = addressing.store(output);
      const value = this.name(output.node);
      const at = this.place(access);
      if (!access.pointer.step) return `(v128.store64_lane ${at.replace(' ', ' 0 ')} ${value})`;
      if (output.target === 'sum')
        return `(v128.store ${at} (f64x2.add (v128.load ${at}) ${value}))`;
      if (output.target === 'max')
        return `(v128.store ${at} (f64x2.pmax (v128.load ${at}) ${value}))`;
      return `(v128.store ${at} ${value})`;
    });
    const { pointers } = addressing;
    const rowStart = ({ base: word, pitch, shift, period }: RowPointer): string => {
      const row = period ? `(i32.rem_u ${add(get('j'), i32(shift))} ${i32(period)})` : get('j');
      return add(add(base(word), i32(-8 * BIAS)), `(i32.mul ${row} ${i32(8 * pitch)})`);
    };
    // The last vector of an odd row steps back to end with it.
    const last = i32(8 * Math.max(iTo - 2, iFrom));
    const next = add(get('i'), i32(16));
    const isOdd = (iTo - iFrom) % 2 === 1;
    return [
      `(func $${symbol} (param $args i32) (param $j i32) (local $i i32) (local $more i32)`,
      ...pointers.map(({ name }) => `(local $${name} i32) (local $${name}i i32)`),
      ...[...this.vectors].map((name) => `(local $${name} v128)`),
      ...pointers.map((pointer) => set(pointer.name, rowStart(pointer))),
      ...hoisted,
      set('i', i32(8 * iFrom)),
      '(loop $cells',
      ...[...this.stepping].map(({ name }) => set(`${name}i`, add(get(name), get('i')))),
      ...body,
      ...stores,
      set('more', `(i32.lt_s ${get('i')} ${last})`),
      set('i', isOdd ? `(select ${next} ${last} (i32.lt_s ${next} ${last}))` : next),
      `(br_if $cells ${get('more')})))`,
    ].join('\n');
  }

  /** A whole block kernel. The two lanes take its cells in turn; one left over repeats the last. */
  writeBlock(name: string): string {
    const { stage, addressing } = this;
    const hoisted = this.statements(stage.perCall);
    const body = this.statements([...stage.perRow, ...stage.body]);
    const stores = stage.outputs.flatMap((output) =>
      LANES.map((lane) => {
        const at = inLane(addressing.store(output), lane);
        return `(v128.store64_lane ${at.replace(' ', ` ${lane} `)} ${this.name(output.node)})`;
      }),
    );
    const { pointers } = addressing;
    const bound = (key: keyof typeof ARGS): string =>
      `(i32.trunc_sat_f64_s (f64.load ${argsWord(ARGS[key])}))`;
    const times = (local: string, words: number): string =>
      `(i32.mul ${get(local)} ${i32(8 * words)})`;
    const takeCell = (lane: number): string[] => [
      ...pointers.map(({ name, base: word, pitch, step }) =>
        set(
          `${name}_${lane}`,
          add(add(base(word), i32(-8 * BIAS)), add(times('j', pitch), times('i', step))),
        ),
      ),
      `(if (i32.gt_s (local.tee $left ${add(get('left'), i32(-1))}) ${i32(0)}) (then`,
      `(if (i32.eq (local.tee $i ${add(get('i'), i32(1))}) ${bound('iTo')}) (then`,
      `${set('i', bound('iFrom'))} ${set('j', add(get('j'), i32(1)))}))))`,
    ];
    const span = (axis: 'i' | 'j'): string =>
      `(i32.sub ${bound(`${axis}To`)} (local.tee $${axis} ${bound(`${axis}From`)}))`;
    return [
      `(func (export "${name}") (param $args i32) (local $i i32) (local $j i32) (local $left i32)`,
      ...pointers.flatMap(({ name }) => LANES.map((lane) => `(local $${name}_${lane} i32)`)),
      ...[...this.vectors].map((name) => `(local $${name} v128)`),
      set('args', `(i32.shl ${get('args')} ${i32(3)})`),
      set('left', `(i32.mul ${span('i')} ${span('j')})`),
      ...hoisted,
      '(loop $cells',
      ...LANES.flatMap(takeCell),
      ...body,
      ...stores,
      `(br_if $cells (i32.gt_s ${get('left')} ${i32(0)}))))`,
    ].join('\n');
  }

  private name(node: Node): string {
    if (node.op === 'constant') return this.constant(node.value);
    return get(`v${node.id}`);
  }

  private assign(local: string, value: string): string {
    this.vectors.add(local);
    return set(local, value);
  }

  private place({ pointer, offset }: Access): string {
    const { step } = pointer;
    if (step) this.stepping.add(pointer);
    return `offset=${8 * (offset + BIAS)} ${get(pointer.name + (step ? 'i' : ''))}`;
  }

  private expression(node: Node): string {
    const { op, address } = node;
    const [a, b, c] = node.args.map((arg) => this.name(arg));
    if (address?.source === 'args') return `(v128.load64_splat ${argsWord(address.plane)})`;
    if (address) {
      const access = this.addressing.load(address);
      if (this.addressing.gathers) {
        const first = `(v128.load64_splat ${inLane(access, 0)})`;
        return `(v128.load64_lane ${inLane(access, 1).replace(' ', ' 1 ')} ${first})`;
      }
      return `(v128.load${access.pointer.step ? '' : '64_splat'} ${this.place(access)})`;
    }
    switch (op) {
      case 'min':
      case 'max':
        // pmin(x, y) is y < x ? y : x.
        return `(f64x2.p${op} ${b} ${a})`;
      case 'and':
      case 'or':
      case 'not':
        return `(v128.${op} ${a} ${b ?? ''})`;
      case 'choose':
        return `(v128.bitselect ${b} ${c} ${a})`;
      case 'exponentField': {
        const shift = this.constant(INTEGER_SHIFT);
        return `(f64x2.sub (v128.or (i64x2.shr_u ${a} ${i32(52)}) ${shift}) ${shift})`;
      }
      case 'fromExponentField':
        return `(i64x2.shl (f64x2.add ${a} ${this.constant(INTEGER_SHIFT)}) ${i32(52)})`;
      default:
        return `(f64x2.${op} ${a} ${b ?? ''})`;
    }
  }

  private statements(block: Block, active?: string): string[] {
    return block.flatMap((item) => {
      if (item instanceof Node) {
        return item.op === 'constant' ? [] : [this.assign(`v${item.id}`, this.expression(item))];
      }
      const { arms, choices } = item;
      const condition = this.name(item.condition);
      const masks = [`then${choices[0].id}`, `else${choices[0].id}`];
      const blend = (choice: Node): string =>
        `(v128.bitselect ${this.name(choice)} ${this.name(choice.args[2])} ${condition})`;
      return [
        ...choices.map((choice) => this.assign(`v${choice.id}`, condition)),
        this.assign(masks[0], active ? `(v128.and ${get(active)} ${condition})` : condition),
        `(if (i64x2.bitmask ${get(masks[0])}) (then`,
        ...this.statements(arms[0], masks[0]),
        ...choices.map((choice) => set(`v${choice.id}`, this.name(choice.args[1]))),
        '))',
        this.assign(
          masks[1],
          active ? `(v128.andnot ${get(active)} ${condition})` : `(v128.not ${condition})`,
        ),
        `(if (i64x2.bitmask ${get(masks[1])}) (then`,
        ...this.statements(arms[1], masks[1]),
        ...choices.map((choice) => set(`v${choice.id}`, blend(choice))),
        '))',
      ];
    });
  }
}

function kernel(name: string, program: Program, constant: (value: number) => string): string[] {
  const { stages, reductions, layout } = program;
  if (program.shape === 'block')
    return [new StageWriter(program, stages[0], constant).writeBlock(name)];
  const column = (offset: number): string =>
    `offset=${8 * offset} ${add(get('scratch'), get('i'))}`;
  const overColumns = (statement: string): string[] => [
    set('i', i32(0)),
    `(loop $columns ${statement}`,
    `(br_if $columns (i32.lt_s (local.tee $i ${add(get('i'), i32(8))}) ${i32(8 * layout.size)})))`,
  ];
  const start = (target: string): string => `(f64.const ${target === 'max' ? '-inf' : 0})`;
  return [
    ...stages.map((stage) => new StageWriter(program, stage, constant).write(`${name}${stage.id}`)),
    `(func (export "${name}") (param $args i32)`,
    '(local $turn i32) (local $i i32) (local $scratch i32) (local $r f64) (local $v f64)',
    set('args', `(i32.shl ${get('args')} ${i32(3)})`),
    set('scratch', base(ARGS.scratch)),
    ...reductions.flatMap(({ output, offset }) =>
      overColumns(`(f64.store ${column(offset)} ${start(output.target)})`),
    ),
    set('turn', i32(program.firstTurn)),
    '(loop $rows',
    ...stages.map(({ id, jFrom, jTo, lead }) => {
      const inRange = `(i32.lt_u ${add(get('turn'), i32(lead - jFrom))} ${i32(jTo - jFrom)})`;
      return `(if ${inRange} (then (call $${name}${id} ${get('args')} ${add(get('turn'), i32(lead))})))`;
    }),
    `(br_if $rows (i32.le_s (local.tee $turn ${add(get('turn'), i32(1))}) ${i32(lastTurn(program))})))`,
    ...reductions.flatMap(({ output: { target, plane }, offset }) => {
      const [r, v] = [get('r'), get('v')];
      const combined =
        target === 'max' ? `(select ${v} ${r} (f64.gt ${v} ${r}))` : `(f64.add ${r} ${v})`;
      return [
        set('r', start(target)),
        ...overColumns(`${set('v', `(f64.load ${column(offset)})`)} ${set('r', combined)}`),
        `(f64.store ${argsWord(ARGS.results + plane)} ${r})`,
      ];
    }),
    ')',
  ];
}

export function emitWasm(programs: Record<string, Program>, layout: Layout): WasmText {
  const constants: number[] = [];
  const constant = (value: number): string => {
    let index = constants.findIndex((other) => Object.is(other, value));
    if (index < 0) index = constants.push(value) - 1;
    if (2 * constants.length > CONSTANT_WORDS)
      throw tooLargeForWasm(`more than ${CONSTANT_WORDS / 2} constants`);
    return `(v128.load ${i32(16 * index)})`;
  };
  const text = [
    `(module (import "host" "memory" (memory 1 ${MEMORY_PAGES} shared))`,
    copyingInWasm('copyGhosts', layout),
    ...Object.entries(programs).flatMap(([name, program]) => kernel(name, program, constant)),
    ')',
  ].join('\n');
  return { text, constants };
}
