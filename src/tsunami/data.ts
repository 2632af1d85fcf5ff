/** What the tsunami model has read and worked out before a run. */
import type { Box, CellRange } from '../../amr/index.js';
import type { WaterParameters } from '../../solvers/shallow-water/water.js';
import type { Dem } from '../case/inputs.js';
import type { Deformation, Series } from '../grids/grid.js';
import type { LayeredGrid } from '../grids/layered.js';
import type { CaseData, ModelRun } from '../model/model.js';
import type { SeaMap } from './bathymetry/sea.js';
import type { JoinedArea } from './bathymetry/join-into.js';
import type { GaugeSite } from './gauge-sites.js';
import type { Beyond } from './sides/beyond.js';

export type Roughness = NonNullable<CaseData['manning']>;

export interface IncomingWave extends Series {
  /** The series is the whole surface at the boundary, reflections included. */
  isTotal: boolean;
}

/** What the case's files hold. */
export interface TsunamiInputs {
  parameters: WaterParameters;
  /** The one that wins first. */
  dems: Dem[];
  joins: JoinedArea[];
  sea: SeaMap;
  /** Whether coarse cells keep the land between the sea and a vast basin. */
  keepsIsthmuses: boolean;
  roughness?: Roughness;
  sources: Deformation[];
  magnitude?: number;
  /** By side. */
  waves: (IncomingWave | undefined)[];
  initial: Record<string, LayeredGrid>;
  /** `initial.surface` with its gaps. Where it has a value, it overrides the sea map. */
  givenSurface?: Dem;
}

/** Seconds from each of some cells to the nearest gauge or maxima grid, at the fastest. */
export interface TravelTimes {
  cells: CellRange;
  seconds: Float32Array;
}

export interface TsunamiData extends TsunamiInputs {
  /** By gauge. */
  sites: GaugeSite[];
  /** For each maxima grid that is finer than the mesh: a wave in this box refines the mesh to it. */
  watched: (Box | undefined)[];
  travelTimes?: TravelTimes;
  /** By side. */
  beyond: (Beyond | undefined)[];
}

export type TsunamiRun = ModelRun<TsunamiData>;
