// A segment of a UCSB or USGS file, held to the outline above its rows.
//
// The inversion fills each subfault with point sources, and the outline joins the outermost of them,
// so its middle is the segment's. A row gives one point source of its subfault, the same for all:
// the first in the USGS's present files, where the first row lies on the outline's first corner, and
// the middle one in older files.
import { centroidOf, meanPoint, offsetInPlane, separation } from './corners.js';
import { nearest, type Point, type Rectangle } from './subfault.js';
import { GEOGRAPHIC, showKilometres } from './segments.js';

export interface Outline {
  corners: Point[];
  /** The number of subfaults along strike and down the dip. */
  counts: [number, number];
}

/** Positions agree within this share of a subfault. */
const TOLERANCE = 0.05;
/** Older files may give a point source next to the middle one. An offset beyond this share is told. */
const NOTABLE = 0.25;
/** The files' flat maps stretch a long segment by up to this share. */
const MAP_ERROR = 0.02;

function sizeWarnings(name: string, first: Rectangle, { corners, counts }: Outline): string[] {
  const [one, other] = [0, 1].map((k) => {
    const sides = [k, k + 2].map((from) =>
      separation(corners[from], corners[(from + 1) % 4], GEOGRAPHIC),
    );
    const { along, down } = offsetInPlane(corners[k], corners[k + 1], first, GEOGRAPHIC);
    return { size: (sides[0] + sides[1]) / 2, alongStrike: Math.abs(along) > Math.abs(down) };
  });
  const spans =
    one.alongStrike || (one.size === 0 && !other.alongStrike) ? [one, other] : [other, one];
  const sizes = [first.length, first.width];
  const fits = spans.every(
    ({ size }, k) =>
      size >= (1 - MAP_ERROR) * (counts[k] - 1 - TOLERANCE) * sizes[k] &&
      size <= (1 + MAP_ERROR) * (counts[k] + TOLERANCE) * sizes[k],
  );
  if (fits) return [];
  const covered = showKilometres(counts[0] * sizes[0], counts[1] * sizes[1]);
  const outlined = showKilometres(spans[0].size, spans[1].size);
  return [`the subfaults of ${name} cover ${covered}, but its outline is ${outlined}`];
}

/** Moves first point sources to centroids, unless the user has said what the rows are. */
export function fitToOutline(
  name: string,
  subfaults: Rectangle[],
  outline: Outline,
  referenceIsGiven: boolean,
): string[] {
  const [first] = subfaults;
  const warnings = sizeWarnings(name, first, outline);
  const centroids = subfaults.map((subfault) => centroidOf(subfault, GEOGRAPHIC));
  const [from, to] = [meanPoint(centroids, GEOGRAPHIC), meanPoint(outline.corners, GEOGRAPHIC)];
  const { along, down, normal } = offsetInPlane(from, to, first, GEOGRAPHIC);
  const share = Math.max(Math.abs(along) / first.length, Math.hypot(down, normal) / first.width);
  if (share <= TOLERANCE) return warnings;
  const startsOnOutline = separation(first, outline.corners[0], GEOGRAPHIC) < 0.01 * first.width;
  if (referenceIsGiven || !startsOnOutline || share > 0.5 + TOLERANCE) {
    if (share <= NOTABLE && !startsOnOutline) return warnings;
    const distance = showKilometres(separation(from, to, GEOGRAPHIC));
    const remedy =
      referenceIsGiven && startsOnOutline ? '; leave out `reference` to place them by it' : '';
    return [...warnings, `the subfaults of ${name} lie ${distance} off its outline${remedy}`];
  }
  const east = nearest(GEOGRAPHIC, to.x, from.x) - from.x;
  for (const subfault of subfaults) {
    subfault.x += east;
    subfault.y += to.y - from.y;
    subfault.depth += to.depth - from.depth;
  }
  return warnings;
}
