/** What several maps share: the marks of gauges and grids, and words for the ground. */
import type { Contents, Sheet } from '../../formats/report.js';
import { svg } from './dom.js';
import { showIn } from './format.js';
import type { MapView } from './map.js';

const MOST_NAMED = 40;
const LONGEST_LABEL = 24;
const LETTER_WIDTH = 8;

/** Places labels, and leaves out those that find no free room. */
export class Labels {
  private readonly taken: { x: number; y: number; width: number }[] = [];

  constructor(private readonly map: MapView) {}

  /** Centred on a point. */
  on(x: number, y: number, text: string): SVGElement | undefined {
    const width = LETTER_WIDTH * text.length;
    const isFree =
      Math.abs(2 * x - this.map.width) < this.map.width - width &&
      Math.abs(2 * y - this.map.height) < this.map.height - 16 &&
      this.taken.every(
        (other) => Math.abs(other.y - y) > 13 || 2 * Math.abs(other.x - x) > other.width + width,
      );
    if (!isFree) return undefined;
    this.taken.push({ x, y, width });
    return svg('text', { class: 'label', x, y: y + 4, 'text-anchor': 'middle' }, text);
  }

  beside(x: number, y: number, name: string): SVGElement | undefined {
    const text = name.length > LONGEST_LABEL ? `${name.slice(0, LONGEST_LABEL)}…` : name;
    const reach = 7 + (LETTER_WIDTH * text.length) / 2;
    for (const down of [0, -14, 14]) {
      const label = this.on(x + reach, y + down, text) ?? this.on(x - reach, y + down, text);
      if (label) return label;
    }
    return undefined;
  }

  reserve(x: number, y: number): void {
    this.taken.push({ x, y, width: 8 });
  }
}

export function markGauges(
  map: MapView,
  { gauges, radius }: Contents,
  labels = new Labels(map),
): void {
  const [west, east] = map.sheet.box.x;
  // A map of part of the globe may run on past the date line.
  const onSheet = (x: number): number => (radius && x < west && x + 360 <= east ? x + 360 : x);
  const inView = gauges
    .map(({ name, x, y }) => ({ name, place: map.placeOf(onSheet(x), y) }))
    .filter(({ place: [x, y] }) => x >= 0 && x <= map.width && y >= 0 && y <= map.height);
  const isFew = inView.length <= MOST_NAMED;
  if (isFew) for (const { place } of inView) labels.reserve(...place);
  map.draw(
    ...inView.map(({ place: [cx, cy] }) =>
      svg('circle', { class: 'gauge', cx, cy, r: isFew ? 4 : 2 }),
    ),
    ...(isFew ? inView.map(({ name, place }) => labels.beside(...place, name)) : []),
  );
}

/** Returns whether any grid is small enough to be worth a mark. */
export function markGrids(map: MapView, { grids, radius }: Contents): boolean {
  const [west, east] = map.sheet.box.x;
  const pieces = grids.flatMap(({ box: { x, y } }) =>
    radius && x[1] > east + 1e-9
      ? [
          { x: [x[0], east], y },
          { x: [west, x[1] - 360], y },
        ]
      : [{ x: [...x], y }],
  );
  const boxes = pieces.flatMap((box) => {
    const [[left, top], [right, bottom]] = [
      map.placeOf(box.x[0], box.y[1]),
      map.placeOf(box.x[1], box.y[0]),
    ];
    if ((right - left) * (bottom - top) > 0.8 * map.width * map.height) return [];
    const [width, height] = [Math.max(right - left, 14), Math.max(bottom - top, 14)];
    const d = `M${(left + right - width) / 2} ${(top + bottom - height) / 2}h${width}v${height}h${-width}Z`;
    return [svg('path', { class: 'grid-box', d })];
  });
  map.draw(...boxes);
  return boxes.length > 0;
}

export function describeGround({ terrain }: Sheet, pixel: number): string | undefined {
  if (!terrain) return undefined;
  const bed = terrain.bed[pixel];
  return `${terrain.sea[pixel] ? 'Seabed' : 'Ground'} ${showIn('m', Math.abs(bed))} ${bed < 0 ? 'below' : 'above'} sea level`;
}
