/** Rectangles along the axes, in the coordinates of the domain. */

export interface Box {
  x: readonly [number, number];
  y: readonly [number, number];
}

export function boxesOverlap(a: Box, b: Box): boolean {
  return a.x[0] < b.x[1] && b.x[0] < a.x[1] && a.y[0] < b.y[1] && b.y[0] < a.y[1];
}

export function boxContains(outer: Box, { x, y }: Box): boolean {
  return outer.x[0] <= x[0] && x[1] <= outer.x[1] && outer.y[0] <= y[0] && y[1] <= outer.y[1];
}

export function boxIntersection(a: Box, b: Box): Box {
  return {
    x: [Math.max(a.x[0], b.x[0]), Math.min(a.x[1], b.x[1])],
    y: [Math.max(a.y[0], b.y[0]), Math.min(a.y[1], b.y[1])],
  };
}

export function grownBox({ x, y }: Box, byX: number, byY: number): Box {
  return { x: [x[0] - byX, x[1] + byX], y: [y[0] - byY, y[1] + byY] };
}

/** The least and the greatest value, gaps aside. With no values, the first is above the second. */
export function rangeOf(values: ArrayLike<number>): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (let k = 0; k < values.length; k++) {
    const value = values[k];
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

export const boxRound = (boxes: Box[]): Box => ({
  x: rangeOf(boxes.flatMap(({ x }) => x)),
  y: rangeOf(boxes.flatMap(({ y }) => y)),
});
