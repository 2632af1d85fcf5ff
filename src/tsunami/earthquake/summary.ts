/** The magnitude and the extremes of the final displacement. */
import type { SourceSummary } from '../../model/presentation.js';
import type { TsunamiInputs } from '../data.js';
import { finalDisplacementAt } from './displacement.js';

export function summariseSource({ sources, magnitude }: TsunamiInputs): SourceSummary {
  let [minUplift, maxUplift] = sources.length > 0 ? [Infinity, -Infinity] : [0, 0];
  for (const { columns, x0, y0, dx, dy, snapshots } of sources) {
    snapshots[snapshots.length - 1].forEach((own, k) => {
      const [x, y] = [x0 + (k % columns) * dx, y0 + Math.floor(k / columns) * dy];
      const uplift = sources.length > 1 ? finalDisplacementAt(sources, x, y) : own;
      minUplift = Math.min(minUplift, uplift);
      maxUplift = Math.max(maxUplift, uplift);
    });
  }
  return { ...(magnitude !== undefined && { mw: magnitude }), maxUplift, minUplift };
}
