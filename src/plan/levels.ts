/** The levels that a case allows and demands. */
import { boxIntersection, type Box, type LevelRules, type Region } from '../../amr/index.js';
import { centreOf, levelWithin, rectangleOf, type Places } from '../case/places.js';
import type { CheckedCase } from '../case/schema.js';
import type { Size } from '../case/units.js';
import { InputError } from '../errors.js';
import type { FinerArea } from '../model/model.js';

type Refine = CheckedCase['refine'];

/** With no limit given, the mesh is as fine as its widest DEM, within these many cells. */
const FEWEST_CELLS = 2 ** 16;
const MOST_CELLS = 2 ** 21;

/** A level that may be given either as a number under `levelKey` or as a resolution. */
export function chosenLevel(
  level: number | undefined,
  resolution: Size | undefined,
  box: Box,
  places: Places,
  key: string,
  levelKey = 'level',
): number | undefined {
  if (level !== undefined && resolution) {
    throw new InputError(`has both ${levelKey} and resolution`, { key }, 'Keep one of them.');
  }
  const within = boxIntersection(box, places.geometry.domain);
  return resolution ? places.levelFor(resolution, within, `${key}.resolution`) : level;
}

/** `demSpacing` is in metres. */
export function usualMaxLevel(refine: Refine, demSpacing: number, places: Places): number {
  const { domain } = places.geometry;
  const matching = Math.ceil(
    Math.log2(places.cellMetres(0, centreOf(domain).y) / demSpacing) - 1e-6,
  );
  const [least, most] = [FEWEST_CELLS, MOST_CELLS].map((cells) =>
    levelWithin(domain, cells, places),
  );
  return Math.max(refine.minLevel, Math.min(Math.max(matching, least), most));
}

function shapesOf(
  region: Refine['regions'][number],
  places: Places,
  key: string,
): Pick<Region, 'x' | 'y' | 'outline'>[] {
  const { polygon } = region;
  if (!polygon) return places.boxes(rectangleOf(region, places.geographic, key), key);
  if (region.lon ?? region.lat ?? region.x ?? region.y) {
    throw new InputError('has both a polygon and a rectangle', { key }, 'Keep one of them.');
  }
  // Each corner takes the longitude nearest the one before it.
  let previous = polygon[0][0];
  const xs = polygon.map(
    ([x]) => (previous = places.geographic ? x - 360 * Math.round((x - previous) / 360) : x),
  );
  const ys = polygon.map(([, y]) => y);
  const range = (values: number[]): [number, number] => [
    values.reduce((a, b) => Math.min(a, b)),
    values.reduce((a, b) => Math.max(a, b)),
  ];
  const bounds = { x: range(xs), y: range(ys) };
  return places.boxes(bounds, key).map((box) => ({
    ...box,
    outline: xs.map((x, k) => [x + (box.x[0] - bounds.x[0]), ys[k]] as const),
  }));
}

export function planLevels(refine: Refine, maxLevel: number, places: Places): LevelRules {
  const inOrder = (least: number, most: number, key: string): void => {
    if (least > most) throw new InputError(`minLevel ${least} is above maxLevel ${most}`, { key });
  };
  inOrder(refine.minLevel, maxLevel, 'refine');
  const regions = refine.regions.flatMap((region, index) => {
    const key = `refine.regions[${index}]`;
    const { from, until = Infinity } = region;
    if (until <= from) throw new InputError('must come after `from`', { key: `${key}.until` });
    return shapesOf(region, places, key).map((shape): Region => {
      const given = chosenLevel(region.minLevel, region.resolution, shape, places, key, 'minLevel');
      const minLevel = given ?? Math.min(refine.minLevel, region.maxLevel ?? Infinity);
      const highest = region.maxLevel ?? Math.max(minLevel, maxLevel);
      inOrder(minLevel, highest, key);
      return { ...shape, minLevel, maxLevel: highest, from, until };
    });
  });
  return { minLevel: refine.minLevel, maxLevel, regions };
}

/** Raises the default limit as far as the domain's size allows, and further within each area. */
export function raisedFor(
  areas: FinerArea[],
  refine: Refine,
  usual: number,
  places: Places,
): LevelRules {
  const most = levelWithin(places.geometry.domain, MOST_CELLS, places);
  const maxLevel = Math.max(usual, ...areas.map(({ level }) => Math.min(level, most)));
  const rules = planLevels(refine, maxLevel, places);
  const added = areas
    .filter(({ level }) => level > maxLevel)
    .map(({ box, level }): Region => ({
      ...box,
      minLevel: 0,
      maxLevel: level,
      from: 0,
      until: Infinity,
      raisesOnly: true,
    }));
  return { ...rules, regions: [...rules.regions, ...added] };
}
