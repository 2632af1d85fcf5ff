/**
 * The one kernel that no solver shapes: it copies ghost cells from the neighbours of the same size.
 * A ghost layer is two doubles wide, which every back end moves as a pair.
 */
import { ARGS, DIRECTION_X, DIRECTION_Y, GHOSTS, type Layout } from '../../amr/index.js';

interface Zone {
  /** The arguments' word that holds the neighbour's address, or 0. */
  source: number;
  /** The zone's first cell, in the patch and in the neighbour. */
  to: number;
  from: number;
  columns: number;
  rows: number;
}

function zonesOf({ size, stride }: Layout): Zone[] {
  const first = (offset: number): number => (offset < 0 ? -GHOSTS : offset * size);
  const zones = DIRECTION_X.map((dx, direction) => {
    const dy = DIRECTION_Y[direction];
    const to = first(dy) * stride + first(dx);
    const [columns, rows] = [dx, dy].map((offset) => (offset === 0 ? size : GHOSTS));
    const from = to - size * (dy * stride + dx);
    return { source: ARGS.sources + direction, to, from, columns, rows };
  });
  return zones.filter(({ to }) => to !== 0);
}

export function copyingInJs(layout: Layout): string {
  const { stride, plane } = layout;
  const zone = ({ source, to, from, columns, rows }: Zone): string => `
    if (w[args + ${source}]) {
      const shift = (w[args + ${source}] - state + ${from - to}) | 0;
      for (let first = state + ${to}, k = 0; k < planes; k++, first += ${plane})
        for (let row = first; row < first + ${rows * stride}; row += ${stride})
          for (let at = row; at < row + ${columns}; at += 2) {
            w[at] = w[at + shift];
            w[at + 1] = w[at + shift + 1];
          }
    }`;
  return `return function (args) {
    const state = w[args + ${ARGS.state}] | 0, planes = w[args + ${ARGS.planes}] | 0;
    ${zonesOf(layout).map(zone).join('')}
  };`;
}

export function copyingInC(symbol: string, layout: Layout): string {
  const { stride, plane } = layout;
  const zone = ({ source, to, from, columns, rows }: Zone): string => `
    if (args[${source}]) {
      double *to = state + ${to}, *from = words + (intptr_t)args[${source}] + ${from};
      for (intptr_t k = 0; k < planes; k++, to += ${plane}, from += ${plane})
        for (int j = 0; j < ${rows * stride}; j += ${stride})
          __builtin_memcpy(to + j, from + j, ${8 * columns});
    }`;
  return `void ${symbol}(double memory, double at) {
    double *const words = (double *)(uintptr_t)memory, *const args = words + (intptr_t)at;
    double *const state = words + (intptr_t)args[${ARGS.state}];
    const intptr_t planes = args[${ARGS.planes}];
    ${zonesOf(layout).map(zone).join('')}
  }`;
}

export function copyingInWasm(name: string, layout: Layout): string {
  const { stride, plane } = layout;
  const word = (index: number): string =>
    `(i32.trunc_sat_f64_s (f64.load offset=${8 * index} (local.get $args)))`;
  const point = (local: string, index: number, offset: number): string =>
    `(local.set $${local} (i32.shl (i32.add ${word(index)} (i32.const ${offset})) (i32.const 3)))`;
  const advance = (local: string): string =>
    `(local.set $${local} (i32.add (local.get $${local}) (i32.const ${8 * plane})))`;
  const zone = ({ source, to, from, columns, rows }: Zone): string => {
    const pairs = Array.from({ length: (rows * columns) / 2 }, (_, k) => {
      const offset = `offset=${8 * (Math.floor((2 * k) / columns) * stride + ((2 * k) % columns))}`;
      return `(v128.store ${offset} (local.get $to) (v128.load ${offset} (local.get $from)))`;
    });
    return `(if ${word(source)} (then
      ${point('to', ARGS.state, to)} ${point('from', source, from)}
      (local.set $left ${word(ARGS.planes)})
      (loop $planes ${pairs.join('\n')} ${advance('to')} ${advance('from')}
        (br_if $planes (local.tee $left (i32.sub (local.get $left) (i32.const 1)))))))`;
  };
  return `(func (export "${name}") (param $args i32) (local $to i32) (local $from i32) (local $left i32)
    (local.set $args (i32.shl (local.get $args) (i32.const 3)))
    ${zonesOf(layout).map(zone).join('\n')})`;
}
