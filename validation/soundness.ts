/** What must hold in every run: no negative depth, and a volume ledger that closes. */
import { atMost, type Check } from './check.js';
import type { Output } from './output.js';

export async function soundness(outputs: Output[]): Promise<Check[]> {
  const largest = (cause: 'drying' | 'unexplained'): number =>
    Math.max(
      ...outputs.map(({ summary: { volume } }) => Math.abs(volume[cause]) / volume.displaced),
    );
  return [
    atMost('negative depth / displaced', largest('drying'), 1e-9),
    atMost('unexplained / displaced', largest('unexplained'), 1e-9),
  ];
}
