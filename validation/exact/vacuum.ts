/** Two rarefactions with a dry bed between them, on a flat bed. */
import { STREAMS } from '../../examples/vacuum/case.js';

const g = 9.81;

/** At the end of the run. Through the right-going fan, u - 2c is constant and u + c = x / t. */
export function rarefiedDepth(x: number): number {
  const { depth, discharge, partAt, end } = STREAMS;
  const front = discharge / depth - 2 * Math.sqrt(g * depth);
  const celerity = Math.max(Math.abs(x - partAt) / end - front, 0) / 3;
  return Math.min(celerity ** 2 / g, depth);
}
