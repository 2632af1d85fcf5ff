/** Fills the ghosts beyond a `custom` side from a solver's `boundary`, which is called at every step. */
import {
  CELL_METRICS,
  DIRECTION_X,
  DIRECTION_Y,
  eachMappedPlace,
  GHOSTS,
  placeOnRectangle,
  SIDE_X,
  SIDE_Y,
  SIDES,
  type Fields,
  type Geometry,
  type Parameters,
  type Patch,
  type Place,
  type Point,
  type Problem,
  type Solver,
} from '../../amr/index.js';

/** What does not change about a ghost. `cell` and `opposite` are indices within a plane. */
interface GhostSite {
  place: Place;
  normal: Point;
  cell: number;
  opposite: number;
}

type Reader = (words: Float64Array, at: number, plane: number) => Fields;
type Writer = (words: Float64Array, at: number, plane: number, given: Fields) => void;

/** The sites of about this many ghosts are kept, some 30 MB. */
const MOST_SITES = 1 << 16;

/** Generated code, since a record is built ten times faster from a literal than name by name. */
function readerOf(names: readonly string[]): Reader {
  const entries = names.map((name, k) => `${JSON.stringify(name)}: words[at + ${k} * plane]`);
  return new Function('words', 'at', 'plane', `return { ${entries.join()} };`) as Reader;
}

function writerOf(names: readonly string[]): Writer {
  const lines = names.map(
    (name, k) => `words[at + ${k} * plane] = given[${JSON.stringify(name)}] ?? 0;`,
  );
  return new Function('words', 'at', 'plane', 'given', lines.join('')) as Writer;
}

function eachGhost(
  geometry: Geometry,
  patch: Patch,
  side: number,
  visit: (i: number, j: number, place: Place) => void,
): void {
  const size = patch.columns;
  if (geometry.mapping) {
    const { mapping } = geometry;
    return DIRECTION_X.forEach((dx, direction) => {
      const isBeyond = side < 2 ? dx === SIDE_X[side] : DIRECTION_Y[direction] === SIDE_Y[side];
      if (isBeyond) eachMappedPlace(mapping, patch.quadrant, size, direction, visit);
    });
  }
  for (let layer = 0; layer < GHOSTS; layer++) {
    const across = side & 1 ? size + layer : -1 - layer;
    for (let along = -GHOSTS; along < size + GHOSTS; along++) {
      const [i, j] = side < 2 ? [across, along] : [along, across];
      visit(i, j, placeOnRectangle(geometry, patch.level, patch.column + i, patch.row + j));
    }
  }
}

function outwardNormal(
  geometry: Geometry,
  { words, metrics, plane, stride, columns }: Patch,
  side: number,
  along: number,
): Point {
  if (!geometry.mapping) return { x: SIDE_X[side], y: SIDE_Y[side], z: 0 };
  const [across, sign] = side & 1 ? [columns, 1] : [0, -1];
  const at =
    metrics +
    (side < 2
      ? CELL_METRICS.westNormal * plane + along * stride + across
      : CELL_METRICS.southNormal * plane + across * stride + along);
  return { x: sign * words[at], y: sign * words[at + plane], z: 0 };
}

function sitesOf(geometry: Geometry, patch: Patch, side: number): GhostSite[] {
  const { stride, columns } = patch;
  const mirror = (index: number): number => (side & 1 ? 2 * columns : 0) - 1 - index;
  const sites: GhostSite[] = [];
  eachGhost(geometry, patch, side, (i, j, place) =>
    sites.push({
      place,
      normal: outwardNormal(geometry, patch, side, side < 2 ? j : i),
      cell: j * stride + i,
      opposite: side < 2 ? j * stride + mirror(i) : mirror(j) * stride + i,
    }),
  );
  return sites;
}

export function customBoundary(
  solver: Solver,
  parameters: Parameters,
  geometry: Geometry,
): Required<Problem>['boundary'] {
  const { fields, boundary } = solver;
  const [readState, readAux] = [fields, solver.auxiliary?.(parameters) ?? []].map(readerOf);
  const writeState = writerOf(fields);
  /** By slot and side. A regrid may give the slot to another patch. */
  const known = new Map<
    number,
    { level: number; column: number; row: number; sites: GhostSite[] }
  >();

  function cachedSites(patch: Patch, side: number): GhostSite[] {
    const { slot, level, column, row } = patch;
    const found = known.get(4 * slot + side);
    if (found?.level === level && found.column === column && found.row === row) return found.sites;
    const sites = sitesOf(geometry, patch, side);
    if (found || known.size * sites.length < MOST_SITES)
      known.set(4 * slot + side, { level, column, row, sites });
    return sites;
  }

  return (patch, side, time) => {
    const { words, state, aux, plane } = patch;
    for (const { place, normal, cell, opposite } of cachedSites(patch, side)) {
      const ghost = {
        x: place.x,
        y: place.y,
        level: place.level,
        area: place.area,
        corners: place.corners,
        side: SIDES[side],
        // The first mesh is built an instant before t = 0.
        time: Math.max(time, 0),
        normal,
        nearest: readState(words, state + cell, plane),
        mirrored: readState(words, state + opposite, plane),
        aux: readAux(words, aux + cell, plane),
      };
      writeState(words, state + cell, plane, boundary?.(ghost, parameters) ?? {});
    }
  };
}
