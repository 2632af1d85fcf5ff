/** Equations with no ground beneath them: the solver brings its own data, or the case gives grids. */
import { SIDES, type Fields, type Place, type Point } from '../../amr/cell.js';
import { SIDE_X, SIDE_Y } from '../../amr/connectivity.js';
import type { Geometry } from '../../amr/geometry.js';
import { CELL_METRICS, GHOSTS } from '../../amr/layout.js';
import { DIRECTION_X, DIRECTION_Y } from '../../amr/neighbours.js';
import { eachMappedPlace, eachPlace, placeOnRectangle } from '../../amr/places.js';
import type { Patch } from '../../amr/problem.js';
import type { Solver } from '../../amr/solver.js';
import type { Plan } from '../plan/plan.js';
import { Averager, valueAt } from '../surface/surface.js';
import { Between, type Model } from './model.js';

function read({ words, plane }: Patch, at: number, names: readonly string[]): Fields {
  const record: Fields = {};
  for (let k = 0; k < names.length; k++) record[names[k]] = words[at + k * plane];
  return record;
}

function write(
  { words, plane }: Patch,
  at: number,
  names: readonly string[],
  given: Partial<Fields>,
): void {
  for (let k = 0; k < names.length; k++) words[at + k * plane] = given[names[k]] ?? 0;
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

export function plainModel(plan: Plan, geometry: Geometry, solver: Solver): Model {
  const averager = new Averager(geometry);
  const { parameters } = plan;
  const { fields, auxiliaryAt, boundary } = solver;
  const auxiliary = solver.auxiliary?.(parameters) ?? [];

  function outwardNormal(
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

  return {
    auxiliaryOf(patch) {
      eachPlace(geometry, patch.quadrant, true, (i, j, place) => {
        const given = auxiliaryAt?.(place, parameters) ?? {};
        write(patch, patch.aux + j * patch.stride + i, auxiliary, given);
      });
    },

    initial(patch) {
      const { words, state, stride, plane } = patch;
      const surfaces = fields.map((name) => plan.initial[name]);
      eachPlace(geometry, patch.quadrant, false, (i, j, place) => {
        const cell = j * stride + i;
        const given = solver.initial?.(place, parameters, read(patch, patch.aux + cell, auxiliary));
        write(patch, state + cell, fields, given ?? {});
        for (let k = 0; geometry.mapping && k < fields.length; k++)
          if (surfaces[k]) words[state + k * plane + cell] = valueAt(surfaces[k], place.x, place.y);
      });
      for (let k = 0; !geometry.mapping && k < fields.length; k++)
        if (surfaces[k])
          averager.cellMeans(surfaces[k], patch, { words, at: state + k * plane, stride, plane });
    },

    force(patch, side, time) {
      const { state, aux, stride, columns } = patch;
      eachGhost(geometry, patch, side, (i, j, place) => {
        const mirror = (index: number): number => (side & 1 ? 2 * columns : 0) - 1 - index;
        const [cell, opposite] = [
          j * stride + i,
          side < 2 ? j * stride + mirror(i) : mirror(j) * stride + i,
        ];
        const ghost = {
          ...place,
          side: SIDES[side],
          // The first mesh is built an instant before t = 0.
          time: Math.max(time, 0),
          normal: outwardNormal(patch, side, side < 2 ? j : i),
          nearest: read(patch, state + cell, fields),
          mirrored: read(patch, state + opposite, fields),
          aux: read(patch, aux + cell, auxiliary),
        };
        write(patch, state + cell, fields, boundary?.(ghost, parameters) ?? {});
      });
    },

    sampleGauge(patch, u, v, row) {
      const point = new Between(patch, u, v);
      fields.forEach((_, k) => (row[k] = point.value(patch.state + k * patch.plane)));
    },
  };
}
