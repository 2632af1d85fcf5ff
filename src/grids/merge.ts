/**
 * Makes DEMs fit to be stacked: gaps take the DEMs beneath, and a blended rim fades into them. This
 * is done once, on each DEM's own samples, so that the stack stays piecewise bilinear.
 */
import { boxesOverlap, boxIntersection, type Box } from '../../amr/index.js';
import type { Position } from './grid.js';
import { boxesAround, holds, valueAt, type Layer, type LayeredGrid } from './layered.js';

/** A part of the domain that no layer covers, if there is one. */
export function uncovered(surface: LayeredGrid, domain: Box): Box | undefined {
  const layer = surface.find(({ box }) => boxesOverlap(box, domain));
  if (!layer) return domain;
  for (const rest of boxesAround(domain, boxIntersection(domain, layer.box))) {
    const gap = uncovered(surface, rest);
    if (gap) return gap;
  }
  return undefined;
}

/** Returns a sample inside the domain that no layer can supply, if there is one. */
export function fillGaps(layer: Layer, others: LayeredGrid, domain: Box): Position | undefined {
  const { columns, rows, x0, y0, dx, dy, values } = layer.grid;
  const outside: number[] = [];
  const margin = 1e-6 * Math.min(dx, dy);
  const inner: Box = {
    x: [domain.x[0] - margin, domain.x[1] + margin],
    y: [domain.y[0] - margin, domain.y[1] + margin],
  };
  for (let j = 0, k = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++, k++) {
      if (values[k] === values[k]) continue;
      const [x, y] = [x0 + i * dx, y0 + j * dy];
      values[k] = valueAt(others, x, y);
      if (values[k] === values[k]) continue;
      if (holds(inner, x, y)) return { x, y };
      outside.push(k);
    }
  }
  // A missing sample just beyond the domain takes the nearest one within it.
  const inward = (n: number, origin: number, step: number, [low, high]: Box['x']): number =>
    Math.min(Math.max(n, Math.ceil((low - origin) / step)), Math.floor((high - origin) / step));
  for (const k of outside) {
    const [i, j] = [k % columns, Math.floor(k / columns)];
    values[k] = values[inward(j, y0, dy, inner.y) * columns + inward(i, x0, dx, inner.x)] ?? NaN;
    if (Number.isNaN(values[k])) return { x: x0 + i * dx, y: y0 + j * dy };
  }
  return undefined;
}

/** The layer's west, east, south and north edges that are seams, as against the domain's own. */
function seamSides({ box }: Layer, domain: Box): boolean[] {
  return [
    box.x[0] > domain.x[0],
    box.x[1] < domain.x[1],
    box.y[0] > domain.y[0],
    box.y[1] < domain.y[1],
  ];
}

/** Fades the layer into those beneath over a width (in x and y) inside its seams and gaps. */
export function blendRim(layer: Layer, beneath: LayeredGrid, domain: Box, width: Position): void {
  const { columns, rows, x0, y0, dx, dy, values } = layer.grid;
  const [west, east, south, north] = seamSides(layer, domain);
  // Distances in widths, by a two-pass chamfer transform.
  const distance = new Float32Array(values.length);
  for (let j = 0, k = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++, k++) {
      const onSeam =
        (west && i === 0) ||
        (east && i === columns - 1) ||
        (south && j === 0) ||
        (north && j === rows - 1);
      distance[k] = onSeam || Number.isNaN(values[k]) ? 0 : 1;
    }
  }
  const [stepX, stepY] = [dx / width.x, dy / width.y];
  const diagonal = Math.hypot(stepX, stepY);
  for (const way of [1, -1]) {
    const from = (i: number, j: number, step: number): number =>
      i < 0 || i >= columns || j < 0 || j >= rows ? 1 : distance[j * columns + i] + step;
    for (let n = 0; n < values.length; n++) {
      const k = way > 0 ? n : values.length - 1 - n;
      const [i, j] = [k % columns, Math.floor(k / columns)];
      const corners = Math.min(from(i - 1, j - way, diagonal), from(i + 1, j - way, diagonal));
      distance[k] = Math.min(
        distance[k],
        from(i - way, j, stepX),
        from(i, j - way, stepY),
        corners,
      );
    }
  }
  distance.forEach((d, k) => {
    if (d >= 1) return;
    const under = valueAt(beneath, x0 + (k % columns) * dx, y0 + Math.floor(k / columns) * dy);
    if (!Number.isNaN(under)) values[k] = under + d * d * (3 - 2 * d) * (values[k] - under);
  });
}

export interface SeamSample extends Position {
  own: number;
  beneath: number;
}

/** The samples along a layer's seams and round its gaps, with the value just beneath each. */
export function seamSamples(
  layer: Layer,
  above: LayeredGrid,
  beneath: LayeredGrid,
  domain: Box,
): SeamSample[] {
  const { columns, rows, x0, y0, dx, dy, values } = layer.grid;
  const [west, east, south, north] = seamSides(layer, domain);
  const samples: SeamSample[] = [];
  if (beneath.length === 0) return samples;
  for (let j = 0, k = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++, k++) {
      const onSeam =
        (i === 0 ? west : Number.isNaN(values[k - 1])) ||
        (i === columns - 1 ? east : Number.isNaN(values[k + 1])) ||
        (j === 0 ? south : Number.isNaN(values[k - columns])) ||
        (j === rows - 1 ? north : Number.isNaN(values[k + columns]));
      if (!onSeam || Number.isNaN(values[k])) continue;
      const [x, y] = [x0 + i * dx, y0 + j * dy];
      if (!holds(domain, x, y) || above.some(({ box }) => holds(box, x, y))) continue;
      const under = valueAt(beneath, x, y);
      if (!Number.isNaN(under)) samples.push({ x, y, own: values[k], beneath: under });
    }
  }
  return samples;
}
