/** Warns of a flood that the grid, its DEM or the end of the run has cut short. */
import { rangeOf, type Geometry } from '../../../amr/index.js';
import type { Dem } from '../../case/inputs.js';
import type { Position } from '../../grids/grid.js';
import { holds } from '../../grids/layered.js';
import { latticeOf } from '../../grids/pixels.js';
import type { MaximaGrid } from '../../model/presentation.js';
import { showPoint } from '../../show.js';
import { COARSER } from '../bathymetry/join-into.js';
import type { TsunamiRun } from '../data.js';
import { isOpenSide } from '../sides/open.js';
import type { MaximaValues } from './maxima.js';

/** Where a coast crosses an edge, the beach is always wet this many pixels inland. */
const FRINGE_PIXELS = 2;
/** Land is still flooding if this share of it first got wet in the last part of the flood's time. */
const NOTABLE_SHARE = 0.01;
const LAST_OF_RUN = 0.05;
const LAST_OF_FLOOD = 0.1;

function stillFlooding(arrivals: number[], end: number): boolean {
  const since = end - Math.min(LAST_OF_RUN * end, LAST_OF_FLOOD * (end - rangeOf(arrivals)[0]));
  return arrivals.filter((time) => time >= since).length > NOTABLE_SHARE * arrivals.length;
}

export function cutShortWarnings(
  { name, cells, known }: MaximaGrid,
  values: MaximaValues,
  { data, end, domain }: TsunamiRun,
  geometry: Geometry,
): string[] {
  const { columns, rows, x0, y0, dx, dy } = latticeOf(cells, geometry);
  const flooded: number[] = [];
  values.max_eta.forEach(
    (eta, k) => known.depthInitial[k] === 0 && !Number.isNaN(eta) && flooded.push(k),
  );
  if (flooded.length === 0) return [];
  const highest = flooded.reduce((a, b) => (values.max_eta[b] > values.max_eta[a] ? b : a));
  const placeOf = (k: number): Position => ({
    x: x0 + (k % columns) * dx,
    y: y0 + Math.floor(k / columns) * dy,
  });
  const isInland = (k: number): boolean => {
    const [i, j] = [k % columns, Math.floor(k / columns)];
    for (let b = Math.max(j - FRINGE_PIXELS, 0); b <= Math.min(j + FRINGE_PIXELS, rows - 1); b++)
      for (
        let a = Math.max(i - FRINGE_PIXELS, 0);
        a <= Math.min(i + FRINGE_PIXELS, columns - 1);
        a++
      )
        if (known.depthInitial[b * columns + a] > 0) return false;
    return true;
  };
  /** The pixels to the west, east, south and north. */
  const besides = (k: number): Position[] => {
    const { x, y } = placeOf(k);
    return [
      { x: x - dx, y },
      { x: x + dx, y },
      { x, y: y - dy },
      { x, y: y + dy },
    ];
  };
  const box = geometry.boxOf(cells);
  const isAtGridEdge = (k: number): boolean =>
    besides(k).some(
      ({ x, y }, side) => !holds(box, x, y) && (holds(domain, x, y) || isOpenSide(domain, side)),
    );
  const given = data.dems.filter((dem) => !dem.isDerived);
  const demAt = ({ x, y }: Position): Dem | undefined =>
    holds(domain, x, y) ? given.find((dem) => holds(dem.box, x, y)) : undefined;
  const isAtEdgeOf =
    (dem: Dem) =>
    (k: number): boolean =>
      demAt(placeOf(k)) === dem &&
      besides(k).some((place) => (demAt(place)?.spacing ?? 0) > COARSER * dem.spacing);
  const grid = JSON.stringify(name);
  const touching = (isAtEdge: (k: number) => boolean, what: string, remedy: string): string[] => {
    const isRunup =
      isAtEdge(highest) &&
      flooded.every((k) => isAtEdge(k) || values.max_eta[k] < values.max_eta[highest]);
    const pixel = isRunup ? highest : flooded.find((k) => isAtEdge(k) && isInland(k));
    if (pixel === undefined) return [];
    const which = isRunup ? 'highest run-up' : 'flood';
    return [
      `The ${which} of ${grid} touches the edge of ${what}, near ${showPoint(placeOf(pixel))}, so it may go further. ${remedy}`,
    ];
  };
  const arrivals = flooded.map((k) => values.arrival_time[k]).filter((time) => time >= 0);
  return [
    ...touching(isAtGridEdge, 'the grid', 'Widen it.'),
    ...given.flatMap((dem) => touching(isAtEdgeOf(dem), dem.name, 'Use a DEM that covers more.')),
    ...(stillFlooding(arrivals, end)
      ? [
          `Land in ${grid} is still flooding when the run ends, so its flooded area and run-up are too small. Set a later time.end.`,
        ]
      : []),
  ];
}
