/** The gauges and maxima grids as humps on the coarse sea. */
import { grownBox, type Box } from '../../../amr/index.js';
import { nearestChosen } from '../../grids/nearest.js';
import { cellAt, centreOfCell, within, type CoarseSea } from './sea.js';

/** In cells: a hump's standard deviation, and where it is cut off. */
const WIDTH = 2;
const RADIUS = 3 * WIDTH;
/** Each group costs a solve and its memory. */
export const MOST_GROUPS = 8;

export interface Target {
  /** The wet cells on which it has a hump. */
  cells: number[];
  /** It holds the target and all of those humps. */
  surroundings: Box;
}

/** A large grid has several humps, far enough apart not to merge into a longer wave. */
function pointsAlong([from, to]: Box['x'], cellSize: number): number[] {
  const gaps = Math.floor((to - from) / (2 * RADIUS * cellSize));
  if (gaps === 0) return [(from + to) / 2];
  return Array.from({ length: gaps + 1 }, (_, k) => from + ((to - from) * k) / gaps);
}

/** How many columns of a row are as long as one cell is high; at least 1. */
const columnsPerCell = ({ widths, height, columns }: CoarseSea, cell: number): number =>
  Math.max(height / widths[Math.floor(cell / columns)], 1);

/** A target on land is moved to the nearest water. */
export function placeTargets(boxes: Box[], sea: CoarseSea): Target[] {
  const { depth, dx, dy, rows, widths, height } = sea;
  const nearest = nearestChosen(sea, { x: widths[rows >> 1], y: height }, (k) => depth[k] > 0);
  return boxes.map((box) => {
    const cells = new Set<number>();
    let [acrossX, acrossY] = [0, 0];
    for (const y of pointsAlong(box.y, dy)) {
      for (const x of pointsAlong(box.x, dx)) {
        const cell = nearest.index[cellAt(sea, x, y)];
        cells.add(cell);
        const water = centreOfCell(sea, cell);
        // On the globe a grid may run on past the date line.
        const moved = water.x - centreOfCell(sea, cellAt(sea, x, y)).x;
        const beyond = (at: number, [from, to]: Box['x']): number =>
          Math.max(from - at, at - to, 0);
        const reach = RADIUS * dx * columnsPerCell(sea, cell);
        acrossX = Math.max(acrossX, beyond(x + moved, box.x) + reach);
        acrossY = Math.max(acrossY, beyond(water.y, box.y) + RADIUS * dy);
      }
    }
    return { cells: [...cells], surroundings: grownBox(box, acrossX, acrossY) };
  });
}

/** Targets whose humps would overlap share a group, as do the nearest if there are too many. */
export function groupTargets(targets: Target[], sea: CoarseSea): Target[][] {
  const { columns, wraps } = sea;
  const distance = ({ cells: [a] }: Target, { cells: [b] }: Target): number => {
    const across = Math.abs((a % columns) - (b % columns));
    return Math.hypot(
      (wraps[0] ? Math.min(across, columns - across) : across) / columnsPerCell(sea, a),
      Math.floor(a / columns) - Math.floor(b / columns),
    );
  };
  // Each new group forms round the target that is furthest from those so far (Gonzalez 1985).
  const memberships = targets.map(() => ({ group: 0, distance: Infinity }));
  let [groups, furthest] = [0, 0];
  for (; groups < MOST_GROUPS && memberships[furthest].distance > RADIUS; groups++) {
    const centre = targets[furthest];
    targets.forEach((target, k) => {
      const own = distance(target, centre);
      if (own < memberships[k].distance) memberships[k] = { group: groups, distance: own };
    });
    furthest = memberships.reduce(
      (best, own, k) => (own.distance > memberships[best].distance ? k : best),
      0,
    );
  }
  return Array.from({ length: groups }, (_, group) =>
    targets.filter((_, k) => memberships[k].group === group),
  );
}

export function humpOver(group: Target[], sea: CoarseSea): Float64Array {
  const { columns, rows, depth, wraps } = sea;
  const surface = new Float64Array(depth.length);
  for (const centre of new Set(group.flatMap(({ cells }) => cells))) {
    const [i, j] = [centre % columns, Math.floor(centre / columns)];
    const stretch = columnsPerCell(sea, centre);
    const reach = Math.min(Math.floor(RADIUS * stretch), columns);
    for (let b = -RADIUS; b <= RADIUS; b++) {
      for (let a = -reach; a <= reach; a++) {
        const cell = within(j + b, rows, wraps[1]) * columns + within(i + a, columns, wraps[0]);
        const height = Math.exp(-((a / stretch) ** 2 + b ** 2) / (2 * WIDTH ** 2));
        if (depth[cell] > 0) surface[cell] = Math.max(surface[cell], height);
      }
    }
  }
  return surface;
}
