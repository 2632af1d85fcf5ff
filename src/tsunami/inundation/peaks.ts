/** Which cells of the mesh may speak for a pixel of a maxima grid. */
import type { Patch } from '../../../amr/index.js';
import { PEAKS } from '../../../solvers/shallow-water/measures.js';
import type { Physics } from '../../model/model.js';
import type { MaximaGrid } from '../../model/presentation.js';
import { isFinerThanMesh } from '../../model/settings.js';
import type { TsunamiRun } from '../data.js';
import { BED, STILL } from '../fields.js';

/** What is known of each pixel before the run. The depth is 0 on dry land. */
export type KnownGround = Record<'bedInitial' | 'bedFinal' | 'depthInitial', Float32Array>;

const [ETA, DEPTH] = [PEAKS.indexOf('eta'), PEAKS.indexOf('depth')];
const ARRIVAL = PEAKS.indexOf('minusArrival');

export function waterPeaks({ data, levels }: TsunamiRun): Physics['offerPeaks'] {
  const { dryDepth, seaLevel } = data.parameters;

  /**
   * A cell of another level has another bed, so wet and dry must not be blended: its water counts for
   * a pixel only if it stands above the pixel's own bed, and for land only if a wave put it there.
   */
  function counts(grid: MaximaGrid, pixel: number, patch: Patch, cell: number): boolean {
    const { words, peaks, aux, plane } = patch;
    const { bedInitial, bedFinal, depthInitial } = grid.known as KnownGround;
    if (words[peaks + ETA * plane + cell] - bedFinal[pixel] <= dryDepth) return false;
    const isSea = depthInitial[pixel] > 0;
    if (patch.level > grid.cells.level)
      return (
        isSea === words[aux + STILL * plane + cell] - words[aux + BED * plane + cell] > dryDepth
      );
    if (isSea) return true;
    const hasArrived = words[peaks + ARRIVAL * plane + cell] > -Infinity;
    return hasArrived && !isFinerThanMesh(grid, levels) && bedInitial[pixel] >= seaLevel;
  }

  return (grid, pixel, patch, cell) => {
    const { words, plane } = patch;
    const { cells, peaks, known } = grid;
    const isOwnLevel = patch.level === cells.level;
    const eta = words[patch.peaks + ETA * plane + cell];
    if (eta === -Infinity || !(isOwnLevel || counts(grid, pixel, patch, cell))) return;
    for (let k = 0; k < peaks.length; k++) {
      const isDerived = k === DEPTH && !isOwnLevel;
      const value = isDerived ? eta - known.bedFinal[pixel] : words[patch.peaks + k * plane + cell];
      if (value > peaks[k][pixel]) peaks[k][pixel] = value;
    }
  };
}
