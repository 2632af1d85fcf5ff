/** Shows a neighbour in a patch's own axes, across a seam where the two blocks are turned. */
import type { Rectangle } from '../patch/copy.js';
import type { Layout } from '../patch/layout.js';

/** Copies a rectangle, given in our axes, of planes that lie in axes `turns` from ours. */
export function copyTurned(
  words: Float64Array,
  { size, stride, plane }: Layout,
  to: number,
  from: number,
  planes: number,
  turns: number,
  [i0, i1, j0, j1]: Rectangle,
): void {
  const last = size - 1;
  const first = from + [0, last, last * stride + last, last * stride][turns];
  const alongI = [1, stride, -1, -stride][turns];
  const alongJ = [stride, -1, -stride, 1][turns];
  for (let at = 0; at < planes * plane; at += plane) {
    for (let j = j0; j < j1; j++) {
      for (let i = i0; i < i1; i++)
        words[to + at + j * stride + i] = words[first + at + i * alongI + j * alongJ];
    }
  }
}
