/** What walls leave of a cell (Calhoun and LeVeque 2000, §§2, 4 and 7). Ordinary code. */

type Spot = readonly [x: number, y: number];
type LevelSet = (x: number, y: number) => number;

/** Lengths and areas are shares of the cell's. */
export interface Shape {
  capacity: number;
  fluid: number;
  /** The fluid's first moments about the centre. */
  momentX: number;
  momentY: number;
  /** The open shares of two faces. */
  west: number;
  south: number;
}

const FLUID: Shape = { capacity: 1, fluid: 1, momentX: 0, momentY: 0, west: 1, south: 1 };
const SOLID: Shape = { capacity: 0, fluid: 0, momentX: 0, momentY: 0, west: 0, south: 0 };
/** δ of eq. 33. */
const LEAST_CAPACITY = 0.01;
const LEAST_AFTER_REPAYING = 0.5;
const BISECTIONS = 40;
/** Anticlockwise from the south-west, so the faces after them are south, east, north and west. */
const CORNERS: Spot[] = [
  [-0.5, -0.5],
  [0.5, -0.5],
  [0.5, 0.5],
  [-0.5, 0.5],
];

const between = ([x, y]: Spot, [toX, toY]: Spot, share: number): Spot => [
  x + share * (toX - x),
  y + share * (toY - y),
];

/** The share of an edge that is fluid, from a corner in the fluid to one in the solid. */
function fluidShare(levelSet: LevelSet, from: Spot, to: Spot): number {
  let share = 0.5;
  for (let k = 0, step = 0.25; k < BISECTIONS; k++, step /= 2)
    share += levelSet(...between(from, to, share)) > 0 ? step : -step;
  return share;
}

/** A cell of the finest level, in which a wall is straight. */
function cut(levelSet: LevelSet): Shape {
  const isFluid = CORNERS.map(([a, b]) => levelSet(a, b) > 0);
  if (isFluid.every((fluid) => fluid === isFluid[0])) return isFluid[0] ? FLUID : SOLID;
  const outline: Spot[] = [];
  const open = CORNERS.map((corner, k) => {
    const next = (k + 1) % 4;
    if (isFluid[k]) outline.push(corner);
    if (isFluid[k] === isFluid[next]) return +isFluid[k];
    const [from, to] = isFluid[k] ? [corner, CORNERS[next]] : [CORNERS[next], corner];
    const share = fluidShare(levelSet, from, to);
    outline.push(between(from, to, share));
    return share;
  });
  // Triangles from a corner of the outline, since sums about the centre would lose a speck.
  const shape = { ...SOLID, west: open[3], south: open[0] };
  for (let k = 2; k < outline.length; k++) {
    const [[ax, ay], [bx, by], [cx, cy]] = [outline[0], outline[k - 1], outline[k]];
    const area = 0.5 * ((bx - ax) * (cy - ay) - (cx - ax) * (by - ay));
    shape.fluid += area;
    shape.momentX += (area * (ax + bx + cx)) / 3;
    shape.momentY += (area * (ay + by + cy)) / 3;
  }
  // Eqs. 31 to 33: a triangle holds as much as a sliver as long as the cell.
  return { ...shape, capacity: Math.max(shape.fluid / Math.max(...open), LEAST_CAPACITY) };
}

/**
 * What the small cells at a cell's corners were given, the cell gives up. The paper leaves this out,
 * and so lines each wall with still fluid, whose drag on the tracer is an error of first order.
 */
function repaid(levelSet: LevelSet): Shape {
  const shape = cut(levelSet);
  const isFluid = (x: number, y: number): boolean => levelSet(x, y) > 0;
  let debt = 0;
  for (const [a, b] of CORNERS) {
    if (!isFluid(a, b) || isFluid(3 * a, b) || isFluid(a, 3 * b)) continue;
    const small = cut((x, y) => levelSet(x + 2 * a, y + 2 * b));
    debt += small.capacity - small.fluid;
  }
  // In a narrow gap it may be a small cell itself.
  const spare = Math.max(shape.fluid - LEAST_AFTER_REPAYING, 0);
  return { ...shape, capacity: shape.capacity - Math.min(debt, spare) };
}

/**
 * The shape of a cell that is `depth` levels above the finest: the mean of its children's (§7).
 * Halving stops where the level set is too far from 0, for how much it varies, to hide a wall.
 */
export function shapeOf(levelSet: LevelSet, [x, y]: Spot, [dx, dy]: Spot, depth: number): Shape {
  const within: LevelSet = (a, b) => levelSet(x + a * dx, y + b * dy);
  const values = [within(0, 0), ...CORNERS.map(([a, b]) => within(a, b))];
  const [low, high] = [Math.min(...values), Math.max(...values)];
  if (low > 2 * (high - low)) return FLUID;
  if (high < 2 * (low - high)) return SOLID;
  if (depth === 0) return repaid(within);
  const mean = { ...SOLID };
  for (const [a, b] of CORNERS) {
    const centre: Spot = [x + 0.5 * a * dx, y + 0.5 * b * dy];
    const child = shapeOf(levelSet, centre, [0.5 * dx, 0.5 * dy], depth - 1);
    mean.capacity += child.capacity / 4;
    mean.fluid += child.fluid / 4;
    mean.momentX += (child.momentX + a * child.fluid) / 8;
    mean.momentY += (child.momentY + b * child.fluid) / 8;
    if (a < 0) mean.west += child.west / 2;
    if (b < 0) mean.south += child.south / 2;
  }
  return mean;
}
