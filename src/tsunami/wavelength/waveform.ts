/** A wave as a sum of sines, so that what a journey does to each can be applied to the whole. */

export const SAMPLES = 256;
/** The samples are padded with rest to this length, which leaves room for a dispersive tail. */
const PERIOD = 4 * SAMPLES;
const HIGHEST_HARMONIC = PERIOD / 2;
/** The share of the samples at each end that is eased to rest. */
const TAPER = 0.12;
/** Sines lower than this share of the highest are left out. */
const NEGLIGIBLE = 1e-3;
const COSINES = Float64Array.from({ length: PERIOD }, (_, k) =>
  Math.cos((2 * Math.PI * k) / PERIOD),
);
const cosine = (k: number): number => COSINES[k & (PERIOD - 1)];
const sine = (k: number): number => cosine(k - PERIOD / 4);

/** What becomes of a sine of some angular frequency: a factor, and how far it falls behind in radians. */
export type Response = (frequency: number) => { gain: number; lag: number };

export const UNCHANGED: Response = () => ({ gain: 1, lag: 0 });

interface Sine {
  harmonic: number;
  /** In radians a second. */
  frequency: number;
  amplitude: number;
  phase: number;
}

export class Waveform {
  private readonly sines: Sine[] = [];

  /** From `SAMPLES` values, `step` seconds apart, as changed by `shaping`. */
  constructor(values: number[], step: number, shaping = UNCHANGED) {
    const tapered = values.map((value, k) => {
      const fromEnd = Math.min(k + 0.5, SAMPLES - k - 0.5) / (TAPER * SAMPLES);
      return value * Math.sin(0.5 * Math.PI * Math.min(fromEnd, 1)) ** 2;
    });
    for (let harmonic = 0; harmonic < HIGHEST_HARMONIC; harmonic++) {
      let [even, odd] = [0, 0];
      for (let k = 0; k < SAMPLES; k++) {
        even += tapered[k] * cosine(harmonic * k);
        odd += tapered[k] * sine(harmonic * k);
      }
      const frequency = (2 * Math.PI * harmonic) / (PERIOD * step);
      const { gain, lag } = shaping(frequency);
      const amplitude = gain * Math.hypot(even, odd) * (harmonic === 0 ? 0.5 : 1);
      this.sines.push({ harmonic, frequency, amplitude, phase: Math.atan2(odd, even) + lag });
    }
  }

  /** In seconds, from the mean square of the frequency. */
  get period(): number {
    let [energy, moment] = [0, 0];
    for (const { frequency, amplitude } of this.sines) {
      energy += amplitude ** 2;
      moment += (amplitude * frequency) ** 2;
    }
    return 2 * Math.PI * Math.sqrt(energy / moment);
  }

  /** The highest surface after a journey, or the deepest trough of a wave that is little else. */
  crest(response: Response): number {
    const surface = new Float64Array(PERIOD);
    const least = NEGLIGIBLE * Math.max(...this.sines.map(({ amplitude }) => amplitude));
    for (const { harmonic, frequency, amplitude, phase } of this.sines) {
      const { gain, lag } = response(frequency);
      if (gain * amplitude < least) continue;
      const [even, odd] = [Math.cos(phase + lag), Math.sin(phase + lag)].map(
        (part) => part * gain * amplitude,
      );
      for (let k = 0; k < PERIOD; k++)
        surface[k] += even * cosine(harmonic * k) + odd * sine(harmonic * k);
    }
    return Math.max(Math.max(...surface), -0.5 * Math.min(...surface));
  }
}
