/**
 * The solver interface: a system of equations as pure functions of a cell.
 *
 * Unless it is called ordinary code, each function here is read by the kernel compiler and turned
 * into vector code, so it should keep to the kernel subset (docs/kernels.md). A solver sees neither
 * trees nor threads. docs/solvers.md is the manual.
 */
import type {
  Axis,
  Cell,
  Child,
  Fields,
  Four,
  Parameters,
  Parent,
  Place,
  Point,
  Sample,
  Side,
} from './cell.js';

/**
 * What a cell asks of the mesh. A measure that shrinks with the cell size needs a band of `keep`,
 * or its patches would be split and merged in turn.
 */
export const TAG = { coarsen: 0, keep: 1, refine: 2 } as const;

export const DOMAIN_KINDS = ['plane', 'lon-lat', 'disk', 'globe'] as const;
export type DomainKind = (typeof DOMAIN_KINDS)[number];

type Name<T> = keyof T & string;

export interface StepResult<S> {
  state: S;
  /** The largest wave speed over cell size, in 1/s: the Courant number is rate × dt. */
  rate?: number;
  /** One amount for each of the solver's `tallies`. */
  tallies?: readonly number[];
}

/** One pass over every patch of a level. Ghost cells are filled before each. */
export interface Stage<S = Fields, A = Fields, P = Parameters> {
  /** The cell's state after the stage, reading at most two cells away. */
  step(cell: Cell<S, A, P>, parameters: P): StepResult<S>;
  /**
   * This stage's share of what leaves through a side in the whole step, for each conserved field
   * (value × area). What a stage with no `outflow` does to them is booked as a source.
   */
  outflow?(cell: Cell<S, A, P>, parameters: P, side: Side): readonly number[];
  /** The share of the step that has passed, for `cell.time` and boundaries; 0 by default. */
  at?: number;
  /** Leaves the stage out, unless it holds. Only booleans and strings may decide. */
  when?(parameters: P): boolean;
  /** It is known to be outside the kernel subset, so no warning is due. */
  asWritten?: boolean;
}

/** A cell as a source term sees it. */
export interface SourceCell<S = Fields, A = Fields> extends Sample<S, A> {
  readonly x: number;
  readonly y: number;
  readonly time: number;
}

/** A term that acts within each cell. It gives `rate` or `advance`. */
export interface Source<S = Fields, A = Fields, P = Parameters> {
  /** The time derivative of some fields, which is integrated by the midpoint rule. */
  rate?(cell: SourceCell<S, A>, parameters: P): Partial<S>;
  /** Some fields after `dt`. */
  advance?(cell: SourceCell<S, A>, parameters: P, dt: number): Partial<S>;
  /** Strang's, the default, is second order, and acts twice a step. */
  splitting?: 'godunov' | 'strang';
  asWritten?: boolean;
}

/**
 * A scalar equation over the whole mesh, solved by multigrid. For each cell:
 *
 *   own × x - Σ over its faces of the outward (conductance × Δx + drive) = right
 */
export interface Elliptic<S = Fields, A = Fields, P = Parameters> {
  name: string;
  /**
   * `beforeStep`: on each level before each of its steps, together with all finer levels.
   * `afterStep`: on all levels, after each step of the coarsest, whose length is then `cell.dt`.
   */
  timing: 'beforeStep' | 'afterStep';
  /** The field that holds the first guess, and the values on coarser levels that are left out. */
  unknown: Name<S>;
  /** For the face before a cell, with its length included. `drive` is positive along the axis. */
  face(cell: Cell<S, A, P>, parameters: P, axis: Axis): { conductance: number; drive?: number };
  /** With its area included. With `own` 0 the cell keeps its guess. Errors count in units of `scale`. */
  cell(cell: Cell<S, A, P>, parameters: P): { own: number; right: number; scale?: number };
  /** The new state. The solution can be read up to two cells away along either axis. */
  finish(cell: Cell<S, A, P>, parameters: P, solution: (di: number, dj: number) => number): S;
  /** The largest error, as a share of the largest value. Ordinary code. */
  tolerance(parameters: P): number;
  /** Ends in flux form, so that Σ own × x is Σ right to rounding. Neighbours' solutions then lag. */
  isConservative?: boolean;
  /** The unknown is 0 beyond any side but a wall. By default it follows the field's own ghosts. */
  vanishesAtOpenSides?: boolean;
  /** `chebyshev` by default. */
  smoother?: 'chebyshev' | 'red-black';
  /** Passes of the smoother on each level of a cycle; 4 by default. */
  sweeps?: number;
  when?(parameters: P): boolean;
}

/** A ghost cell beyond a `custom` side. */
export interface Ghost<S = Fields, A = Fields> extends Place {
  side: Side;
  time: number;
  /** The side's outward unit normal. */
  normal: Point;
  /** The last cell inside, and the one that a mirror would show here. */
  nearest: S;
  mirrored: S;
  aux: A;
}

