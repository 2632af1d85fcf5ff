/**
 * Tells the sea from low land that it cannot reach. The sea is the largest connected body below
 * sea level, plus any that touch an open side. Bodies are found on the DEMs' own samples, so a
 * dike counts however coarse the mesh is.
 */
import {
  boxContains,
  boxesOverlap,
  boxIntersection,
  grownBox,
  RADIANS,
  type Box,
  type Domain,
} from '../../../amr/index.js';
import { sampleGrid } from '../../grids/grid.js';
import { holds, type Layer, type LayeredGrid } from '../../grids/layered.js';

const SEA = 1;
const BASIN = 2;
/** Marks a basin that could hold at least this many cubic metres, as the Black Sea's can. */
const VAST = 4;
const VAST_VOLUME = 1e11;

/** For each layer, whether each sample is `SEA`, `BASIN` (perhaps `VAST`) or neither. Empty if there is no basin. */
export type SeaMap = Uint8Array[];

/** Runs of low samples, row by row. Run r is `from[r]` to `to[r]`, and has body `firstBody + r`. */
interface Runs {
  rowStart: Int32Array;
  from: number[];
  to: number[];
  firstBody: number;
}

class Bodies {
  private readonly parent: number[] = [];
  readonly areas: number[] = [];
  readonly volumes: number[] = [];

  add(area: number, volume = 0): number {
    this.volumes.push(volume);
    this.areas.push(area);
    return this.parent.push(this.parent.length) - 1;
  }

  root(body: number): number {
    const { parent } = this;
    while (parent[body] !== body) body = parent[body] = parent[parent[body]];
    return body;
  }

  join(a: number, b: number): void {
    const [kept, merged] = [this.root(a), this.root(b)];
    if (kept === merged) return;
    this.parent[merged] = kept;
    this.areas[kept] += this.areas[merged];
    this.volumes[kept] += this.volumes[merged];
    this.areas[merged] = 0;
  }
}

/** In the domain's units, squared; on the sphere, in degrees of the equator. */
function areaWithin(box: Box, domain: Domain): number {
  const { x, y } = boxIntersection(box, domain);
  const squeeze = domain.radius ? Math.cos(((y[0] + y[1]) * Math.PI) / 360) : 1;
  return Math.max(x[1] - x[0], 0) * Math.max(y[1] - y[0], 0) * squeeze;
}

function findRuns(
  { grid }: Layer,
  above: LayeredGrid,
  domain: Domain,
  seaLevel: number,
  bodies: Bodies,
): Runs {
  const { columns, rows, x0, y0, dx, dy, values } = grid;
  const runs: Runs = {
    rowStart: new Int32Array(rows + 1),
    from: [],
    to: [],
    firstBody: bodies.areas.length,
  };
  if (values.length === 1) {
    // A constant has one sample, which stands for all that the layers above leave open.
    if (!(values[0] < seaLevel)) return runs;
    const covered = above.reduce((sum, { box }) => sum + areaWithin(box, domain), 0);
    bodies.add(Math.max(areaWithin(domain, domain) - covered, 0));
    return { ...runs, rowStart: Int32Array.of(0, 1), from: [0], to: [0] };
  }
  // A sample within a spacing of a finer layer's edge still shapes the ground outside it.
  const hidden = above.map(({ box }) => grownBox(box, -dx, -dy));
  for (let j = 0; j < rows; j++) {
    const y = y0 + j * dy;
    const covers = hidden.filter((box) => box.y[0] <= y && y <= box.y[1]);
    const isLow = (i: number): boolean =>
      values[j * columns + i] < seaLevel &&
      (covers.length === 0 || !covers.some((box) => holds(box, x0 + i * dx, y)));
    const sampleArea = dx * dy * (domain.radius ? Math.cos((y * Math.PI) / 180) : 1);
    let below = j > 0 ? runs.rowStart[j - 1] : 0;
    for (let i = 0; i < columns; i++) {
      if (!isLow(i)) continue;
      const from = i;
      let depths = seaLevel - values[j * columns + i];
      while (i + 1 < columns && isLow(i + 1)) depths += seaLevel - values[j * columns + ++i];
      const body = bodies.add((i - from + 1) * sampleArea, depths * sampleArea);
      // Samples that meet at a corner count as joined: a pond too many does less harm than a dam.
      while (below < runs.rowStart[j] && runs.to[below] < from - 1) below++;
      for (let r = below; r < runs.rowStart[j] && runs.from[r] <= i + 1; r++) {
        bodies.join(runs.firstBody + r, body);
      }
      runs.from.push(from);
      runs.to.push(i);
    }
    runs.rowStart[j + 1] = runs.from.length;
  }
  return runs;
}

