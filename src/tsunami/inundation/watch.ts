/** What an inundation grid needs to know before the run: where to watch, and how good its DEM is. */
import { boxContains, boxIntersection, grownBox, RADIANS, type Box } from '../../../amr/index.js';
import type { Dem } from '../../case/inputs.js';
import { centreOf, type Places } from '../../case/places.js';
import { copiesOf, pixelsCovering } from '../../grids/date-line.js';
import { boxesAround } from '../../grids/layered.js';
import type { MaximaPlan } from '../../model/settings.js';
import { showMetres } from '../../show.js';
import type { Bathymetry } from '../bathymetry/bathymetry.js';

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
  bathymetry: Bathymetry,
  places: Places,
): Box {
  const { geometry } = places;
  const box = geometry.boxOf(cells);
  const grown = (by: number): Box => {
    const [byX, byY] = [by * geometry.dx(oceanLevel), by * geometry.dy(oceanLevel)];
    // The globe's cells do not narrow towards the poles.
    const latitude = Math.min(Math.max(-box.y[0], box.y[1]) + byY, 90);
    const widened = Math.min(byX / Math.cos(RADIANS * latitude), 360);
    return grownBox(box, geometry.mapping ? widened : byX, byY);
  };
  let toWater = 0;
  while (!copiesOf(grown(toWater), geometry).some((all) => boxContains(all, geometry.domain))) {
    const { depth } = bathymetry.atStart(pixelsCovering(grown(toWater), oceanLevel, geometry));
    if (depth.some((h) => h > 0)) break;
    toWater = Math.max(1, 2 * toWater);
  }
  return grown(toWater + Math.max(FEWEST_WATCHED_CELLS, 0.75 * geometry.domain.patch));
}

/** The share of a box in which each DEM wins. */
export function demShares(dems: readonly Dem[], whole: Box): number[] {
  const area = ({ x, y }: Box): number => Math.max(x[1] - x[0], 0) * Math.max(y[1] - y[0], 0);
  let open = [whole];
  return dems.map(({ box }) => {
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
  dems: readonly Dem[],
  places: Places,
): string[] {
  const box = places.geometry.boxOf(cells);
  const cell = places.cellMetres(cells.level, centreOf(box).y);
  const { domain } = places.geometry;
  const pieces = copiesOf(box, places.geometry).map((copy) => boxIntersection(copy, domain));
  const width = ({ x }: Box): number => x[1] - x[0];
  const shares = pieces
    .map((piece) => demShares(dems, piece).map((share) => share * (width(piece) / width(box))))
    .reduce((sums, own) => sums.map((sum, k) => sum + own[k]));
  const coarse = dems.findIndex(
    ({ spacing }, k) => shares[k] > 0.05 && Number.isFinite(spacing) && spacing > TOO_FINE * cell,
  );
  if (coarse < 0) return [];
  const dem = dems[coarse];
  const spacing =
    dem.name === 'etopo5' ? `5 arcmin (${showMetres(dem.spacing)})` : showMetres(dem.spacing);
  return [
    `The ${spacing} relief of ${dem.name} is too coarse for a flood map on ${JSON.stringify(name)}, whose ` +
      `cells are ${showMetres(cell)}. It covers ${Math.round(100 * shares[coarse])} % of that grid: add a finer DEM there.`,
  ];
}