/** Fields that have one value over the whole mesh, such as the position of a piston. */
export interface Uniform<S = Fields, A = Fields, P = Parameters> {
  /** The points whose cells `update` is shown, or the cells `di` and `dj` from those. Ordinary code. */
  probes(parameters: P): readonly { x: number; y: number; di?: number; dj?: number }[];
  /** The values would go stale within a coarse step, so all levels take the same steps. */
  everyStep?: boolean;
  /** New values for every cell, before each step of the coarsest level. Ordinary code. */
  update(cells: readonly Sample<S, A>[], parameters: P, time: number): Partial<S>;
}

/** All of a solver but its scheme. */
export interface Description<S = Fields, A = Fields, P = Parameters> {
  fields: readonly Name<S>[];
  /** The fields that flux registers correct and the ledger follows. */
  conserved?: readonly Name<S>[];
  /** The fields that are the x, y and perhaps z components of a vector. A wall reflects them. */
  vectors?: readonly (readonly Name<S>[])[];
  /** Fields added to a model's own that only the scheme needs. Gauges and frames leave them out. */
  internal?: readonly Name<S>[];
  /** The defaults, which `physics.parameters` may change. */
  parameters?: P;
  /** The values that each parameter of text may take. */
  choices?: Partial<Record<Name<P>, readonly string[]>>;
  /** Says what is wrong with the parameters, if anything is. Ordinary code. */
  objection?(parameters: P): string | undefined;
  /** All by default. */
  domains?: readonly DomainKind[];
  /** Names a model that supplies parameters, and perhaps data, from the keys of the case. */
  model?: string;
  /** For a dispersive scheme: the depth above which it disperses waves. Ordinary code. */
  dispersiveDepth?(parameters: P): number;

  /** Fields that no step changes. */
  auxiliary?: (parameters: P) => readonly Name<A>[];
  /** Their values. Ordinary code. */
  auxiliaryAt?(place: Place, parameters: P): A;
  /** Those that belong to a face or a corner. A boundary does not mirror them. */
  staggered?: readonly Name<A>[];
  /** The auxiliary field that weights each cell's area, in conservation and between levels. */
  capacity?: Name<A>;
  /** The state at t = 0; fields left out are 0. Ordinary code. */
  initial?(place: Place, parameters: P, aux: A): Partial<S>;
  /** The state beyond a `custom` side. Ordinary code. */
  boundary?(ghost: Ghost<S, A>, parameters: P): S;
  source?: Source<S, A, P>;
  elliptic?: readonly Elliptic<S, A, P>[];
  uniform?: Uniform<S, A, P>;
  /** One of `TAG`; by default, from the jumps of the first field. May read the cell's neighbours. */
  tag?(cell: Cell<S, A, P>, parameters: P): number;
  /** A parent's state; for a `stencil`, it serves only to interpolate from. */
  coarsen?(aux: A, children: Four<Child<S, A>>, parameters: P, use: 'cell' | 'stencil'): S;
  /** The children's states; their `aux` and `area` are known. */
  refine?(
    parent: Parent<S, A>,
    children: Four<Child<S, A>>,
    parameters: P,
    use: 'cell' | 'ghost',
  ): Four<S>;
  /**
   * Whether the cell is at rest, with no flux. A patch is skipped while it and its neighbours are at
   * rest and their last step changed nothing, unless a stage, source or elliptic part reads the time.
   */
  resting?(cell: Sample<S, A>, parameters: P): boolean;
}

/** It gives `step` and `outflow`, or `stages`. */
export interface Solver<S = Fields, A = Fields, P = Parameters>
  extends Description<S, A, P>, Partial<Pick<Stage<S, A, P>, 'step' | 'outflow'>> {
  stages?: readonly Stage<S, A, P>[];
  /** The step's `rate`, estimated from the cell alone. */
  rate(cell: Cell<S, A, P>, parameters: P): number;
  /** Amounts that `step` reports, summed over the run. */
  tallies?: readonly string[];
  /** The tallies that are amounts which `step` made of a conserved field, each with that field. */
  sourceTallies?: Readonly<Record<string, Name<S>>>;
  /** Quantities whose largest value over time can be recorded in each cell; by default, the fields. */
  peaks?: readonly string[];
  /** The present value of each of `peaks`; -Infinity records nothing. */
  measure?(cell: Cell<S, A, P>, parameters: P): readonly number[];
  /** The ledger's density of each conserved field; the field itself by default. */
  content?(cell: Sample<S, A>, parameters: P): readonly number[];
  /** Adds a flux register's correction, a density per conserved field, and says what was added. */
  correct?(
    cell: Sample<S, A>,
    parameters: P,
    change: readonly number[],
  ): { state: S; applied: readonly number[] };
  /** Mends a state after regridding. Repeated on and beside fresh patches until nothing changes. */
  settle?(cell: Cell<S, A, P>, parameters: P, fresh: boolean): S;
  /**
   * Makes the scheme again from the solver as it was finally exported, so that a part replaced in a
   * spread takes effect. It is called once, on loading.
   */
  rebuild?(final: Solver<S, A, P>): Solver<S, A, P>;
}
