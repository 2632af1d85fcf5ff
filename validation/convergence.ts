/** Runs one case at several resolutions and measures its last frame against an exact depth. */
import type { Case } from 'forestwave';
import { mean, type Trace } from './measures.js';
import { pixelsOf, type Output } from './output.js';
import type { Runner } from './study.js';

export interface Refinement {
  label: string;
  cells: number[];
  caseOf(cells: number): Case;
  /** NaN where the solution is not known. */
  exactDepth(x: number, y: number): number;
}

/** The errors are in the 1-norm, relative to the volume of the water. */
export async function refine(
  runner: Runner,
  { label, cells, caseOf, exactDepth }: Refinement,
): Promise<{ errors: Trace; finest: Output }> {
  const outputs: Output[] = [];
  const errors: number[] = [];
  for (const count of cells) {
    const output = await runner(`${label}-${count}`, caseOf(count));
    const pairs = pixelsOf(await output.lastFrame('depth'))
      .map(({ x, y, value }) => ({ depth: value || 0, exact: exactDepth(x, y) }))
      .filter(({ exact }) => !Number.isNaN(exact));
    const error = mean(pairs.map(({ depth, exact }) => Math.abs(depth - exact)));
    errors.push(error / mean(pairs.map(({ exact }) => exact)));
    outputs.push(output);
  }
  return { errors: { x: cells, y: errors }, finest: outputs[outputs.length - 1] };
}
