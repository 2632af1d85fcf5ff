/**
 * The oscillator in each column (eq. 5c-5f), with the share θ of dispersion as its inertia:
 *
 *   θ h w' = p_b               h p'   = -c² (σ + h ∇·u)
 *   θ h σ' = 12 p - 6 p_b      h p_b' = -6c² (w - σ/2 - u·∇b)
 *
 * It rings at up to 5.8 c/h, far faster than a step on cells wider than the depth. The flow's terms
 * are therefore integrated with it, implicitly: split off, they would give the wrong pressure there.
 */
import { columnOf, type Column } from './state.js';

/** What the flow asks of a column in the middle of a step. */
export interface Forcing {
  h: number;
  /** h ∇·u and u·∇b. */
  spreading: number;
  climb: number;
  share: number;
  soundSquared: number;
}

/** The midpoint rule would ring for ever, so its weight moves later, by O(dt) and at most to this. */
const LATEST = 0.6;

/** The column that a flow has when sound is infinitely fast (eq. 4e and 4f), without its pressures. */
export function constrained({ spreading, climb }: Forcing): Column {
  return { w: climb - 0.5 * spreading, sigma: -spreading, pressure: 0, bedPressure: 0 };
}

export function relaxed(column: Column, forcing: Forcing, dt: number): Column {
  const { w, sigma } = column;
  const { h, spreading, climb, share, soundSquared } = forcing;
  const [perH, perShare] = [1 / h, 1 / share];
  const weight = Math.min(0.5 + 0.25 * dt * perH * Math.sqrt(soundSquared * perShare), LATEST);
  const stiffness = weight * dt * perH * soundSquared;
  const mobility = weight * dt * perH * perShare;
  const k = stiffness * mobility;

  const mean = column.pressure - stiffness * (sigma + spreading);
  const atBed = column.bedPressure - 6 * stiffness * (w - 0.5 * sigma - climb);
  const perDeterminant = 1 / (1 + k * (36 + 72 * k));
  const pressure = ((1 + 24 * k) * mean + 6 * k * atBed) * perDeterminant;
  const bedPressure = (36 * k * mean + (1 + 12 * k) * atBed) * perDeterminant;
  const between: Column = {
    w: w + mobility * bedPressure,
    sigma: sigma + mobility * (12 * pressure - 6 * bedPressure),
    pressure,
    bedPressure,
  };
  const perWeight = 1 / weight;
  return columnOf((name) => column[name] + perWeight * (between[name] - column[name]));
}
