// A file's moments fix the rigidity, but only if its slips and areas bear them out.
import { centroidOf } from './corners.js';
import { areaOf, DEFAULT_RIGIDITY, seismicMoment, type Ground, type Subfault } from './subfault.js';
import type { Layout } from './layout.js';

/** Two statements of one moment may differ by this factor, through rounding. */
const ROUNDING = 1.1;
/** Authors sample their layers in different ways, which moves the moment by up to this factor. */
const LAYERING = 1.45;
/** Many quote a moment for a round rigidity in this range, in Pa, whatever their layers are. */
const CONVENTIONAL = [2.9e10, 3.6e10];
/** The mean rigidity of a whole fault, in Pa: from an accretionary wedge to the upper mantle. */
const [SOFTEST, STIFFEST] = [8e9, 7.5e10];
/** Below this depth in metres the mantle is stiffer, up to twice. */
const DEEP = 150e3;

/** A single subfault may lie in soft sediment. */
export const isRock = (rigidity: number): boolean => rigidity >= 1e9 && rigidity <= 2e11;

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
const differ = (a: number, b: number, factor: number): boolean => a > factor * b || b > factor * a;
const showMoment = (moment: number): string => `${moment.toExponential(2)} N m`;
const showRigidity = (rigidity: number): string => `${Number((rigidity / 1e9).toPrecision(3))} GPa`;

/**
 * Gives a rigidity to the subfaults that have none, from `moments` (one for each) or the layout's
 * total. A moment that contradicts the slips and areas is not used. Returns warnings.
 */
export function settleRigidity(
  subfaults: Subfault[],
  moments: (number | undefined)[],
  { moment: total, rigidityAt }: Layout,
  ground: Ground,
  rigidityIsChosen: boolean,
): string[] {
  const itemised = moments.includes(undefined)
    ? undefined
    : sum((moments as number[]).map(Math.abs));
  const stated = itemised ?? total;
  const potencies = subfaults.map((part) => Math.abs(part.slip) * areaOf(part, ground));
  const potency = sum(potencies);
  if (!stated || potency === 0) return [];
  const warnings: string[] = [];
  if (itemised && total && differ(itemised, total, ROUNDING)) {
    warnings.push(
      `its subfaults' moments add up to ${showMoment(itemised)}, but its header says ${showMoment(total)}`,
    );
  }

  const depths = subfaults.map((subfault) => centroidOf(subfault, ground).depth);
  const mean = (values: number[]): number =>
    sum(values.map((value, k) => value * potencies[k])) / potency;
  const implied = stated / potency;
  const mismatch = (expected: string): string[] => [
    ...warnings,
    `its moment, ${showMoment(stated)}, would need a rigidity of ${showRigidity(implied)}, ${expected}. ` +
      `Its slips and sizes were kept, and give ${showMoment(seismicMoment(subfaults, ground))}: check them and their units`,
  ];

  if (!rigidityIsChosen && subfaults.some(({ rigidity }) => rigidity !== undefined)) {
    const given = seismicMoment(subfaults, ground) / potency;
    return differ(implied, given, ROUNDING) ? mismatch(`not ${showRigidity(given)}`) : warnings;
  }
  const layered = rigidityAt && depths.map(rigidityAt);
  const isConventional = implied >= CONVENTIONAL[0] && implied <= CONVENTIONAL[1];
  if (layered && !isConventional && differ(implied, mean(layered), LAYERING)) {
    subfaults.forEach((subfault, k) => (subfault.rigidity ??= layered[k]));
    return mismatch(`where its own model of the crust has ${showRigidity(mean(layered))}`);
  }
  const stiffest = mean(depths) > DEEP ? 2 * STIFFEST : STIFFEST;
  if (!layered && !(implied >= SOFTEST && implied <= stiffest)) {
    return mismatch(`where rock has ${SOFTEST / 1e9} to ${showRigidity(stiffest)}`);
  }
  const uniform = (DEFAULT_RIGIDITY * stated) / seismicMoment(subfaults, ground);
  subfaults.forEach((subfault, k) => {
    const moment = moments[k];
    const own = itemised && moment !== undefined;
    const rigidity = own ? moment / areaOf(subfault, ground) / subfault.slip : uniform;
    // The ratio is rounding noise where a subfault barely slips.
    if (isRock(rigidity)) subfault.rigidity ??= rigidity;
  });
  return warnings;
}
