/** What gauges and frames show of the water. */
import type { Domain, Patch, Solver } from '../../amr/index.js';
import type { WaterParameters } from '../../solvers/shallow-water/water.js';
import type { Position } from '../grids/grid.js';
import { storedVariable, type Stored, type Variable, type Variables } from '../model/variables.js';
import { BED, depthIn, STILL, waterFieldsOn } from './fields.js';
import { mayRefine, type GaugeSite } from './gauge-sites.js';

/**
 * Whether wet cells hold one body of water: each surface is above every bed, or they are a sheet of
 * like depth on a slope. A film that drains off a quay is no part of the harbour's surface below it.
 */
function areJoinedIn(patch: Patch, cells: number[]): boolean {
  const { words, state, aux, plane } = patch;
  const lowestSurface = Math.min(...cells.map((cell) => words[state + cell]));
  if (cells.every((cell) => words[aux + BED * plane + cell] < lowestSurface)) return true;
  const depths = cells.map((cell) => depthIn(patch, cell));
  return Math.max(...depths) <= 2 * Math.min(...depths);
}

export function waterVariables(
  { dryDepth, arrivalHeight }: WaterParameters,
  domain: Domain,
  solver: Solver,
  sites: GaugeSite[] = [],
): Variables {
  const { names, towards } = waterFieldsOn(domain);
  const [bed, still] = [solver.fields.length + BED, solver.fields.length + STILL];
  const isDry = (stored: Stored): boolean => stored[0] - stored[bed] <= dryDepth;
  const depth = (stored: Stored): number => (isDry(stored) ? 0 : stored[0] - stored[bed]);
  const velocity =
    (direction: number) =>
    (stored: Stored, place: Position): number =>
      isDry(stored) ? 0 : towards(direction, stored, place) / depth(stored);
  const own: Variable[] = [
    {
      name: 'eta',
      units: 'm',
      longName: 'water surface, on the datum of the DEM',
      value: (stored) => (isDry(stored) ? NaN : stored[0]),
    },
    { name: 'depth', units: 'm', longName: 'water depth', value: depth },
    {
      name: 'u',
      units: 'm s-1',
      longName: 'depth-averaged velocity along x, or eastward',
      value: velocity(0),
    },
    {
      name: 'v',
      units: 'm s-1',
      longName: 'depth-averaged velocity along y, or northward',
      value: velocity(1),
    },
    {
      name: 'bed',
      units: 'm',
      longName: 'elevation of the ground',
      value: (stored) => stored[bed],
    },
  ];
  const added = solver.fields
    .map(storedVariable)
    .slice(names.length)
    .filter(({ name }) => !solver.internal?.includes(name))
    .map((field) => ({
      ...field,
      name: own.some(({ name }) => name === field.name) ? `${field.name}_field` : field.name,
      isAdded: true,
    }));
  return {
    list: [...own, ...added],
    needsPlace: domain.shape === 'globe',
    isMasked: isDry,
    isMaskedIn: (patch, cell) => depthIn(patch, cell) <= dryDepth,
    isUnresolved(gauge, { time, level, stored }) {
      const site = sites[gauge];
      const isSea = stored[still] - stored[bed] > dryDepth;
      if (site.kind === 'sea') return !isSea && isDry(stored);
      return site.kind === 'land' && isSea && mayRefine(site, level, time);
    },
    areJoinedIn,
    arrival: {
      atGauge: (stored) =>
        stored[still] - stored[bed] <= dryDepth ||
        Math.abs(stored[0] - stored[still]) > arrivalHeight,
      inCell: ({ words, state, aux, plane }, cell) =>
        Math.abs(words[state + cell] - words[aux + STILL * plane + cell]) > arrivalHeight,
    },
    // These formats hold rectangles only, where fields 1 and 2 are hu and hv.
    clawpack: {
      columns: 'q[ 1 2 3], eta',
      gauge(stored) {
        const h = depth(stored);
        return h > 0
          ? [h, h * (stored[1] / h), h * (stored[2] / h), stored[0]]
          : [0, 0, 0, stored[bed]];
      },
      frame: (stored) => [stored[0] - stored[bed], stored[1], stored[2], stored[0]],
    },
  };
}
