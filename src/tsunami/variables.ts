/** What gauges and frames show of the water. */
import { rangeOf, type Domain, type Patch, type Solver } from '../../amr/index.js';
import type { WaterParameters } from '../../solvers/shallow-water/water.js';
import type { Position } from '../grids/grid.js';
import { storedVariable, type Stored, type Variable, type Variables } from '../model/variables.js';
import { BED, depthIn, STILL, waterFieldsOn } from './fields.js';
import { mayRefine, type GaugeSite } from './gauge-sites.js';

/** Water is a film if it is thinner than this share of the deepest beside it, and than the surface's steps. */
const FILM_SHARE = 0.05;

/** A film that drains off a quay is no part of the harbour's surface below it, so it fades out as it thins. */
function interpolatedShare(patch: Patch, cells: number[], dryDepth: number): number {
  const [lowest, highest] = rangeOf(cells.map((cell) => patch.words[patch.state + cell]));
  const [thinnest, deepest] = rangeOf(cells.map((cell) => depthIn(patch, cell)));
  return Math.min((thinnest - dryDepth) / Math.min(FILM_SHARE * deepest, highest - lowest), 1);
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
    interpolatedShare: (patch, cells) => interpolatedShare(patch, cells, dryDepth),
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
