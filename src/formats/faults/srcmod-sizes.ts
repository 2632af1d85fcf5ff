// The size of an .fsp file's subfaults, held to their spacing and to their segment's size.
import { RADIANS } from '../../../amr/index.js';
import { separation } from './corners.js';
import type { Rectangle } from './subfault.js';
import { GEOGRAPHIC, showKilometres } from './segments.js';

type Side = 'length' | 'width';

export interface SegmentSize extends Partial<Record<Side, number>> {
  name: string;
  /** The sides that the subfaults took from the file's header, which may describe another segment. */
  inherited: Side[];
}

/** Sizes and positions are rounded, so they agree only within this share. */
const TOLERANCE = 0.05;
const agree = (a: number, b: number): boolean => Math.abs(a - b) <= TOLERANCE * b;

/** The number and spacing of the subfaults on each side, if they form even rows of one depth. */
function meshOf(
  subfaults: Rectangle[],
): Record<Side, { count: number; spacing?: number }> | undefined {
  const byDepth = new Map<number, Rectangle[]>();
  for (const subfault of subfaults) {
    if (!byDepth.get(subfault.depth)?.push(subfault)) byDepth.set(subfault.depth, [subfault]);
  }
  const depths = [...byDepth.keys()].sort((a, b) => a - b);
  const [top, ...lower] = depths.map((depth) => byDepth.get(depth) as Rectangle[]);
  const step = (depths[lower.length] - depths[0]) / lower.length;
  const isEven = (row: Rectangle[], k: number): boolean =>
    row.length === top.length && Math.abs(depths[k + 1] - depths[k] - step) < 0.2 * step;
  const sinDip = Math.sin(top[0].dip * RADIANS);
  if (!lower.every(isEven) || sinDip === 0) return undefined;
  const farthestFrom = (start: Rectangle): Rectangle =>
    top.reduce((a, b) =>
      separation(start, b, GEOGRAPHIC) > separation(start, a, GEOGRAPHIC) ? b : a,
    );
  const end = farthestFrom(top[0]);
  const span = separation(end, farthestFrom(end), GEOGRAPHIC);
  return {
    length: { count: top.length, spacing: span > 0 ? span / (top.length - 1) : undefined },
    width: { count: depths.length, spacing: lower.length > 0 ? step / sinDip : undefined },
  };
}

/** Corrects inherited sizes in place. Returns warnings. */
export function fitToSegment(subfaults: Rectangle[], segment: SegmentSize): string[] {
  const [first] = subfaults;
  const mesh = meshOf(subfaults);
  for (const side of segment.inherited) {
    if (!mesh) break;
    const { count, spacing } = mesh[side];
    const share = segment[side] && segment[side] / count;
    const measured = spacing ?? share;
    if (measured === undefined) continue;
    // With one subfault on a side, the segment's own size is exact.
    const stated = spacing === undefined ? [share] : [first[side], share];
    const size = stated.find((value) => value && agree(value, measured)) ?? measured;
    for (const subfault of subfaults) subfault[side] = size;
  }

  const own = `the subfaults of ${segment.name} are ${showKilometres(first.length, first.width)}`;
  const [along, down] = [mesh?.length.spacing ?? first.length, mesh?.width.spacing ?? first.width];
  if (!agree(first.length, along) || !agree(first.width, down)) {
    return [`${own}, but lie ${showKilometres(along, down)} apart (see \`length\` and \`width\`)`];
  }
  const { length, width } = segment;
  if (!length || !width) return [];
  const area = subfaults.reduce((total, part) => total + part.length * part.width, 0);
  // Some models give slip at nodes, of which there is one more on each side than there are cells.
  const withNodes = (length + first.length) * (width + first.width);
  const most = subfaults.length > 1 && mesh?.length.spacing ? withNodes : length * width;
  if (area >= (1 - TOLERANCE) * length * width && area <= (1 + TOLERANCE) * most) return [];
  const percent = Math.round((100 * area) / (length * width));
  return [`${own}, and cover ${percent} % of its ${showKilometres(length, width)}`];
}
