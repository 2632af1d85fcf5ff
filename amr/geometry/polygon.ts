import type { Box } from './box.js';

/** Corners in order; the last is joined to the first. */
export type Polygon = readonly (readonly [number, number])[];

function holdsCentre(polygon: Polygon, box: Box): boolean {
  const [x, y] = [0.5 * (box.x[0] + box.x[1]), 0.5 * (box.y[0] + box.y[1])];
  let inside = false;
  polygon.forEach(([x1, y1], k) => {
    const [x2, y2] = polygon[(k + 1) % polygon.length];
    if (y1 > y !== y2 > y && x < x1 + ((y - y1) * (x2 - x1)) / (y2 - y1)) inside = !inside;
  });
  return inside;
}

/** Whether an edge passes through the box's interior (Liang-Barsky clipping). */
function crosses(polygon: Polygon, box: Box): boolean {
  return polygon.some((start, k) => {
    const end = polygon[(k + 1) % polygon.length];
    let [enter, leave] = [0, 1];
    for (const [axis, [low, high]] of [box.x, box.y].entries()) {
      const along = end[axis] - start[axis];
      if (along === 0) {
        if (start[axis] <= low || start[axis] >= high) return false;
        continue;
      }
      const [a, b] = [(low - start[axis]) / along, (high - start[axis]) / along];
      enter = Math.max(enter, Math.min(a, b));
      leave = Math.min(leave, Math.max(a, b));
    }
    return enter < leave;
  });
}

export function polygonOverlaps(polygon: Polygon, box: Box): boolean {
  return crosses(polygon, box) || holdsCentre(polygon, box);
}

export function polygonContains(polygon: Polygon, box: Box): boolean {
  return !crosses(polygon, box) && holdsCentre(polygon, box);
}
