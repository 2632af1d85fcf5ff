/**
 * Advection and diffusion of one species in a column of layers, each over half a time step and of
 * second order. A flux belongs to the face before its cell, or below its layer.
 */
import { AXES, perSize, across, along, type Axis } from '../toolkit.js';
import { columnOf, nameOf, perThickness, upTo } from './model.js';
import type { BasinCell, MucilageParameters, Species } from './model.js';

/** By layer. `z` has one more: the bed and the surface, through which nothing passes. */
export type Fluxes = Record<Axis | 'z', number[]>;
export type Column = { species: keyof Species; layers: number };
export type Process = (cell: BasinCell, p: MucilageParameters, column: Column) => Fluxes;

const VELOCITY = { x: 'u', y: 'v' };

const valuesOf = (cell: BasinCell, { species, layers }: Column): number[] =>
  columnOf(species, layers).map((name) => cell.state[name]);
const speedsOf = (cell: BasinCell, axis: Axis, layers: number): number[] =>
  columnOf(VELOCITY[axis], layers).map((name) => cell.aux[name]);

/** A value on each face between two layers, from the upper one's number; 0 at bed and surface. */
const onFloors = (layers: number, valueBelow: (layer: number) => number): number[] =>
  upTo(layers + 1).map((k) => (k === 0 || k === layers ? 0 : valueBelow(k)));
const risesOf = (cell: BasinCell, layers: number): number[] =>
  onFloors(layers, (k) => cell.aux[nameOf('w', k - 1, layers)]);

/** The column after half a step of these fluxes, or a `share` of that. */
export function transported(
  cell: BasinCell,
  p: MucilageParameters,
  column: Column,
  process: Process,
  share: number,
): number[] {
  const [here, east, north] = [cell, cell.at(1, 0), cell.at(0, 1)].map((other) =>
    other.once(process, column),
  );
  return valuesOf(cell, column).map((value, k) => {
    const sideways =
      (east.x[k] - here.x[k]) * cell.perWidth + (north.y[k] - here.y[k]) * cell.perHeight;
    const upwards = (here.z[k + 1] - here.z[k]) * perThickness(p, column.layers);
    return value - 0.5 * share * cell.dt * (sideways + upwards);
  });
}

/** The value that crosses a face, from the four round it: eq. 3, with van Leer's limiter. */
function crossing([a, b, c, d]: number[], courant: number): number {
  const [jump, upwind] = [c - b, courant > 0 ? b - a : d - c];
  const halfSlope = jump * upwind > 0 ? (jump * upwind) / (jump + upwind) : 0;
  return courant > 0 ? b + (1 - courant) * halfSlope : c - (1 + courant) * halfSlope;
}

/** What the flow along each direction takes from a cell in a quarter step, by upwind differences. */
function losses(cell: BasinCell, p: MucilageParameters, column: Column): Fluxes {
  const { layers } = column;
  const c = valuesOf(cell, column);
  const loss = (k: number, [before, after]: number[], [into, out]: number[]): number =>
    0.25 * cell.dt * (Math.max(into, 0) * (c[k] - before) + Math.min(out, 0) * (after - c[k]));
  const [x, y] = AXES.map((axis) => {
    const [before, after] = [-1, 1].map((n) => valuesOf(along(cell, axis, n), column));
    const [into, out] = [0, 1].map((n) => speedsOf(along(cell, axis, n), axis, layers));
    return c.map((_, k) => perSize(cell, axis) * loss(k, [before[k], after[k]], [into[k], out[k]]));
  });
  const [w, padded] = [risesOf(cell, layers), [c[0], ...c, c[layers - 1]]];
  const z = c.map(
    (_, k) => perThickness(p, layers) * loss(k, [padded[k], padded[k + 2]], [w[k], w[k + 1]]),
  );
  return { x, y, z };
}

/**
 * Wave propagation with the transverse terms of eq. 4. Half steps have Courant numbers below ½, at
 * which it is stable without the corner terms of eq. 5.
 */
export const advection: Process = (cell, p, column) => {
  const { layers } = column;
  const dt = 0.5 * cell.dt;
  const here = cell.once(losses, column);
  const [x, y] = AXES.map((axis) => {
    const rows = [-2, -1, 0, 1].map((n) => valuesOf(along(cell, axis, n), column));
    const before = along(cell, axis, -1).once(losses, column);
    return speedsOf(cell, axis, layers).map((speed, k) => {
      const [left, right] = [before, here].map((loss) => loss[across(axis)][k] + loss.z[k]);
      const values = rows.map((row) => row[k]);
      const value = crossing(values, speed * dt * perSize(cell, axis));
      return speed * (value - (speed > 0 ? left : right));
    });
  });
  const c = valuesOf(cell, column);
  const [w, padded] = [risesOf(cell, layers), [c[0], ...c, c[layers - 1]]];
  const z = onFloors(layers, (k) => {
    const [below, above] = [k - 1, k].map((n) => here.x[n] + here.y[n]);
    const value = crossing(padded.slice(k - 1, k + 3), w[k] * dt * perThickness(p, layers));
    return w[k] * (value - (w[k] > 0 ? below : above));
  });
  return { x, y, z };
};

/** Eq. 9, from a cell's values and those to its west and south. */
function fick(cell: BasinCell, p: MucilageParameters, column: Column, values: number[][]): Fluxes {
  const [c, west, south] = values;
  const mu = p.diffusivity[column.species];
  return {
    x: c.map((value, k) => mu * cell.perWidth * (west[k] - value)),
    y: c.map((value, k) => mu * cell.perHeight * (south[k] - value)),
    z: onFloors(column.layers, (k) => mu * perThickness(p, column.layers) * (c[k - 1] - c[k])),
  };
}

const behind = (cell: BasinCell): BasinCell[] => [cell, cell.at(-1, 0), cell.at(0, -1)];

const firstDiffusion: Process = (cell, p, column) => {
  const values = behind(cell).map((other) => valuesOf(other, column));
  return fick(cell, p, column, values);
};

const halfDiffused = (cell: BasinCell, p: MucilageParameters, column: Column): number[] =>
  transported(cell, p, column, firstDiffusion, 0.5);

/** The explicit midpoint rule, since the flow's steps are far shorter than diffusion needs. */
export const diffusion: Process = (cell, p, column) => {
  const values = behind(cell).map((other) => other.once(halfDiffused, column));
  return fick(cell, p, column, values);
};

/** The Courant number of a whole step over its length, or diffusion's like of it. */
export function transportRate(cell: BasinCell, p: MucilageParameters, layers: number): number {
  const { weed, nutrient, mucilage } = p.diffusivity;
  const perSizes = [cell.perWidth, cell.perHeight, perThickness(p, layers)];
  const speeds = [speedsOf(cell, 'x', layers), speedsOf(cell, 'y', layers), risesOf(cell, layers)];
  return Math.max(
    Math.max(weed, nutrient, mucilage) * perSizes.reduce((sum, per) => sum + per * per, 0),
    ...speeds.map((list, k) => perSizes[k] * Math.max(...list.map((speed) => Math.abs(speed)))),
  );
}
