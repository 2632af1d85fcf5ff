/** Measures of agreement between records. */

/** Values against an ascending time or position. NaN is dry. */
export interface Trace {
  x: number[];
  y: number[];
}

export const mean = (values: number[]): number => values.reduce((a, b) => a + b, 0) / values.length;

export function traceOf(rows: number[][], xColumn = 0, yColumn = 1): Trace {
  const sorted = rows.toSorted((a, b) => a[xColumn] - b[xColumn]);
  return { x: sorted.map((row) => row[xColumn]), y: sorted.map((row) => row[yColumn]) };
}

export function rescaled({ x, y }: Trace, xFactor: number, yFactor = 1): Trace {
  return { x: x.map((value) => value * xFactor), y: y.map((value) => value * yFactor) };
}

export const shifted = ({ x, y }: Trace, by: number): Trace => ({ x: x.map((at) => at + by), y });

export function during({ x, y }: Trace, from: number, to: number): Trace {
  const isInside = (_: number, k: number): boolean => x[k] >= from && x[k] <= to;
  return { x: x.filter(isInside), y: y.filter(isInside) };
}

/** Linear between samples, and NaN beyond them. */
export function valueAt({ x, y }: Trace, at: number): number {
  const next = x.findIndex((position) => position >= at);
  if (x[next] === at) return y[next];
  if (next < 1) return NaN;
  return y[next - 1] + ((at - x[next - 1]) / (x[next] - x[next - 1])) * (y[next] - y[next - 1]);
}

/** The highest value and where it is; both are NaN for a trace that is all dry. */
export function crest({ x, y }: Trace): { at: number; height: number } {
  const height = y.reduce((most, value) => (value > most ? value : most), -Infinity);
  return height === -Infinity ? { at: NaN, height: NaN } : { at: x[y.indexOf(height)], height };
}

export function trough(trace: Trace): { at: number; height: number } {
  const { at, height } = crest(rescaled(trace, 1, -1));
  return { at, height: -height };
}

/** The root mean square of the differences, over that of the reference. */
export function relativeError(values: number[], reference: number[]): number {
  const differences = reference.map((value, k) => (values[k] - value) ** 2);
  return Math.sqrt(mean(differences) / mean(reference.map((value) => value ** 2)));
}

/** `relativeError` at the reference's wet samples. It is NaN if the model lacks one of them. */
export function misfit(model: Trace, reference: Trace): number {
  const isWet = (_: number, k: number): boolean => !Number.isNaN(reference.y[k]);
  const values = reference.x.filter(isWet).map((at) => valueAt(model, at));
  return relativeError(values, reference.y.filter(isWet));
}

/** The least-squares order of errors (y) against numbers of cells (x). */
export function convergenceOrder(errors: Trace): number {
  const [x, y] = [errors.x, errors.y].map((values) => {
    const logs = values.map(Math.log);
    return logs.map((value) => value - mean(logs));
  });
  return -mean(x.map((value, k) => value * y[k])) / mean(x.map((value) => value ** 2));
}

/** Aida's (1978) geometric mean K and spread κ of surveyed over computed heights. */
export function aida(surveyed: number[], computed: number[]): { K: number; kappa: number } {
  const logs = surveyed.map((height, k) => Math.log(height / computed[k]));
  const centre = mean(logs);
  const variance = mean(logs.map((value) => (value - centre) ** 2));
  return { K: Math.exp(centre), kappa: Math.exp(Math.sqrt(variance)) };
}