const clampIndex = (index: number, count: number): number =>
  Math.min(Math.max(index, 0), count - 1);

/** Points along the four sides of a box, as close as the layer's samples, by side. */
function rimPoints({ grid }: Layer, box: Box): [number, number][][] {
  const along = (origin: number, step: number, count: number, [low, high]: Box['x']): number[] =>
    [low, ...Array.from({ length: count }, (_, k) => origin + k * step), high].filter(
      (at) => low <= at && at <= high && Number.isFinite(at),
    );
  const xs = along(grid.x0, grid.dx, grid.columns, box.x);
  const ys = along(grid.y0, grid.dy, grid.rows, box.y);
  return [
    ...box.x.map((x) => ys.map((y): [number, number] => [x, y])),
    ...box.y.map((y) => xs.map((x): [number, number] => [x, y])),
  ];
}

export function mapSea(surface: LayeredGrid, domain: Domain, seaLevel: number): SeaMap {
  const bodies = new Bodies();
  const runs = surface.map((layer, k) =>
    findRuns(layer, surface.slice(0, k), domain, seaLevel, bodies),
  );

  /** The body of water at a point, as the layers from `first` down have it; -1 on land. */
  function bodyAt(x: number, y: number, first = 0): number {
    const k = surface.findIndex(({ box }, index) => index >= first && holds(box, x, y));
    if (k < 0 || !(sampleGrid(surface[k].grid, x, y) < seaLevel)) return -1;
    const { x0, y0, dx, dy, columns, rows } = surface[k].grid;
    const { rowStart, from, to, firstBody } = runs[k];
    const [u, v] = [(x - x0) / dx, (y - y0) / dy];
    const [i0, i1] = [clampIndex(Math.floor(u), columns), clampIndex(Math.ceil(u), columns)];
    for (const j of [clampIndex(Math.floor(v), rows), clampIndex(Math.ceil(v), rows)]) {
      for (let r = rowStart[j]; r < rowStart[j + 1]; r++) {
        if (from[r] <= i1 && to[r] >= i0) return firstBody + r;
      }
    }
    return -1;
  }
  const join = (a: number, b: number): void => void (a >= 0 && b >= 0 && bodies.join(a, b));

  const openToSea: number[] = [];
  surface.forEach((layer, k) => {
    const { dx, dy } = layer.grid;
    rimPoints(layer, layer.box).forEach((points, side) => {
      // Just outside the rim lies whichever layer shows there.
      const outward = (side & 1 ? 1e-6 : -1e-6) * (side < 2 ? dx : dy);
      for (const [x, y] of points) {
        if (!holds(domain, x, y) || surface.slice(0, k).some(({ box }) => holds(box, x, y)))
          continue;
        join(bodyAt(x, y, k), side < 2 ? bodyAt(x + outward, y) : bodyAt(x, y + outward));
      }
    });
    const sides = rimPoints(layer, domain);
    domain.boundaries.forEach((boundary, side) => {
      sides[side].forEach((point, n) => {
        if (boundary === 'periodic') join(bodyAt(...point), bodyAt(...sides[side ^ 1][n]));
        // The globe's other two sides are its poles.
        else if (domain.shape) join(bodyAt(...point), bodyAt(...sides[side][0]));
        else if (boundary !== 'wall') openToSea.push(bodyAt(...point));
      });
    });
  });

  const { areas } = bodies;
  const largest = areas.reduce((most, area) => Math.max(most, area), 0);
  const seas = new Set(openToSea.filter((body) => body >= 0).map((body) => bodies.root(body)));
  // Twin basins are both sea, so that a symmetric problem stays symmetric.
  const isSea = (body: number): boolean =>
    seas.has(bodies.root(body)) || areas[bodies.root(body)] >= largest * (1 - 1e-9);
  if (areas.every((_, body) => isSea(body))) return [];

  const metres = domain.radius ? domain.radius * RADIANS : 1;
  return surface.map(({ grid }, k) => {
    const kinds = new Uint8Array(new SharedArrayBuffer(grid.values.length));
    const { rowStart, from, to, firstBody } = runs[k];
    for (let j = 0, r = 0; j < grid.rows; j++) {
      for (; r < rowStart[j + 1]; r++) {
        const isVast = bodies.volumes[bodies.root(firstBody + r)] * metres ** 2 >= VAST_VOLUME;
        const kind = isSea(firstBody + r) ? SEA : BASIN | (isVast ? VAST : 0);
        kinds.fill(kind, j * grid.columns + from[r], j * grid.columns + to[r] + 1);
      }
    }
    return kinds;
  });
}

