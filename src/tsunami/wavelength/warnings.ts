/** Warns of waves that have too few cells to their length, or are short enough to disperse. */
import { MAX_LEVEL } from '../../../amr/index.js';
import type { Places } from '../../case/places.js';
import type { Settings } from '../../model/settings.js';
import { brief, showMetres } from '../../show.js';
import type { TsunamiInputs } from '../data.js';
import type { Disturbance } from '../resolution.js';
import { journeysOf, type Journey } from './journeys.js';
import { lossToDispersion, lossToMesh } from './losses.js';
import { CLASSIC, type SchemeLaw } from './responses.js';
import type { Leg } from './route.js';

/** Shares of a crest's height. */
const LOSS = { thatWarns: 0.15, aimedAt: 0.1, toDispersion: 0.2 };

/** A case that has the keys of a dispersive model, and runs without one, has declined it. */
export type Dispersion = 'on' | 'declined' | 'not considered';

type Loser = Journey & { loss: number };

/** Those that lose more than a share, the worst first. */
function losing(journeys: Journey[], share: number, lossOf: (journey: Journey) => number): Loser[] {
  return journeys
    .map((journey) => ({ ...journey, loss: lossOf(journey) }))
    .filter(({ loss }) => loss > share)
    .sort((a, b) => b.loss - a.loss);
}

const coarsestLeg = ({ route }: Journey): Leg =>
  route.legs.reduce((a, b) => (b.level < a.level ? b : a));

/** The coarsest level that keeps all these waves, and is finer than the first has now. */
function levelNeeded(damped: Journey[], law: SchemeLaw, isDispersive: boolean): number {
  let level = damped.length > 0 ? coarsestLeg(damped[0]).level + 1 : 0;
  for (const journey of damped)
    while (level < MAX_LEVEL && lossToMesh(journey, law, isDispersive, level) > LOSS.aimedAt)
      level++;
  return level;
}

const showLoss = (share: number): string => `about ${Math.min(5 * Math.round(20 * share), 95)} %`;

function showResolution(level: number, { geometry, geographic }: Places): string {
  const size = Math.max(geometry.dx(level), geometry.dy(level));
  if (!geographic) return showMetres(size);
  return size >= 1 / 60 ? `${brief(60 * size, 3)} arcmin` : `${brief(3600 * size, 3)} arcsec`;
}

function meshWarning(worst: Loser, level: number, needsSgn: boolean, places: Places): string {
  const { from, to, waveform, loss } = worst;
  const leg = coarsestLeg(worst);
  const cells = (waveform.period * leg.speed * 2 ** leg.level) / leg.rootCell;
  return (
    `The wave of ${from} has about ${brief(cells, 2)} cells to its length, too few for its way to ${to}, where its crest will be ${showLoss(loss)} too low. ` +
    `${needsSgn ? 'With dispersion, a' : 'A'} resolution of ${showResolution(level, places)} would do: allow level ${level} all along the way, as with refine.maxLevel. ` +
    '`forestwave converge` measures the error.'
  );
}

const dispersionWarning = ({ from, to, loss }: Loser, { geometry }: Places): string =>
  `The wave of ${from} is short enough to disperse, which would take ${showLoss(loss)} off its crest by ${to}. ` +
  'These equations leave that out: set `physics.equations: sgn`' +
  (geometry.mapping ? ', on a domain of lon and lat.' : '.');

/** `held` are the disturbances that the mesh does not flatten, since the others have their own warning. */
export function wavelengthWarnings(
  water: TsunamiInputs,
  held: Disturbance[],
  settings: Settings,
  places: Places,
  dispersion: Dispersion,
): string[] {
  const law = CLASSIC;
  const isDispersive = dispersion === 'on';
  const journeys = journeysOf(water, held, settings, places);
  const damped = losing(journeys, LOSS.thatWarns, (one) => lossToMesh(one, law, isDispersive));
  // Dispersion is judged on a mesh that would do, since a coarser one has damped the waves that show it.
  const needed = levelNeeded(damped, law, isDispersive);
  const [dispersed] =
    dispersion !== 'not considered'
      ? []
      : losing(journeys, LOSS.toDispersion, (one) => lossToDispersion(one, law, needed));
  // Short waves that dispersion takes out of the crest need no cells.
  const level = dispersed ? levelNeeded(damped, law, true) : needed;
  return [
    ...(damped.length > 0 ? [meshWarning(damped[0], level, Boolean(dispersed), places)] : []),
    ...(dispersed ? [dispersionWarning(dispersed, places)] : []),
  ];
}
