/** The waves that matter: those that reach a gauge or a maxima grid before the end. */
import { centreOf, type Places } from '../../case/places.js';
import type { Position } from '../../grids/grid.js';
import { withFineGrids, type Settings } from '../../model/settings.js';
import type { TsunamiInputs } from '../data.js';
import type { Disturbance } from '../resolution.js';
import { sideEmitter, sourceEmitter, type Emitter } from './emitters.js';
import { routeOf, type Route } from './route.js';
import type { Waveform } from './waveform.js';

/** Of more, this many are followed, spread from the nearest to the farthest. */
const MOST_FOLLOWED = 12;
/** A wave higher than this share of the depth steepens into a bore, which linear theory does not tell. */
const STEEPEST = 0.1;
/** An emitter counts if it is at least this share as high as the highest. */
const NOTABLE = 0.1;

export interface Journey {
  from: string;
  to: string;
  route: Route;
  waveform: Waveform;
}

function placesOf(
  { gauges, maxima }: Settings,
  { geometry }: Places,
): (Position & { name: string })[] {
  return [
    ...gauges.map(({ name, x, y }) => ({ name: `gauge ${JSON.stringify(name)}`, x, y })),
    ...maxima.map(({ name, cells }) => ({
      name: `the middle of grid ${JSON.stringify(name)}`,
      ...centreOf(geometry.boxOf(cells)),
    })),
  ];
}

function spread<T>(list: T[]): T[] {
  if (list.length <= MOST_FOLLOWED) return list;
  const step = (list.length - 1) / (MOST_FOLLOWED - 1);
  return Array.from({ length: MOST_FOLLOWED }, (_, k) => list[Math.round(k * step)]);
}

export function journeysOf(
  water: TsunamiInputs,
  disturbances: Disturbance[],
  settings: Settings,
  places: Places,
): Journey[] {
  const recorded = placesOf(settings, places);
  if (recorded.length === 0) return [];
  const levels = withFineGrids(settings, places.geometry);
  const emitters = [
    ...disturbances.flatMap((disturbance) => sourceEmitter(disturbance, water, places)),
    ...water.waves.flatMap((wave, side) => (wave ? sideEmitter(wave, side, settings.domain) : [])),
  ];
  const highest = Math.max(...emitters.map(({ height }) => height));
  const follow = ({ name, time, height, startFor, waveform }: Emitter): Journey[] => {
    const reached = recorded.flatMap((place) => {
      const route = routeOf({ ...startFor(place), time }, place, water, levels, places);
      const matters = route && route.arrival < settings.end && height < STEEPEST * route.depth;
      return matters ? [{ from: name, to: place.name, route }] : [];
    });
    reached.sort((a, b) => a.route.arrival - b.route.arrival);
    return spread(reached).flatMap((journey) => {
      const sent = waveform(journey.route);
      return sent ? [{ ...journey, waveform: sent }] : [];
    });
  };
  return emitters.filter(({ height }) => height >= NOTABLE * highest).flatMap(follow);
}
