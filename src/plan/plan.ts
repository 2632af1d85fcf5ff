/**
 * A case with every file read and every unit, sign and longitude convention settled. It is plain
 * data, and its grids lie in shared memory, so all threads can have it.
 */
import type { CellRange, Geometry, Layout, Solver } from '../../amr/index.js';
import type { InputFile } from '../case/inputs.js';
import type { Model, ModelRun } from '../model/model.js';

export type FrameFormat = 'netcdf' | 'vtk' | 'geoclaw';

export interface FramesPlan {
  every: number;
  formats: FrameFormat[];
  /** The pixels of the fixed grid. */
  cells: CellRange;
}

/** Seconds between checkpoints, simulated and on the wall clock; either may be Infinity. */
export interface CheckpointPlan {
  every: number;
  wallTime: number;
  isAskedFor: boolean;
}

export interface Plan extends ModelRun<unknown> {
  name: string;
  cfl: number;
  subcycling: boolean;
  /** See `FoundSolver`. */
  solverUrl: string;
  moduleUrl?: string;
  solverIdentity: string | string[];
  /** The cells that a front may cross between regrids. */
  bufferCells: number;
  /** With either, what is refined depends on the end and on the gauges. */
  onlyReachable: boolean;
  adjoint: boolean;
  frames?: FramesPlan;
  checkpoint: CheckpointPlan;
  inputFiles: InputFile[];
  warnings: string[];
}

/** A plan, with what the caller's thread has made of it. */
export interface Prepared {
  plan: Plan;
  geometry: Geometry;
  layout: Layout;
  solver: Solver;
  model: Model;
}
