/** On the globe a grid of pixels may run on past the date line, where the chart ends. */
import { boxesOverlap, type Box, type CellRange, type Geometry } from '../../amr/index.js';

export function shifted({ x, y }: Box, by: number): Box {
  return { x: [x[0] + by, x[1] + by], y };
}

/** The copies of a box, whole turns apart, that meet the globe's chart. Elsewhere, the box itself. */
export function copiesOf(box: Box, { domain }: Geometry): Box[] {
  if (domain.shape !== 'globe') return [box];
  return [0, -360, 360].map((by) => shifted(box, by)).filter((copy) => boxesOverlap(copy, domain));
}

/** As `Geometry.cellsCovering`, but not cut at the date line. */
export function pixelsCovering(box: Box, level: number, geometry: Geometry): CellRange {
  const cells = geometry.cellsCovering(box, level);
  if (geometry.domain.shape !== 'globe') return cells;
  const around = geometry.columns(level);
  const [west, east] = box.x.map((x) => (x + 180) / geometry.dx(level));
  const first = Math.floor(west + 1e-6);
  const columns = Math.min(Math.max(Math.ceil(east - 1e-6) - first, 1), around);
  return { ...cells, column: ((first % around) + around) % around, columns };
}
