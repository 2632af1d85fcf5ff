/** What a case settles whatever its model: the part of a plan that a model is shown. */
import type {
  Box,
  CellRange,
  Domain,
  Geometry,
  LevelRules,
  Mesh,
  Parameters,
  Region,
} from '../../amr/index.js';
import { copiesOf } from '../grids/date-line.js';
import type { Series } from '../grids/grid.js';

export interface GaugePlan {
  name: string;
  x: number;
  y: number;
  observed?: Series;
}

export interface MaximaPlan {
  name: string;
  /** Its pixels. */
  cells: CellRange;
}

export interface Settings {
  /** See `EDITION`. */
  edition: number;
  domain: Domain;
  end: number;
  parameters: Parameters;
  levels: LevelRules;
  gauges: GaugePlan[];
  maxima: MaximaPlan[];
  /** Whether gauges and maxima are also written as GeoClaw's text. */
  geoclawText: boolean;
}

/** An area that is refined as far as is allowed from `from` until `until`, such as a source. */
export interface Mark {
  boxes: Box[];
  from: number;
  until: number;
}

/** A mark that ends at t = 0 holds for the first mesh alone. */
export function markedBoxes(marks: readonly Mark[], { time, patchCount }: Mesh): Box[] {
  return marks.flatMap(({ boxes, from, until }) =>
    from <= time && (time < until || patchCount === 0) ? boxes : [],
  );
}

/** Whether a maxima grid is finer than the rest of the mesh may be. */
export const isFinerThanMesh = ({ cells }: MaximaPlan, levels: LevelRules): boolean =>
  cells.level > levels.maxLevel;

/** The rules once the mesh has been refined to every maxima grid that is finer than it. */
export function withFineGrids(
  { levels, maxima }: Pick<Settings, 'levels' | 'maxima'>,
  geometry: Geometry,
): LevelRules {
  const fine = maxima.filter((grid) => isFinerThanMesh(grid, levels));
  return {
    ...levels,
    regions: [...levels.regions, ...fine.flatMap((grid) => regionsOver(grid, geometry))],
  };
}

/** The regions that hold the mesh at a grid's own level, over all of the grid. */
export function regionsOver({ cells }: MaximaPlan, geometry: Geometry): Region[] {
  const levels = { minLevel: cells.level, maxLevel: cells.level };
  return copiesOf(geometry.boxOf(cells), geometry).map((box) => ({
    ...box,
    ...levels,
    from: 0,
    until: Infinity,
    raisesOnly: true,
  }));
}
