/** SVG path data, with no more points than the eye can tell apart. */

export type Point = readonly [x: number, y: number];

/** In pixels. */
const TOLERANCE = 0.2;

export const pixels = (value: number): string => String(Number(value.toFixed(1)));
const isDrawn = (point: Point): boolean => point.every(Number.isFinite);
const pair = (point: Point): string => point.map(pixels).join(' ');

function distanceToSegment([x, y]: Point, [x0, y0]: Point, [x1, y1]: Point): number {
  const [dx, dy] = [x1 - x0, y1 - y0];
  const along = ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy || 1);
  const share = Math.min(Math.max(along, 0), 1);
  return Math.hypot(x - x0 - share * dx, y - y0 - share * dy);
}

/** Douglas and Peucker's algorithm. */
function simplified(points: Point[]): Point[] {
  const kept = new Set([0, points.length - 1]);
  const spans = [[0, points.length - 1]];
  for (const [first, last] of spans) {
    let [farthest, most] = [-1, TOLERANCE];
    for (let k = first + 1; k < last; k++) {
      const distance = distanceToSegment(points[k], points[first], points[last]);
      if (distance > most) [farthest, most] = [k, distance];
    }
    if (farthest < 0) continue;
    kept.add(farthest);
    spans.push([first, farthest], [farthest, last]);
  }
  return points.filter((_, k) => kept.has(k));
}

/** A line, broken at each point that is not finite. */
export function linePath(points: readonly Point[]): string {
  const pieces: Point[][] = [[]];
  for (const point of points) {
    if (isDrawn(point)) pieces[pieces.length - 1].push(point);
    else pieces.push([]);
  }
  return pieces
    .filter((piece) => piece.length > 1)
    .map((piece) => `M${simplified(piece).map(pair).join(' ')}`)
    .join('');
}

/** Strokes of no length, which round caps turn into dots. */
export function dotsPath(points: readonly Point[]): string {
  return [...new Set(points.filter(isDrawn).map((point) => `M${pair(point)}h0`))].join('');
}
