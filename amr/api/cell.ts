/** What a solver is shown of the mesh: cells, with their data and their geometry. */

export type Fields = Record<string, number>;
export type Axis = 'x' | 'y';

export const SIDES = ['west', 'east', 'south', 'north'] as const;
export type Side = (typeof SIDES)[number];

/** The numbers of a solver are read at run time; its booleans and strings shape the code. */
export type Parameter = number | boolean | string | undefined | Parameters | readonly Parameter[];
export interface Parameters {
  readonly [name: string]: Parameter;
}

export interface Point {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

/** A cell's data, without its geometry. */
export interface Sample<S = Fields, A = Fields> {
  readonly state: S;
  readonly aux: A;
}

/** A coarse cell, whose eight neighbours can be read. */
export interface Parent<S = Fields, A = Fields> extends Sample<S, A> {
  at(di: number, dj: number): Sample<S, A>;
}

export interface Child<S = Fields, A = Fields> extends Sample<S, A> {
  readonly area: number;
}

/** South-west, south-east, north-west, north-east. */
export type Four<T> = readonly [T, T, T, T];

/**
 * Lengths and areas are true ones, in metres, on the sphere too. On a mapped domain, west and south
 * are the sides of a cell before it along its own two axes, whichever way those point.
 */
export interface Metric {
  /** The centre, in the domain's coordinates. */
  readonly x: number;
  readonly y: number;
  readonly area: number;
  readonly perArea: number;
  /** The mean extents along the two axes: the area over the length of the west and the south face. */
  readonly width: number;
  readonly perWidth: number;
  readonly height: number;
  readonly perHeight: number;
  readonly westLength: number;
  readonly southLength: number;
  readonly perSouthLength: number;
  /** Unit normals, into the cell. */
  readonly westNormal: Point;
  readonly southNormal: Point;
  /** The south-west corner: on the globe in metres from its centre, elsewhere as `x` and `y` are. */
  readonly corner: Point;
  /** The unit normal of the surface. It is (0, 0, 1) except on the globe. */
  readonly up: Point;
  /** tan(latitude) / radius: how fast a parallel turns. Zero unless the axes are longitude and latitude. */
  readonly curvature: number;
  readonly sinLatitude: number;
}

export interface Cell<S = Fields, A = Fields, P = Parameters> extends Sample<S, A>, Metric {
  /** The start and the length of the step being taken. */
  readonly time: number;
  readonly dt: number;
  /** The position within the patch. Even ones are the west and the south child of their parent. */
  readonly i: number;
  readonly j: number;
  /** Known when the kernel is compiled, so a branch on either costs nothing. */
  readonly isMapped: boolean;
  readonly isOnSphere: boolean;
  at(di: number, dj: number): Cell<S, A, P>;
  /**
   * The same value as `work(this, parameters, constant)`, but worked out once per cell however
   * many neighbours ask for it.
   */
  once<R>(work: (cell: Cell<S, A, P>, parameters: P) => R): R;
  once<R, C>(work: (cell: Cell<S, A, P>, parameters: P, constant: C) => R, constant: C): R;
}

/** Where a cell lies, for the parts of a solver that are ordinary code. */
export interface Place {
  /** The centre, in the domain's coordinates. */
  x: number;
  y: number;
  level: number;
  area: number;
  /** As `Metric.corner`. */
  corners: Four<Point>;
}
