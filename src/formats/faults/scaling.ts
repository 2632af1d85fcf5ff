// The size of a rupture from its magnitude: Blaser, Krüger, Ohrnberger and Scherbaum (2010), Bull.
// Seismol. Soc. Am. 100, 2914-2926, whose data include the subduction zones.
import { RADIANS } from '../../../amr/index.js';

/** log₁₀ (size in km) = a + b Mw, as [a, b]. */
const LAWS = {
  reverse: { length: [-2.37, 0.57], width: [-1.86, 0.46] },
  normal: { length: [-1.91, 0.52], width: [-1.2, 0.36] },
  strikeSlip: { length: [-2.69, 0.64], width: [-1.12, 0.33] },
};

/** In metres. A rake within 45° of level is strike slip. */
export function ruptureSize(magnitude: number, rake: number): { length: number; width: number } {
  const upward = Math.sin(rake * RADIANS);
  const isLevel = Math.abs(upward) < Math.SQRT1_2;
  const law = isLevel ? LAWS.strikeSlip : upward > 0 ? LAWS.reverse : LAWS.normal;
  const size = ([a, b]: number[]): number => 1000 * 10 ** (a + b * magnitude);
  return { length: size(law.length), width: size(law.width) };
}
