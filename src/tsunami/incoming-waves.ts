/** Waves that come in through the sides of a rectangle. */
import { GHOSTS, type Patch } from '../../amr/index.js';
import { heightToSend } from '../../solvers/dispersive/incoming-wave.js';
import { admitWave } from '../../solvers/shallow-water/incoming-wave.js';
import type { WaterParameters } from '../../solvers/shallow-water/water.js';
import { seriesAt } from '../grids/series.js';
import type { IncomingWave } from './data.js';
import { BED, STILL } from './fields.js';

/** Rewrites the ghosts of a side. A dispersive solver is sent a corrected height above `dispersiveDepth`. */
export function admitWaveAt(
  patch: Patch,
  side: number,
  time: number,
  wave: IncomingWave,
  parameters: WaterParameters,
  dispersiveDepth: number,
): void {
  const { words, state, aux, plane, columns: size, stride } = patch;
  const { gravity, dryDepth } = parameters;
  const sign = side & 1 ? -1 : 1;

  /** `distance` is that of the cell's centre beyond the side, in metres. */
  function admit(cell: number, distance: number): void {
    const at = state + cell;
    const [bed, still] = [words[aux + cell + BED * plane], words[aux + cell + STILL * plane]];
    // The series is for the boundary itself, which the wave has yet to reach from this cell.
    const lead = distance / Math.sqrt(gravity * Math.max(still - bed, dryDepth));
    const height =
      still - bed > dispersiveDepth
        ? heightToSend((at) => seriesAt(wave, at), time + lead, still - bed, gravity)
        : seriesAt(wave, time + lead);
    // Once the series has ended, the side only lets waves out.
    const isTotal = wave.isTotal && time + lead <= wave.times[wave.times.length - 1];
    const [normal, tangent] =
      side < 2 ? [at + plane, at + 2 * plane] : [at + 2 * plane, at + plane];
    const inside = { eta: words[at], inward: sign * words[normal], along: words[tangent] };
    const ghost = admitWave(inside, still, bed, { height, isTotal }, parameters);
    words[at] = ghost.eta;
    words[normal] = sign * ghost.inward;
    words[tangent] = ghost.along;
  }

  for (let layer = 0; layer < GHOSTS; layer++) {
    const across = side & 1 ? size + layer : -1 - layer;
    for (let along = -GHOSTS; along < size + GHOSTS; along++) {
      const [i, j] = side < 2 ? [across, along] : [along, across];
      admit(j * stride + i, (layer + 0.5) * patch.rowMetric(side < 2 ? 'width' : 'height', j));
    }
  }
}
