/** What an inundation grid needs to know before the run: where to watch, and how good its DEM is. */
import { boxContains, boxIntersection, grownBox, type Box } from '../../amr/geometry.js';
import type { Ground } from '../model/ground.js';
import { boxesAround } from '../surface/surface.js';
import { centreOf, showMetres, type Places } from './places.js';
import type { Dem, MaximaPlan } from './plan.js';

/** In cells of the ocean's level. No front crosses this many between two regrids. */
const FEWEST_WATCHED_CELLS = 20;
/** A grid this many times finer than its DEM shows detail that the DEM does not hold. */
const TOO_FINE = 4;

/**
 * A harbour is often dry land on the ocean's level, so the watch is kept from the nearest wet
 * cells outwards.
 */
export function watchedBox(
  { cells }: MaximaPlan,
  oceanLevel: number,
  ground: Ground,
  places: Places,
): Box {
  const { geometry } = places;
  const grown = (by: number): Box =>
    grownBox(geometry.boxOf(cells), by * geometry.dx(oceanLevel), by * geometry.dy(oceanLevel));
  let toWater = 0;
  while (!boxContains(grown(toWater), geometry.domain)) {
    const { depth } = ground.atStart(geometry.cellsCovering(grown(toWater), oceanLevel));
    if (depth.some((h) => h > 0)) break;
    toWater = Math.max(1, 2 * toWater);
  }
  return grown(toWater + Math.max(FEWEST_WATCHED_CELLS, 0.75 * geometry.domain.patch));
}

/** The share of a box in which each DEM wins. */
export function demShares(relief: readonly Dem[], whole: Box): number[] {
  const area = ({ x, y }: Box): number => Math.max(x[1] - x[0], 0) * Math.max(y[1] - y[0], 0);
  let open = [whole];
  return relief.map(({ box }) => {
    let won = 0;
    open = open.flatMap((piece) => {
      const part = boxIntersection(piece, box);
      won += area(part);
      return area(part) > 0 ? boxesAround(piece, part) : [piece];
    });
    return won / area(whole);
  });
}

export function coarseDemWarning(
  { name, cells }: MaximaPlan,
  relief: readonly Dem[],
  places: Places,
): string[] {
  const box = places.geometry.boxOf(cells);
  const cell = places.cellMetres(cells.level, centreOf(box).y);
  const shares = demShares(relief, box);
  const coarse = relief.findIndex(
    ({ spacing }, k) => shares[k] > 0.05 && Number.isFinite(spacing) && spacing > TOO_FINE * cell,
  );
  if (coarse < 0) return [];
  const dem = relief[coarse];
  const spacing =
    dem.name === 'etopo5' ? `5 arcmin (${showMetres(dem.spacing)})` : showMetres(dem.spacing);
  return [
    `The ${spacing} relief of ${dem.name} is too coarse for a flood map on ${JSON.stringify(name)}, whose ` +
      `cells are ${showMetres(cell)}. It covers ${Math.round(100 * shares[coarse])} % of that grid: add a finer DEM there.`,
  ];
}
