/** After regridding, lets resting water into the low cells beside it, so that no dam breaks. */
import { clamp, faceNeighbours } from '../toolkit.js';
import type { Basis } from './basis.js';
import { isBasin, isSlow } from './levels.js';
import {
  isStagnant,
  isWet,
  type WaterCell,
  type WaterParameters,
  type WaterState,
} from './water.js';

/** Water that refining has just uncovered, still at the level to which an earthquake moved it. */
function isUntouched(basis: Basis, cell: WaterCell, p: WaterParameters): boolean {
  const { state, aux } = cell;
  const isMoved = aux.still !== p.seaLevel && aux.still > aux.bed;
  return isMoved && state.eta === aux.still && isStagnant(basis, cell);
}

/**
 * New water in an inlet on sunk ground starts between the levels of the sea and of the lagoon behind
 * it. It takes the higher, and passes that on.
 */
function levelled(basis: Basis, cell: WaterCell, p: WaterParameters): WaterState {
  const { state, aux } = cell;
  const isStanding = isStagnant(basis, cell) && isWet(cell, p);
  if (!isStanding || aux.still >= p.seaLevel || state.eta <= aux.still) return state;
  const offers = faceNeighbours(cell).map((other) => {
    const isJoined =
      other.aux.bed < state.eta && isSlow(basis, other, p) && !isUntouched(basis, other, p);
    return isJoined ? Math.min(other.state.eta, p.seaLevel) : -Infinity;
  });
  return { ...state, eta: Math.max(state.eta, ...offers) };
}

export function settle(
  basis: Basis,
  cell: WaterCell,
  p: WaterParameters,
  fresh: boolean,
): WaterState {
  const { state, aux } = cell;
  const isLowLand = aux.still <= aux.bed && aux.bed < p.seaLevel && state.eta === aux.bed;
  // On older patches, land that has sunk is flooded by the flow itself.
  const isWaiting = isLowLand && (fresh || isBasin(aux));
  if (!isWaiting && !fresh) return state;
  if (!isWaiting && !isUntouched(basis, cell, p)) return levelled(basis, cell, p);

  const offers = faceNeighbours(cell).map((other) => {
    const isSource = isWet(other, p) && !isUntouched(basis, other, p);
    // Water on ground above sea level is a wave coming over the top, which takes time.
    const mayFill = isSlow(basis, other, p) && other.aux.bed < p.seaLevel;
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
