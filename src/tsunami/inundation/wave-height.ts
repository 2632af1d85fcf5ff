/** How high a wave stands in the part of a patch that a box covers. */
import { CELL_METRICS, RADIANS, type Box, type Geometry, type Patch } from '../../../amr/index.js';
import type { WaterParameters } from '../../../solvers/shallow-water/water.js';

function heightOnGlobe(patch: Patch, box: Box, geometry: Geometry, water: WaterParameters): number {
  const { words, state, aux, metrics, stride, plane } = patch;
  const margin = geometry.dy(patch.level);
  const [middle, half] = [0.5 * (box.x[0] + box.x[1]), 0.5 * (box.x[1] - box.x[0])];
  let height = 0;
  for (let j = 0; j < patch.rows; j++) {
    for (let cell = j * stride; cell < j * stride + patch.columns; cell++) {
      const east = words[metrics + CELL_METRICS.x * plane + cell] - middle;
      const y = words[metrics + CELL_METRICS.y * plane + cell];
      const beyond = (Math.abs(east - 360 * Math.round(east / 360)) - half) * Math.cos(RADIANS * y);
      if (Math.max(beyond, box.y[0] - y, y - box.y[1]) > margin) continue;
      const eta = words[state + cell];
      if (eta - words[aux + cell] > water.dryDepth)
        height = Math.max(height, Math.abs(eta - water.seaLevel));
    }
  }
  return height;
}

/** The largest |η - sea level| among a patch's wet cells that touch a box. */
export function heightWithin(
  patch: Patch,
  box: Box,
  geometry: Geometry,
  water: WaterParameters,
): number {
  if (geometry.mapping) return heightOnGlobe(patch, box, geometry, water);
  const { words, state, aux, stride } = patch;
  const { column, row, columns, rows } = geometry.cellsCovering(box, patch.level);
  const [i0, i1] = [
    Math.max(column - patch.column, 0),
    Math.min(column + columns - patch.column, patch.columns),
  ];
  let height = 0;
  for (
    let j = Math.max(row - patch.row, 0);
    j < Math.min(row + rows - patch.row, patch.rows);
    j++
  ) {
    for (let cell = j * stride + i0; cell < j * stride + i1; cell++) {
      const eta = words[state + cell];
      if (eta - words[aux + cell] > water.dryDepth)
        height = Math.max(height, Math.abs(eta - water.seaLevel));
    }
  }
  return height;
}
