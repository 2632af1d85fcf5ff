/** The seabed's displacement in time, from any number of sources. */
import { boxesOverlap, type CellRange, type Geometry, type Planes } from '../../../amr/index.js';
import { extentOf, sampleGrid, type Deformation } from '../../grids/grid.js';
import { constantLayer, holds, planeFor, type Averager } from '../../grids/layered.js';

const NOTHING = constantLayer(0);

/** The snapshots that make up the displacement at a time, with their shares. */
function sharesAt({ times }: Deformation, time: number): [snapshot: number, share: number][] {
  // Whatever happened before the run began acts at its start.
  if (time < 0 || time < times[0]) return [];
  const next = times.findIndex((other) => other > time);
  if (next < 0) return [[times.length - 1, 1]];
  const share = (time - times[next - 1]) / (times[next] - times[next - 1]);
  return share === 0
    ? [[next - 1, 1]]
    : [
        [next - 1, 1 - share],
        [next, share],
      ];
}

/** The mean displacement of each cell, or nothing if it is zero in all. */
export function cellDisplacement(
  sources: readonly Deformation[],
  time: number,
  cells: CellRange,
  geometry: Geometry,
  averager: Averager,
): Planes | undefined {
  let total: Planes | undefined;
  for (const source of sources) {
    const box = extentOf(source);
    if (!boxesOverlap(box, geometry.boxOf(cells))) continue;
    for (const [snapshot, share] of sharesAt(source, time)) {
      const means = planeFor(cells);
      const grid = { ...source, values: source.snapshots[snapshot] };
      averager.cellMeans([{ grid, box }, NOTHING], cells, means);
      const { words } = (total ??= planeFor(cells));
      for (let k = 0; k < words.length; k++) words[k] += share * means.words[k];
    }
  }
  return total;
}

export function finalDisplacementAt(sources: readonly Deformation[], x: number, y: number): number {
  let total = 0;
  for (const source of sources) {
    const values = source.snapshots[source.snapshots.length - 1];
    if (holds(extentOf(source), x, y)) total += sampleGrid({ ...source, values }, x, y);
  }
  return total;
}

/** The next time after `time` at which a source has a snapshot. */
export function nextSnapshot(sources: readonly Deformation[], time: number): number {
  return Math.min(...sources.map(({ times }) => times.find((other) => other > time) ?? Infinity));
}

/** Whether the source moves the seabed at any time after `from`, up to and at `to`. */
export function movesBetween({ times }: Deformation, from: number, to: number): boolean {
  return to >= Math.max(times[0], 0) && from < Math.max(times[times.length - 1], 0);
}
