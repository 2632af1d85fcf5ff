/** What gauges, frames and the report show of a cell. */
import type { Patch } from '../../amr/index.js';
import type { VariableDescription } from '../formats/writers/raster.js';
import type { Position } from '../grids/grid.js';

/** A cell's fields and then its auxiliary fields, in the solver's order. A frame keeps one auxiliary field. */
export type Stored = Float64Array;

export interface GaugeRow {
  time: number;
  level: number;
  stored: Stored;
}

export interface Variable extends VariableDescription {
  value(stored: Stored, place: Position): number;
  isLeftOutOfGauges?: boolean;
  /** It is a field that a solver adds to its model's own. */
  isAdded?: boolean;
}

export interface Variables {
  /** The first is the one that the summary and the report follow. */
  list: Variable[];
  /** Whether any value depends on `place`, which is otherwise not worked out. */
  needsPlace?: boolean;
  /** A masked cell has no value of the first variable, and is never averaged with an unmasked one. */
  isMasked(stored: Stored): boolean;
  isMaskedIn(patch: Patch, cell: number): boolean;
  /** Whether a gauge's cell is too coarse to show the gauge's place, so that it has no values yet. */
  isUnresolved?(gauge: number, row: GaugeRow): boolean;
  /** How far, from 0 to 1, a gauge may interpolate between unmasked cells. The rest is its own cell's value. */
  interpolatedShare?(patch: Patch, cells: number[]): number;
  /** For a model of waves: whether one has reached an unmasked gauge, or cell of the report's map. */
  arrival?: { atGauge(stored: Stored): boolean; inCell(patch: Patch, cell: number): boolean };
  /** The numbers of a row in Clawpack's text files, and a gauge file's names for them. */
  clawpack: {
    columns: string;
    gauge(stored: Stored): number[];
    frame(stored: Stored): number[];
  };
}

export const storedVariable = (name: string, index: number): Variable => ({
  name,
  units: '1',
  longName: name,
  value: (stored) => stored[index],
});
