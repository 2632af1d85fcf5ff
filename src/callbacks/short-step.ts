/** Warns, once, when the time step has become so short that the run can hardly end. */
import type { Callback } from '../../amr/index.js';
import { brief, showPoint } from '../show.js';
import type { OutputChannel } from './channel.js';

/** Even on one patch, this many steps take an hour. */
const MOST_STEPS = 1e8;

export function shortStepWarning(end: number, channel: OutputChannel): Callback {
  let hasWarned = false;
  return {
    flush(simulation) {
      const limit = simulation.shortestStep;
      const steps = limit ? (end - simulation.mesh.time) / limit.step : 0;
      if (!limit || hasWarned || !(steps > MOST_STEPS)) return;
      hasWarned = true;
      const text =
        `The time step is only ${brief(limit.step, 2)} s on level ${limit.level}, near ${showPoint(limit)}. At that step the run needs ` +
        `${steps.toExponential(0)} more, and will hardly end. Check the data there, the finest level, and the unit of time.end.`;
      channel.post({ kind: 'warning', text });
    },
  };
}
