// Rectangles of lattice nodes, and interpolation from a lattice to one twice as fine.

/** Inclusive node numbers. Node i of a lattice is node 2i of the next finer one. */
export interface Box {
  west: number;
  east: number;
  south: number;
  north: number;
}

/** Values on a box, x fastest. */
export interface Window extends Box {
  values: Float32Array | Float64Array;
}

export const columnsOf = (box: Box): number => box.east - box.west + 1;
export const nodesOf = (box: Box): number => columnsOf(box) * (box.north - box.south + 1);

export function indexIn(box: Box, i: number, j: number): number {
  return (j - box.south) * columnsOf(box) + i - box.west;
}

export function windowOn(box: Box, values?: Window['values']): Window {
  const { west, east, south, north } = box;
  return { west, east, south, north, values: values ?? new Float64Array(nodesOf(box)) };
}

export function union(a: Box, b: Box): Box {
  return {
    west: Math.min(a.west, b.west),
    east: Math.max(a.east, b.east),
    south: Math.min(a.south, b.south),
    north: Math.max(a.north, b.north),
  };
}

/** The coarse nodes that interpolation onto `box` reads. */
export function stencilOf({ west, east, south, north }: Box): Box {
  return {
    west: (west >> 1) - 2,
    east: ((east + 1) >> 1) + 2,
    south: (south >> 1) - 2,
    north: ((north + 1) >> 1) + 2,
  };
}

/** The quintic through six values, halfway between the one at `k` and the next. */
function midpoint(values: Window['values'], k: number, step: number): number {
  const near = values[k] + values[k + step];
  const middle = values[k - step] + values[k + 2 * step];
  const far = values[k - 2 * step] + values[k + 3 * step];
  return (150 * near - 25 * middle + 3 * far) / 256;
}

/** Adds the interpolant of `coarse`, which must cover the stencil of `fine`, to `fine`. */
export function addInterpolated(coarse: Window, fine: Window): void {
  const { west, east } = stencilOf(fine);
  const row = new Float64Array(east - west + 1);
  const stride = columnsOf(coarse);
  for (let j = fine.south, at = 0; j <= fine.north; j++) {
    const start = indexIn(coarse, west, j >> 1);
    for (let k = 0; k < row.length; k++) {
      row[k] = j & 1 ? midpoint(coarse.values, start + k, stride) : coarse.values[start + k];
    }
    for (let i = fine.west; i <= fine.east; i++) {
      const k = (i >> 1) - west;
      fine.values[at++] += i & 1 ? midpoint(row, k, 1) : row[k];
    }
  }
}

/** Adds `weight` times `part` to `whole`, which must cover it. */
export function addScaled(part: Window, weight: number, whole: Window): void {
  const columns = columnsOf(part);
  for (let j = part.south, at = 0; j <= part.north; j++) {
    const start = indexIn(whole, part.west, j);
    for (let k = 0; k < columns; k++) whole.values[start + k] += weight * part.values[at++];
  }
}
