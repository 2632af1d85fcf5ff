/** How soon a wave could reach the gauges and grids from each part of the domain (Dijkstra). */
import type { Box } from '../../../amr/index.js';
import { levelWithin, type Places } from '../../case/places.js';
import { sharedFloat32 } from '../../grids/grid.js';
import type { Bathymetry } from '../bathymetry/bathymetry.js';
import type { TravelTimes } from '../data.js';

const MOST_CELLS = 2 ** 17;
/** Eight directions overstate a path by up to 8 %, and high waves outrun √(gh). */
const SAFETY = 0.85;
/** Land is crossed at this share of the deepest water's speed, for straits too narrow to show. */
const LAND_SPEED = 0.05;

/** A binary heap of cells by time. */
class Queue {
  private readonly items: [time: number, cell: number][] = [];

  push(item: [number, number]): void {
    const { items } = this;
    let at = items.length;
    for (; at > 0 && items[(at - 1) >> 1][0] > item[0]; at = (at - 1) >> 1)
      items[at] = items[(at - 1) >> 1];
    items[at] = item;
  }

  pop(): [number, number] | undefined {
    const { items } = this;
    const first = items[0];
    const last = items.pop();
    if (!last || items.length === 0) return last;
    let at = 0;
    for (let child = 1; child < items.length; at = child, child = 2 * at + 1) {
      if (child + 1 < items.length && items[child + 1][0] < items[child][0]) child++;
      if (items[child][0] >= last[0]) break;
      items[at] = items[child];
    }
    items[at] = last;
    return first;
  }
}

export function travelTimesTo(
  targets: Box[],
  bathymetry: Bathymetry,
  gravity: number,
  places: Places,
): TravelTimes {
  const { geometry } = places;
  const { domain } = geometry;
  const level = levelWithin(domain, MOST_CELLS, places);
  const cells = geometry.cellsCovering(domain, level);
  const { columns, rows } = cells;
  const wrap = (n: number, count: number, side: number): number =>
    domain.boundaries[side] === 'periodic'
      ? (n + count) % count
      : Math.min(Math.max(n, 0), count - 1);
  const around = (k: number, visit: (other: number, di: number, dj: number) => void): void => {
    for (let dj = -1; dj <= 1; dj++) {
      for (let di = -1; di <= 1; di++) {
        visit(
          wrap(Math.floor(k / columns) + dj, rows, 2) * columns +
            wrap((k % columns) + di, columns, 0),
          di,
          dj,
        );
      }
    }
  };

  // Each cell takes the deepest water near it, so that no time comes out too long.
  const { depth } = bathymetry.atStart(cells);
  const slowest = LAND_SPEED ** 2 * depth.reduce((a, b) => Math.max(a, b));
  const speed = depth.map((_, k) => {
    let deepest = slowest;
    around(k, (other) => (deepest = Math.max(deepest, depth[other])));
    return Math.sqrt(gravity * deepest) / SAFETY;
  });

  const times = new Float64Array(columns * rows).fill(Infinity);
  const queue = new Queue();
  const reach = (cell: number, time: number): void => {
    if (time < times[cell]) queue.push([(times[cell] = time), cell]);
  };
  for (const target of targets) {
    const covered = geometry.cellsCovering(target, level);
    for (let j = covered.row; j < covered.row + covered.rows; j++) {
      for (let i = 0; i < covered.columns; i++)
        around(j * columns + covered.column + i, (cell) => reach(cell, 0));
    }
  }
  const sizes = Array.from({ length: rows }, (_, row) => geometry.metricOf(level, row));
  for (let next; (next = queue.pop());) {
    const [time, cell] = next;
    if (time > times[cell]) continue;
    const { width, height } = sizes[Math.floor(cell / columns)];
    around(cell, (other, di, dj) => {
      reach(
        other,
        time + Math.hypot(di * width, dj * height) / Math.max(speed[cell], speed[other]),
      );
    });
  }
  const seconds = sharedFloat32(times.length);
  seconds.set(times);
  return { cells, seconds };
}
