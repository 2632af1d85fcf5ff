/** How the blocks of a mapped domain lie in space. */
import type { Four, Point } from '../api/cell.js';
import type { Connectivity, Quadrant } from '../forest/connectivity.js';
import type { Box } from './box.js';

/** `u` and `v` run from 0 to 1 across the block. */
export interface BlockPoint {
  block: number;
  u: number;
  v: number;
}

/**
 * Areas and faces are exact for the mapping, so those of four children add up to their parent's,
 * and a point on a seam is the same from both sides.
 */
export interface Mapping {
  readonly connectivity: Connectivity;
  point(block: number, u: number, v: number): Point;
  /** The domain's x and y at a point, and back. Beyond the domain, `u` or `v` is beyond its range. */
  coordinates(point: Point): [x: number, y: number];
  locate(x: number, y: number): BlockPoint;
  boundsOf(quadrant: Quadrant): Box;
  /** Of a cell, given both ways: its corners, and its centre and side within its block. */
  area(corners: Four<Point>, centre: BlockPoint, side: number): number;
  /** The face from one corner to the next, whose normal points to the left. */
  face(from: Point, to: Point): { length: number; normal: Point };
  up(point: Point): Point;
}

export function cornersOf(mapping: Mapping, { block, level, x, y }: Quadrant): Point[] {
  const side = 2 ** -level;
  return [0, 1, 2, 3].map((k) => mapping.point(block, (x + (k & 1)) * side, (y + (k >> 1)) * side));
}

/** Numbers the corners of the blocks, so that those at one point get one number. */
export function numberedCorners(mapping: Mapping, blocks: number): number[][] {
  const known: string[] = [];
  return Array.from({ length: blocks }, (_, block) =>
    cornersOf(mapping, { block, level: 0, x: 0, y: 0 }).map(({ x, y, z }) => {
      const name = [x, y, z].join();
      return known.includes(name) ? known.indexOf(name) : known.push(name) - 1;
    }),
  );
}
