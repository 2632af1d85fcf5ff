/** Abramowitz and Stegun, 7.1.26: good to 1.5e-7. */
function erf(x: number): number {
  const t = 1 / (1 + 0.3275911 * Math.abs(x));
  const terms = [1.061405429, -1.453152027, 1.421413741, -0.284496736, 0.254829592];
  return Math.sign(x) * (1 - terms.reduce((sum, term) => (sum + term) * t, 0) * Math.exp(-x * x));
}

/** A block of height 1 from -half to half, after diffusivity × time has reached `spread`. */
export function pulse(s: number, half: number, spread: number): number {
  const width = Math.sqrt(4 * spread);
  return 0.5 * (erf((half - s) / width) + erf((half + s) / width));
}
