/** Numbers and places, as messages print them. */
import type { Box } from '../amr/index.js';

export const brief = (value: number, digits = 7): string =>
  Math.abs(value) < 1e9 ? String(Number(value.toPrecision(digits))) : value.toExponential(2);
export const showPoint = ({ x, y }: { x: number; y: number }): string =>
  `(${brief(x)}, ${brief(y)})`;
export const showBox = ({ x, y }: Box): string =>
  `[${brief(x[0])}, ${brief(x[1])}] × [${brief(y[0])}, ${brief(y[1])}]`;
export const showMetres = (metres: number): string =>
  metres >= 1000 ? `${brief(metres / 1000, 3)} km` : `${brief(metres, 3)} m`;
