/**
 * The solver interface: a system of equations as pure functions of a cell.
 *
 * Every function here is read by the kernel compiler and turned into vector code, so it should
 * keep to the kernel subset (docs/kernels.md). A solver sees neither trees nor threads.
 */

export type Fields = Record<string, number>;

export const SIDES = ['west', 'east', 'south', 'north'] as const;
export type Side = (typeof SIDES)[number];

/**
 * What a cell asks of the mesh. A measure that shrinks with the cell size needs a band of `keep`,
 * or its patches would be split and merged in turn.
 */
export const TAG = { coarsen: 0, keep: 1, refine: 2 } as const;

/** The numbers of a solver are read at run time; its booleans and strings shape the code. */
export type Parameter = number | boolean | string | undefined | Parameters | readonly Parameter[];
export interface Parameters {
  readonly [name: string]: Parameter;
}

/** A cell's data, without its geometry. */
export interface Sample<S = Fields, A = Fields> {
  readonly state: S;
  readonly aux: A;
}

/** A coarse cell, with its eight neighbours in reach. */
export interface Parent<S = Fields, A = Fields> extends Sample<S, A> {
  at(di: number, dj: number): Sample<S, A>;
}

export interface Child<S = Fields, A = Fields> extends Sample<S, A> {
  readonly area: number;
}

/** South-west, south-east, north-west, north-east. */
export type Four<T> = readonly [T, T, T, T];

/** Lengths and areas are true ones, in metres, on the sphere too. */
export interface Metric {
  /** The centre, in the domain's coordinates. */
  readonly x: number;
  readonly y: number;
  readonly area: number;
  readonly perArea: number;
  /** The mean extent along x: area / height. */
  readonly width: number;
  readonly perWidth: number;
  /** The extent along y, which is also the length of the west face. */
  readonly height: number;
  readonly perHeight: number;
  readonly southLength: number;
  readonly perSouthLength: number;
  /** tan(latitude) / radius: how fast a parallel turns. Zero on a plane. */
  readonly curvature: number;
  readonly sinLatitude: number;
}

export interface Cell<S = Fields, A = Fields, P = Parameters> extends Sample<S, A>, Metric {
  /** The start and the length of the step being taken. */
  readonly time: number;
  readonly dt: number;
  at(di: number, dj: number): Cell<S, A, P>;
  /**
   * The same value as `stage(this, parameters, constant)`, but worked out once per cell however
   * many neighbours ask for it.
   */
  once<R>(stage: (cell: Cell<S, A, P>, parameters: P) => R): R;
  once<R, C>(stage: (cell: Cell<S, A, P>, parameters: P, constant: C) => R, constant: C): R;
}

export interface StepResult<S> {
  state: S;
  /** The largest wave speed over cell size, in 1/s: the Courant number is rate × dt. */
  rate: number;
  /** One amount for each of the solver's `tallies`. */
  tallies?: readonly number[];
}

export interface Solver<S = Fields, A = Fields, P = Parameters> {
  fields: readonly (keyof S & string)[];
  /** Fields that the problem supplies and no step changes. */
  auxiliary?: (parameters: P) => readonly (keyof A & string)[];
  /** Pairs of fields that are the x and y components of a vector. A wall reflects them. */
  vectors?: readonly (readonly [keyof S & string, keyof S & string])[];
  /** The fields that flux registers correct and the ledger follows. */
  conserved: readonly (keyof S & string)[];
  /** Amounts that `step` reports, summed over the run. */
  tallies?: readonly string[];
  /** Quantities whose largest value over time can be recorded in each cell. */
  peaks?: readonly string[];

  /** Advances one cell by `cell.dt`, reading at most two cells away. */
  step(cell: Cell<S, A, P>, parameters: P): StepResult<S>;
  /** How much of each conserved field (value × area) leaves through a side in this step. */
  outflow(cell: Cell<S, A, P>, parameters: P, side: Side): readonly number[];
  /** The step's `rate`, estimated from the cell alone. */
  rate(cell: Cell<S, A, P>, parameters: P): number;
  /** One of `TAG`. May read the cell's neighbours. */
  tag(cell: Cell<S, A, P>, parameters: P): number;
  /** The state at t = 0, for problems that bring no other. Ordinary code, not a kernel. */
  initial?(x: number, y: number, parameters: P): S;

  /**
   * Whether the cell is at rest. A patch is skipped while it and its neighbours are at rest and
   * their last step changed nothing.
   */
  resting?(cell: Cell<S, A, P>, parameters: P): boolean;
  /** The ledger's density of each conserved field; the field itself by default. */
  content?(cell: Sample<S, A>, parameters: P): readonly number[];
  /** The present value of each of `peaks`; -Infinity records nothing. */
  measure?(cell: Cell<S, A, P>, parameters: P): readonly number[];
  /** Adds a flux register's correction, a density per conserved field, and says what was added. */
  correct?(
    cell: Sample<S, A>,
    parameters: P,
    change: readonly number[],
  ): { state: S; applied: readonly number[] };
  /** A parent's state; for a `stencil`, it serves only to interpolate from. */
  coarsen?(aux: A, children: Four<Child<S, A>>, parameters: P, use: 'cell' | 'stencil'): S;
  /** The children's states; their `aux` and `area` are known. */
  refine?(
    parent: Parent<S, A>,
    children: Four<Child<S, A>>,
    parameters: P,
    use: 'cell' | 'ghost',
  ): Four<S>;
  /** Mends a state after regridding. Repeated on and beside fresh patches until nothing changes. */
  settle?(cell: Cell<S, A, P>, parameters: P, fresh: boolean): S;
}
