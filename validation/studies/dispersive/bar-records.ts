/** The records of the two flumes with a bar, and how far a run is from them. */
import { DINGEMANS, type Flume } from '../../../examples/submerged-bar/case.js';
import { numericRows, sharedFile } from '../../files.js';
import { harmonicsOf, lastPeriods } from '../../harmonics.js';
import { during, mean, traceOf, type Trace } from '../../measures.js';
import type { Output } from '../../output.js';

/** By then Dingemans' waves are steady at every gauge. */
const STEADY = 55;

export function measuredIn(flume: Flume): Trace[] {
  if (flume === DINGEMANS) {
    const rows = numericRows(sharedFile('data/dispersive/dingemans/Dingemans.csv'));
    return flume.gauges.map((_, k) => {
      const { x, y } = during(traceOf(rows, 0, k + 1), STEADY, STEADY + 2 * flume.period);
      return { x, y: y.map((height) => height - flume.depth) };
    });
  }
  return flume.gauges.map((x) => {
    const file = `data/dispersive/luth_bar/CaseA/Exp_${x === 39 ? '39.0' : x}m.txt`;
    return traceOf(numericRows(sharedFile(file)));
  });
}

export const computedIn = ({ gauges, period }: Flume, output: Output): Trace[] =>
  gauges.map((x) => lastPeriods(output.gauge(String(x)), period));

/** For each gauge, the amplitudes of the harmonics over the incident amplitude. */
export const amplitudesOf = ({ period, amplitude }: Flume, records: Trace[]): number[][] =>
  records.map((record) => harmonicsOf(record, period).map((wave) => wave.amplitude / amplitude));

/** The root mean square of the errors in the first three of those, over all gauges. */
export function barError(flume: Flume, output: Output): number {
  const [model, measured] = [computedIn(flume, output), measuredIn(flume)].map((records) =>
    amplitudesOf(flume, records).flatMap((amplitudes) => amplitudes.slice(0, 3)),
  );
  return Math.sqrt(mean(model.map((value, k) => (value - measured[k]) ** 2)));
}
