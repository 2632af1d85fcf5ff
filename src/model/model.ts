/**
 * A model is all that differs between one kind of problem and another, outside the solver: which
 * keys of the case it reads, the data on the mesh, and what the results mean. A solver names its
 * model, and one that names none has the plain model.
 */
import type { Command } from 'commander';
import type {
  Box,
  Callback,
  Domain,
  DomainKind,
  Geometry,
  Layout,
  LevelRules,
  Parameters,
  Patch,
  Problem,
  Solver,
} from '../../amr/index.js';
import type { Dem, Inputs } from '../case/inputs.js';
import type { Case, CheckedCase } from '../case/schema.js';
import type { Deformation, Series } from '../grids/grid.js';
import type { Layer, LayeredGrid } from '../grids/layered.js';
import type { Comparison } from './comparison.js';
import type { ModelKey } from './keys.js';
import type { MaximaGrid, Presentation } from './presentation.js';
import type { Mark, Settings } from './settings.js';
import type { Variables } from './variables.js';

export interface Configuration {
  checked: CheckedCase;
  domain: Domain;
  solver: Solver;
  isBuiltIn: boolean;
  warn(warning: string): void;
}

/** What a model finds wrong with one part of a solver. */
export interface Objection {
  part: keyof Solver;
  problem: string;
  remedy?: string;
}

/** An area whose data needs a finer level than the default limit. */
export interface FinerArea {
  box: Box;
  level: number;
}

interface Planned<Data> {
  data: Data;
  marks?: Mark[];
}

/** A model's files, read before the levels of the mesh are settled. */
export interface Reading<Data> {
  /** In metres, of its coarsest grid. By default the mesh is refined to match it. */
  spacing?: number;
  /** Asked only if the case sets no limit of its own. */
  finerAreas?(levels: LevelRules): FinerArea[];
  plan(settings: Settings): Planned<Data> | Promise<Planned<Data>>;
}

/** A model's run, as any thread sees it. `Data` is plain, with its arrays in shared memory. */
export interface ModelRun<Data> extends Settings {
  data: Data;
  marks: Mark[];
}

/** The part of a model that each thread builds for itself, from the plan. */
export interface Physics {
  problem: Problem;
  variables: Variables;
  callbacks: Callback[];
  /** Hands the peaks of a patch's cell to a pixel of a maxima grid that overlaps it. */
  offerPeaks(grid: MaximaGrid, pixel: number, patch: Patch, cell: number): void;
}

/** The data that a model read, by the keys of the case, for a checkpoint's identity. */
export interface CaseData {
  initial: Record<string, LayeredGrid>;
  /** `initial.surface` as given, with its gaps. */
  givenSurface?: Dem;
  topography?: readonly Layer[];
  source?: readonly Deformation[];
  manning?: { bands: { below: number; n: number }[] } | { field: LayeredGrid };
  /** By side. */
  waves?: readonly ((Series & { isTotal: boolean }) | undefined)[];
}

export interface Model<Data = unknown> {
  /** The keys that it reads, of those that only some models do. Any other of those is refused. */
  keys: readonly ModelKey[];
  /** The parameters that the case gives a solver. It refuses a case that it cannot run. */
  parameters(configuration: Configuration): Parameters;
  /** Checks a user's solver, once its parameters are known. */
  objection(solver: Solver, parameters: Parameters, domain: Domain): Objection | undefined;
  /** What it adds to the small case in which `checkSolver` tries a solver. */
  trialCase?(kind: DomainKind): Partial<Case>;
  read(
    checked: CheckedCase,
    inputs: Inputs,
    solver: Solver,
    parameters: Parameters,
  ): Promise<Reading<Data>>;
  caseData(data: Data): CaseData;
  setup(run: ModelRun<Data>, geometry: Geometry, solver: Solver): Physics;
  /** For the caller's thread alone. */
  present(run: ModelRun<Data>, geometry: Geometry, layout: Layout): Promise<Presentation>;
  /** What runs at different resolutions are compared by, if not as for the plain model. */
  comparison?: Comparison;
  addCommands?(program: Command): Promise<void>;
}

/** Where `checkSolver` tries a solver, if no case is given. */
export const TRIAL_DOMAINS: Record<DomainKind, Case['domain']> = {
  plane: { x: [0, 1], y: [0, 1] },
  'lon-lat': { lon: [0, 10], lat: [30, 40] },
  disk: { shape: 'disk', radius: 1 },
  globe: { shape: 'globe' },
};

/** By the name that a solver gives as its `model`. Each is loaded only if it is used. */
export type ModelTable = Readonly<Record<string, () => Promise<{ default: Model }>>>;
