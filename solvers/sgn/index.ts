/**
 * The Serre-Green-Naghdi equations with the parameter α (Popinet 2015, §2), as a force on shallow water:
 *
 *   h (g∇η/α - D),   where   (I + αT) D = g∇η/α + Q1
 *
 * docs/dispersion.md derives the scalar equation that is solved in place of this one.
 */
import { withDispersion } from '../dispersive/splitting.js';
import { TUNED_ALPHA, USUAL_SWITCHES } from '../dispersive/state.js';
import { pressureEquation } from './pressure.js';

export default withDispersion({
  parameters: { ...USUAL_SWITCHES, alpha: TUNED_ALPHA },
  objection: ({ alpha }) =>
    alpha >= 1 ? undefined : 'alpha must be at least 1, or short waves would grow',
  equations: [pressureEquation],
});
