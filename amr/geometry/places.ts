/** Where each cell of a patch lies, ghosts included, and the planes of metrics on a mapped domain. */
import type { Four, Place, Point } from '../api/cell.js';
import { emptyQuadrant, findNeighbour, type Quadrant } from '../forest/connectivity.js';
import type { Geometry } from './geometry.js';
import { CELL_METRICS, GHOSTS } from '../patch/layout.js';
import type { Mapping } from './mapping.js';
import { DIRECTION_X, DIRECTION_Y, zoneFrom, zoneTo } from '../forest/neighbours.js';
import { DIRECTIONS, type Storage } from '../patch/storage.js';

/** `centre` is given on a mapped domain only. */
type Visit = (i: number, j: number, place: Place, centre?: Point) => void;

/** A ghost across a periodic side has the place of the cell that it stands for. */
export function placeOnRectangle(
  geometry: Geometry,
  level: number,
  column: number,
  row: number,
): Place {
  const wrapped = (index: number, count: number, side: number): number =>
    geometry.domain.boundaries[side] === 'periodic' ? (index + count) % count : index;
  const [i, j] = [
    wrapped(column, geometry.columns(level), 0),
    wrapped(row, geometry.rows(level), 2),
  ];
  const corner = (a: number, b: number): Point => ({
    x: geometry.x(level, i + a),
    y: geometry.y(level, j + b),
    z: 0,
  });
  const isFlat = geometry.domain.radius === undefined;
  return {
    x: geometry.x(level, i + 0.5),
    y: geometry.y(level, j + 0.5),
    level,
    area: isFlat ? geometry.dx(level) * geometry.dy(level) : geometry.metricOf(level, j).area,
    corners: [corner(0, 0), corner(1, 0), corner(0, 1), corner(1, 1)],
  };
}

/** The cells in one direction from a quadrant, or in itself, with their corners in its own order. */
export function eachMappedPlace(
  mapping: Mapping,
  quadrant: Quadrant,
  size: number,
  direction: number,
  visit: Visit,
): void {
  const [dx, dy] = [DIRECTION_X[direction], DIRECTION_Y[direction]];
  // Beyond a physical boundary, and where three blocks meet, the block's own mapping goes on.
  const beyond = { ...quadrant, x: quadrant.x + dx, y: quadrant.y + dy };
  const other = emptyQuadrant();
  const turns = findNeighbour(mapping.connectivity, quadrant, dx, dy, other);
  const { block, level, x, y } = turns < 0 ? beyond : other;
  const side = 2 ** -level / size;
  const within = (i: number, j: number): [number, number] => {
    let [a, b] = [i - dx * size, j - dy * size];
    for (let turn = 0; turn < turns; turn++) [a, b] = [size - b, a];
    return [(x * size + a) * side, (y * size + b) * side];
  };
  const [i0, i1] = [zoneFrom(dx, size, GHOSTS), zoneTo(dx, size, GHOSTS)];
  const cornersAlong = (j: number): Point[] =>
    Array.from({ length: i1 - i0 + 1 }, (_, k) => mapping.point(block, ...within(i0 + k, j)));
  let j = zoneFrom(dy, size, GHOSTS);
  for (let south = cornersAlong(j), north; j < zoneTo(dy, size, GHOSTS); j++, south = north) {
    north = cornersAlong(j + 1);
    for (let i = i0, k = 0; i < i1; i++, k++) {
      const corners: Four<Point> = [south[k], south[k + 1], north[k], north[k + 1]];
      const [u, v] = within(i + 0.5, j + 0.5);
      const centre = mapping.point(block, u, v);
      const [atX, atY] = mapping.coordinates(centre);
      const area = mapping.area(corners, { block, u, v }, side);
      visit(i, j, { x: atX, y: atY, level, area, corners }, centre);
    }
  }
}

export function eachPlace(
  geometry: Geometry,
  quadrant: Quadrant,
  withGhosts: boolean,
  visit: Visit,
): void {
  const { mapping, domain } = geometry;
  if (mapping) {
    for (let direction = 0; direction < DIRECTIONS; direction++)
      if (withGhosts || direction === 4)
        eachMappedPlace(mapping, quadrant, domain.patch, direction, visit);
    return;
  }
  const { level, column, row } = geometry.cellsOf(quadrant);
  const rim = withGhosts ? GHOSTS : 0;
  for (let j = -rim; j < domain.patch + rim; j++)
    for (let i = -rim; i < domain.patch + rim; i++)
      visit(i, j, placeOnRectangle(geometry, level, column + i, row + j));
}

export function writeMetrics(
  storage: Storage,
  geometry: Geometry,
  mapping: Mapping,
  slot: number,
): void {
  const { words, layout } = storage;
  const { stride, plane } = layout;
  const origin = storage.metrics(slot);
  eachPlace(geometry, storage.quadrant(slot), true, (i, j, { x, y, area, corners }, centre) => {
    const cell = origin + j * stride + i;
    const write = (index: number, value: number): void =>
      void (words[cell + index * plane] = value);
    const writePoint = (index: number, point: Point): void => {
      write(index, point.x);
      write(index + 1, point.y);
      write(index + 2, point.z);
    };
    const [west, south] = [
      mapping.face(corners[2], corners[0]),
      mapping.face(corners[0], corners[1]),
    ];
    write(CELL_METRICS.area, area);
    write(CELL_METRICS.perArea, 1 / area);
    write(CELL_METRICS.x, x);
    write(CELL_METRICS.y, y);
    write(CELL_METRICS.westLength, west.length);
    write(CELL_METRICS.southLength, south.length);
    writePoint(CELL_METRICS.westNormal, west.normal);
    writePoint(CELL_METRICS.southNormal, south.normal);
    writePoint(CELL_METRICS.corner, corners[0]);
    writePoint(CELL_METRICS.up, mapping.up(centre as Point));
  });
}
