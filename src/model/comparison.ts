/** What a model says about comparing its runs at different resolutions. */
import { USUAL_THRESHOLD } from '../../amr/index.js';
import type { MaximaSummary } from './presentation.js';

export interface Measured {
  name: string;
  units: string;
  value: number | null;
  /** What its error is a share of, if not the value itself. */
  scale?: number;
}

/** The keys of `refine` whose measure depends on the size of a cell. */
export interface Thresholds {
  error?: number;
  wavelet?: number;
}

/** A gauge's file by its columns, with NaN for gaps. */
export type GaugeColumns = Record<string, number[]>;

export interface Comparison {
  /** The thresholds that tag the same areas of a smooth solution when cells are `ratio` times as large. */
  thresholds(own: Thresholds, ratio: number): Thresholds;
  /** Of a gauge's first variable. */
  units: string;
  /** Besides the largest value of that variable. */
  atGauge(columns: GaugeColumns): Measured[];
  /** `largest` reads one variable of the grid's file. */
  onGrid(
    summary: MaximaSummary,
    largest: (variable: string) => Promise<number | null>,
  ): Promise<Measured[]>;
}

/** A jump between neighbours grows with the size of a cell, and a wavelet's detail with its square. */
export const PLAIN_COMPARISON: Comparison = {
  thresholds({ error, wavelet }, ratio) {
    const jump = error ?? (wavelet === undefined ? USUAL_THRESHOLD : undefined);
    return { error: jump && jump * ratio, wavelet: wavelet && wavelet * ratio ** 2 };
  },
  units: '',
  atGauge: () => [],
  onGrid: async ({ largest = {} }) =>
    Object.entries(largest).map(([name, value]) => ({ name: `max_${name}`, units: '', value })),
};

/** The largest of some values, passing over gaps; null if all are gaps. */
export function largestOf(values: Iterable<number>): number | null {
  let largest = -Infinity;
  for (const value of values) if (value > largest) largest = value;
  return largest === -Infinity ? null : largest;
}
