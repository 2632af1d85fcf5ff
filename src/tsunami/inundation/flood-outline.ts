/** The flooded land of a maxima grid as GeoJSON (RFC 7946), one feature for each connected area. */
import type { Lattice } from '../../grids/grid.js';
import { outlineOf } from '../../grids/outline.js';

/** In pixels: a date line this near to a pixel's edge lies on it. */
const ROUNDING = 1e-6;

/** Columns from `first` up to `end`, and the x of their edges. */
interface Strip {
  first: number;
  end: number;
  x(edge: number): number;
}

/** The grid cut at the date line. A pixel that straddles it is in both strips, clipped. */
function stripsOf({ columns, x0, dx }: Lattice, geographic: boolean): Strip[] {
  const west = x0 - dx / 2;
  if (!geographic) return [{ first: 0, end: columns, x: (edge) => west + edge * dx }];
  const turns = Math.floor((west + 180) / 360);
  return [turns, turns + 1].map((turn) => {
    const origin = west - 360 * turn;
    const [from, to] = [(-180 - origin) / dx, (180 - origin) / dx];
    return {
      first: Math.max(Math.floor(from + ROUNDING), 0),
      end: Math.min(Math.ceil(to - ROUNDING), columns),
      x: (edge) =>
        edge <= from + ROUNDING ? -180 : edge >= to - ROUNDING ? 180 : origin + edge * dx,
    };
  });
}

export function* floodGeoJson(
  name: string,
  lattice: Lattice,
  geographic: boolean,
  isFlooded: (pixel: number) => boolean,
): Generator<string> {
  const { columns, rows, y0, dy } = lattice;
  const short = (value: number): number => Number(value.toPrecision(13));
  let separator = '';
  yield '{"type":"FeatureCollection","features":[';
  for (const { first, end, x } of stripsOf(lattice, geographic)) {
    if (end <= first) continue;
    for (const rings of outlineOf(end - first, rows, (i, j) =>
      isFlooded(j * columns + first + i),
    )) {
      const coordinates = rings.map((ring) =>
        ring.map(([i, j]) => [short(x(first + i)), short(y0 + (j - 0.5) * dy)]),
      );
      const geometry = { type: 'Polygon', coordinates };
      yield `${separator}\n${JSON.stringify({ type: 'Feature', properties: { grid: name }, geometry })}`;
      separator = ',';
    }
  }
  yield '\n]}\n';
}
