import type { Position } from '../../grids/grid.js';
import { valueAt } from '../../grids/layered.js';
import type { TsunamiInputs } from '../data.js';

/** Whether `initial.surface` says where the water is at a place. */
export const isSurfaceGiven = ({ givenSurface }: TsunamiInputs, { x, y }: Position): boolean =>
  givenSurface !== undefined && !Number.isNaN(valueAt([givenSurface], x, y));
