/** After regridding, lets resting water into the low cells beside it, so that no dam breaks. */
import { faceNeighbours } from '../../amr/api/index.js';
import { isBasin, isResting } from './levels.js';
import { clamp } from './face.js';
import { isWet, type Water, type WaterCell, type WaterParameters } from './water.js';

/** Water that refining has just uncovered, still at the level to which an earthquake moved it. */
function isUntouched({ state, aux }: WaterCell, p: WaterParameters): boolean {
  const isMoved = aux.still !== p.seaLevel && aux.still > aux.bed;
  return isMoved && state.eta === aux.still && state.hu === 0 && state.hv === 0;
}

/**
 * New water in an inlet on sunk ground starts between the levels of the sea and of the lagoon behind
 * it. It takes the higher, and passes that on.
 */
function levelled(cell: WaterCell, p: WaterParameters): Water {
  const { state, aux } = cell;
  const isStagnant = state.hu === 0 && state.hv === 0 && isWet(cell, p);
  if (!isStagnant || aux.still >= p.seaLevel || state.eta <= aux.still) return state;
  const offers = faceNeighbours(cell).map((other) => {
    const isJoined = other.aux.bed < state.eta && isResting(other, p) && !isUntouched(other, p);
    return isJoined ? Math.min(other.state.eta, p.seaLevel) : -Infinity;
  });
  return { ...state, eta: Math.max(state.eta, ...offers) };
}

export function settle(cell: WaterCell, p: WaterParameters, fresh: boolean): Water {
  const { state, aux } = cell;
  const isLowLand = aux.still <= aux.bed && aux.bed < p.seaLevel && state.eta === aux.bed;
  // On older patches, land that has sunk is flooded by the flow itself.
  const isWaiting = isLowLand && (fresh || isBasin(aux));
  if (!isWaiting && !fresh) return state;
  if (!isWaiting && !isUntouched(cell, p)) return levelled(cell, p);

  const offers = faceNeighbours(cell).map((other) => {
    const isSource = isWet(other, p) && !isUntouched(other, p);
    // Water on ground above sea level is a wave coming over the top, which takes time.
    const mayFill = isResting(other, p) && other.aux.bed < p.seaLevel;
    return isSource && (mayFill || !isWaiting) ? other.state.eta : -Infinity;
  });
  const offered = Math.max(...offers);
  if (offered === -Infinity) return state;
  // The sea outside has had time to drain back towards sea level, and this water with it.
  const surface = isWaiting
    ? Math.min(offered, p.seaLevel)
    : clamp(offered, Math.min(aux.still, p.seaLevel), Math.max(aux.still, p.seaLevel));
  return { ...state, eta: Math.max(aux.bed, surface) };
}
