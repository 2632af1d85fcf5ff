/** Contour lines by marching squares. */
import type { Sheet } from '../../formats/report.js';

/** Two ends, in pixels of the sheet from its south-west corner. */
export type Segment = [u0: number, v0: number, u1: number, v1: number];

/** Squares with a NaN are left out, and so are those whose values differ by more than `jump`. */
export function contourOf(
  { columns, rows }: Sheet,
  values: ArrayLike<number>,
  level: number,
  jump = Infinity,
): Segment[] {
  const segments: Segment[] = [];
  for (let j = 0; j < rows - 1; j++) {
    for (let i = 0, k = j * columns; i < columns - 1; i++, k++) {
      const sw = values[k];
      const se = values[k + 1];
      const nw = values[k + columns];
      const ne = values[k + columns + 1];
      const low = Math.min(sw, se, nw, ne);
      const high = Math.max(sw, se, nw, ne);
      if (!(low < level && level <= high) || high - low > jump) continue;
      const ends: number[] = [];
      const cross = (
        from: number,
        to: number,
        u: number,
        v: number,
        du: number,
        dv: number,
      ): void => {
        const share = (level - from) / (to - from);
        if (from < level !== to < level)
          ends.push(i + 0.5 + u + share * du, j + 0.5 + v + share * dv);
      };
      cross(sw, se, 0, 0, 1, 0);
      cross(se, ne, 1, 0, 0, 1);
      cross(nw, ne, 0, 1, 1, 0);
      cross(sw, nw, 0, 0, 0, 1);
      while (ends.length > 0) segments.push(ends.splice(0, 4) as Segment);
    }
  }
  return segments;
}

/** The sides between the pixels that are set and those that are not. */
export function borderOf({ columns, rows }: Sheet, flags: Uint8Array): Segment[] {
  const segments: Segment[] = [];
  for (let j = 0, k = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++, k++) {
      if (i > 0 && flags[k] !== flags[k - 1]) segments.push([i, j, i, j + 1]);
      if (j > 0 && flags[k] !== flags[k - columns]) segments.push([i, j, i + 1, j]);
    }
  }
  return segments;
}
