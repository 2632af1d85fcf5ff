/** How a model's results reach the user: in `check`, the summary, the maxima files and the report. */
import type { CellRange } from '../../amr/index.js';
import { fileNameOf } from '../formats/file-names.js';
import type { Contents, JoinSheet, SourceSheet, Terrain } from '../formats/report.js';
import type { VariableDescription } from '../formats/writers/raster.js';
import type { Sampling, Size } from '../grids/sampling.js';
import type { GaugePlan, MaximaPlan } from './settings.js';

/** A maxima grid while it is recorded. Its arrays are shared, and run row by row from the south. */
export interface MaximaGrid extends MaximaPlan {
  /** The largest value so far of each recorded peak; -Infinity where there is none. */
  peaks: Float32Array[];
  /** What the model knew of each pixel before the run. */
  known: Record<string, Float32Array>;
}

export interface MaximaSummary {
  /** In m², of the land that was dry at the start. */
  floodedArea: number;
  /** The highest surface over that land; null if none was flooded. */
  maxRunup: number | null;
  /** For equations without water, the largest value of each variable. */
  largest?: Record<string, number | null>;
  level: number;
  /** When the mesh stepped down to the grid; null if it did not need to, or no wave came. */
  refinedAt: number | null;
}

export interface SourceSummary {
  mw?: number;
  maxUplift: number;
  minUplift: number;
}

/** A text file, by its path within the output folder. */
export interface TextFile {
  file: string;
  pieces: Iterable<string>;
}

export interface FinishedMaxima {
  /** By grid: one array for each of the variables, and the summary. */
  grids: { values: Float32Array[]; summary: Omit<MaximaSummary, 'level' | 'refinedAt'> }[];
  files: TextFile[];
  warnings?: string[];
  /** The report's maps of the first `count` grids, each of at most `pixels`. */
  sheets(count: number, pixels: number): Pick<Contents, 'grids' | 'peaks'>;
}

export interface MaximaOutput {
  /** How many of the solver's peaks are recorded. */
  peaks: number;
  known(cells: CellRange): MaximaGrid['known'];
  variables: VariableDescription[];
  /** The paths of the text files that `finish` may give. */
  files: string[];
  /** It may work in place, so it is called once. */
  finish(grids: MaximaGrid[]): FinishedMaxima;
}

/** Lines for `forestwave check`. */
export interface ModelDescription {
  equations: string[];
  sections?: Record<string, string[]>;
  /** What to call a side, where the model has more to say than its kind. */
  side?(side: number): string | undefined;
  /** What to add to a gauge's line and to a grid's. */
  gauge?(gauge: GaugePlan): string;
  grid?(grid: MaximaPlan): string;
}

/** What the report draws of a model with water. */
export interface WaterMaps {
  water: NonNullable<Contents['water']>;
  /** Of some pixels of the whole domain, whose level may be negative. */
  terrain(raster: { level: number } & Size, sampling: Sampling): Terrain;
  joins(): JoinSheet[] | undefined;
  source(finestLevel: number): SourceSheet | undefined;
}

export interface Presentation {
  describe(): ModelDescription;
  summarise(tallies: Record<string, number>): { source: SourceSummary; speedsCapped: number };
  maxima: MaximaOutput;
  maps?: WaterMaps;
  /** At the end, given whether each gauge ever had values. */
  gaugeWarnings?(isResolved: boolean[]): string[];
}

export const maximaStem = (name: string): string => `maxima/${fileNameOf(name)}`;
