/** The outline of a set of pixels, as polygons that are valid by the OGC's simple-feature rules. */

/** Pixel corners, closed, with the inside on the left. */
export type Ring = [i: number, j: number][];
/** The outer ring, anticlockwise, and then the holes, clockwise. */
export type Polygon = Ring[];

/** East, north, west and south. */
const [STEP_I, STEP_J] = [
  [1, 0, -1, 0],
  [0, 1, 0, -1],
];
/** From a corner, the pixel on the left of the edge that leaves in each direction. */
const [LEFT_I, LEFT_J] = [
  [0, -1, -1, 0],
  [0, 0, -1, -1],
];
const UNNUMBERED = -1;

/** Numbers from 1 each body of pixels joined by their sides. There must be an empty border. */
function numberBodies(bodies: Int32Array, stride: number): void {
  const sides = [1, -1, stride, -stride];
  for (let seed = 0, count = 0; seed < bodies.length; seed++) {
    if (bodies[seed] !== UNNUMBERED) continue;
    bodies[seed] = ++count;
    for (const open = [seed]; open.length > 0;) {
      const pixel = open.pop() as number;
      for (const side of sides) {
        if (bodies[pixel + side] !== UNNUMBERED) continue;
        bodies[pixel + side] = count;
        open.push(pixel + side);
      }
    }
  }
}

export function outlineOf(
  columns: number,
  rows: number,
  isInside: (i: number, j: number) => boolean,
): Polygon[] {
  const stride = columns + 2;
  const at = (i: number, j: number): number => (j + 1) * stride + i + 1;
  const bodies = new Int32Array(stride * (rows + 2));
  for (let j = 0; j < rows; j++)
    for (let i = 0; i < columns; i++) if (isInside(i, j)) bodies[at(i, j)] = UNNUMBERED;
  numberBodies(bodies, stride);
  const isSouthSideTraced = new Uint8Array(bodies.length);

  const trace = (startI: number, startJ: number, body: number): Ring => {
    const ring: Ring = [];
    let [i, j, heading] = [startI, startJ, 0];
    const hasOnLeft = (way: number): boolean =>
      bodies[at(i + LEFT_I[way], j + LEFT_J[way])] === body;
    do {
      if (heading === 0) isSouthSideTraced[at(i, j)] = 1;
      i += STEP_I[heading];
      j += STEP_J[heading];
      // Where a body meets itself at a corner, turning right keeps the ring from touching itself.
      const right = (heading + 3) % 4;
      const next = hasOnLeft(right) ? right : hasOnLeft(heading) ? heading : (heading + 1) % 4;
      if (next !== heading) ring.push([i, j]);
      heading = next;
    } while (i !== startI || j !== startJ || heading !== 0);
    return [...ring, ring[0]];
  };

  // A body's southernmost side is met first, and lies on its outer ring.
  const polygons: Polygon[] = [];
  for (let j = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++) {
      const body = bodies[at(i, j)];
      if (body && !bodies[at(i, j - 1)] && !isSouthSideTraced[at(i, j)])
        (polygons[body - 1] ??= []).push(trace(i, j, body));
    }
  }
  return polygons;
}
