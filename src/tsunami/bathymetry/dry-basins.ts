/** Warns of what a case puts in a vast basin, such as the Black Sea's, that starts dry. */
import { grownBox, MAX_LEVEL, type Box, type Geometry } from '../../../amr/index.js';
import { centreOf } from '../../case/places.js';
import type { Settings } from '../../model/settings.js';
import type { TsunamiInputs } from '../data.js';
import { isSurfaceGiven } from './given-surface.js';
import { vastShare } from './sea.js';

export function dryBasinWarnings(
  data: TsunamiInputs,
  { gauges, maxima }: Settings,
  geometry: Geometry,
): string[] {
  const { dems, sea, sources } = data;
  const [dx, dy] = [geometry.dx(MAX_LEVEL), geometry.dy(MAX_LEVEL)];
  const around = (x: number, y: number): Box => grownBox({ x: [x, x], y: [y, y] }, dx, dy);
  const places: [string, Box][] = [
    ...gauges.map(({ name, x, y }): [string, Box] => [
      `Gauge ${JSON.stringify(name)}`,
      around(x, y),
    ]),
    ...maxima.map(({ name, cells }): [string, Box] => [
      `The maxima grid ${JSON.stringify(name)}`,
      geometry.boxOf(cells),
    ]),
    ...sources.map(({ x0, y0, dx, dy, columns, rows }): [string, Box] => [
      'The source',
      around(x0 + (dx * (columns - 1)) / 2, y0 + (dy * (rows - 1)) / 2),
    ]),
  ];
  const isDry = (box: Box): boolean =>
    !isSurfaceGiven(data, centreOf(box)) && vastShare(sea, dems, box) > 0.5;
  const names = new Set(places.filter(([, box]) => isDry(box)).map(([name]) => name));
  return [...names].map(
    (name) =>
      `${name} lies in a basin below sea level that is cut off from the sea, and starts dry. If it holds water, give \`initial.surface\` there.`,
  );
}