/** Visits the rows of samples that shape the ground in a box, until `visit` returns true. */
function scanRows(
  map: SeaMap,
  surface: LayeredGrid,
  box: Box,
  visit: (kinds: Uint8Array, from: number, to: number, sampleArea: number) => boolean,
): void {
  for (let k = 0; k < map.length; k++) {
    const { grid, box: held } = surface[k];
    if (!boxesOverlap(held, box)) continue;
    const { x0, y0, dx, dy, columns, rows } = grid;
    const i0 = clampIndex(Math.floor((box.x[0] - x0) / dx + 1e-9), columns);
    const i1 = clampIndex(Math.ceil((box.x[1] - x0) / dx - 1e-9), columns);
    const j1 = clampIndex(Math.ceil((box.y[1] - y0) / dy - 1e-9), rows);
    for (let j = clampIndex(Math.floor((box.y[0] - y0) / dy + 1e-9), rows); j <= j1; j++)
      if (visit(map[k], j * columns + i0, j * columns + i1, dx * dy)) return;
    if (boxContains(held, box)) return;
  }
}

function scanKinds(map: SeaMap, surface: LayeredGrid, box: Box, stopAt: number): number {
  let found = 0;
  scanRows(map, surface, box, (kinds, from, to) => {
    for (let k = from; k <= to; k++) found |= kinds[k];
    return (found & stopAt) !== 0;
  });
  return found;
}

export function touchesBasin(map: SeaMap, surface: LayeredGrid, box: Box): boolean {
  return (scanKinds(map, surface, box, BASIN) & BASIN) !== 0;
}

export function touchesVastBasin(map: SeaMap, surface: LayeredGrid, box: Box): boolean {
  return (scanKinds(map, surface, box, VAST) & VAST) !== 0;
}

/** The share of a box's low samples that lie in a vast basin, by area. */
export function vastShare(map: SeaMap, surface: LayeredGrid, box: Box): number {
  let [vast, low] = [0, 0];
  scanRows(map, surface, box, (kinds, from, to, area) => {
    for (let k = from; k <= to; k++) {
      if (kinds[k]) low += area;
      if (kinds[k] & VAST) vast += area;
    }
    return false;
  });
  return vast && vast / low;
}

export function touchesSea(map: SeaMap, surface: LayeredGrid, box: Box): boolean {
  return (scanKinds(map, surface, box, SEA) & SEA) !== 0;
}
