/** The shares of its crest that a wave loses on a journey. */
import type { Journey } from './journeys.js';
import { dispersiveResponse, schemeResponse, type SchemeLaw } from './responses.js';
import { UNCHANGED, type Response } from './waveform.js';

/** What `added` takes off the crest that `base` leaves. */
function lossTo(added: Response, base: Response, { waveform }: Journey): number {
  const both: Response = (frequency) => {
    const [a, b] = [added(frequency), base(frequency)];
    return { gain: a.gain * b.gain, lag: a.lag + b.lag };
  };
  return 1 - waveform.crest(both) / waveform.crest(base);
}

/** In both, no cell is coarser than those of `leastLevel`. */
export function lossToMesh(
  journey: Journey,
  law: SchemeLaw,
  isDispersive: boolean,
  leastLevel = 0,
): number {
  const { legs } = journey.route;
  const water = isDispersive ? dispersiveResponse(legs) : UNCHANGED;
  return lossTo(schemeResponse(legs, law, leastLevel), water, journey);
}

export function lossToDispersion(journey: Journey, law: SchemeLaw, leastLevel = 0): number {
  const { legs } = journey.route;
  return lossTo(dispersiveResponse(legs), schemeResponse(legs, law, leastLevel), journey);
}
