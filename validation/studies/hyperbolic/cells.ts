/** The cells of a run's VTK frames, each with its true place and area on any domain. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Point } from 'forestwave/solver';
import type { Output } from '../../output.js';

export interface FrameCell extends Point {
  area: number;
  /** Anticlockwise. */
  corners: Point[];
  /** Its fields, and its `level`. */
  values: Record<string, number>;
}

const TYPES = {
  Float64: Float64Array,
  Float32: Float32Array,
  Int32: Int32Array,
  UInt8: Uint8Array,
};
const MESH = ['points', 'connectivity', 'offsets', 'types'];

function arraysOf(file: string): Record<string, ArrayLike<number>> {
  const bytes = readFileSync(file);
  const start = bytes.indexOf('_', bytes.indexOf('<AppendedData')) + 1;
  const header = bytes.toString('utf8', 0, start);
  const arrays: Record<string, ArrayLike<number>> = {};
  for (const [, type, name, offset] of header.matchAll(
    /type="(\w+)" Name="(\w+)".*offset="(\d+)"/g,
  )) {
    const from = start + Number(offset) + 8;
    const part = bytes.subarray(from, from + Number(bytes.readBigUInt64LE(from - 8)));
    arrays[name] = new TYPES[type as keyof typeof TYPES](new Uint8Array(part).buffer);
  }
  return arrays;
}

function cellOf(corners: Point[], values: FrameCell['values']): FrameCell {
  const [a, b, c, d] = corners;
  const axes = ['x', 'y', 'z'] as const;
  const [x, y, z] = axes.map((axis) => (a[axis] + b[axis] + c[axis] + d[axis]) / 4);
  const [p, q] = [axes.map((axis) => c[axis] - a[axis]), axes.map((axis) => d[axis] - b[axis])];
  const normal = [1, 2, 0].map((k) => p[k] * q[(k + 1) % 3] - p[(k + 1) % 3] * q[k]);
  return { x, y, z, area: 0.5 * Math.hypot(...normal), corners, values };
}

/** A negative `frame` counts from the end. */
export function cellsOf({ folder }: Output, frame = -1): FrameCell[] {
  const files = readdirSync(join(folder, 'frames')).filter((file) => file.endsWith('.vtu'));
  const arrays = arraysOf(join(folder, 'frames', files.sort().at(frame) as string));
  const { points, connectivity, types } = arrays;
  const names = Object.keys(arrays).filter((name) => !MESH.includes(name));
  return Array.from(types, (_, cell) =>
    cellOf(
      [0, 1, 2, 3]
        .map((k) => 3 * connectivity[4 * cell + k])
        .map((at) => ({ x: points[at], y: points[at + 1], z: points[at + 2] })),
      Object.fromEntries(names.map((name) => [name, arrays[name][cell]])),
    ),
  );
}

export const largest = (values: number[]): number => values.reduce((a, b) => Math.max(a, b));
export const smallest = (values: number[]): number => values.reduce((a, b) => Math.min(a, b));

export const integral = (cells: FrameCell[], of: (cell: FrameCell) => number): number =>
  cells.reduce((sum, cell) => sum + cell.area * of(cell), 0);

/** In the 1-norm, relative to the exact field's. */
export const errorOf = (cells: FrameCell[], field: string, exact: (at: Point) => number): number =>
  integral(cells, (cell) => Math.abs(cell.values[field] - exact(cell))) /
  integral(cells, (cell) => Math.abs(exact(cell)));
