/** The largest wave over the whole domain, with travel-time contours. */
import type { Contents, OverviewSheet } from '../../formats/report.js';
import { evenScale, heightScale, quantilesOf, swatch } from './colours.js';
import { contourOf, type Segment } from './contours.js';
import { checkbox, controls, html, note, section } from './dom.js';
import { roundUp, showIn, showNumber, showTime } from './format.js';
import { MapView } from './map.js';
import { describeGround, Labels, markGauges, markGrids } from './marks.js';
import { SEA } from './shading.js';

const MOST_CONTOURS = 12;
const CLOCK_STEPS = [30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600];

function contourStep(latest: number): number {
  const least = latest / MOST_CONTOURS;
  if (least <= 20) return roundUp(least);
  return CLOCK_STEPS.find((step) => step >= least) ?? 3600 * roundUp(least / 3600);
}

/** Arrival is noted only now and then, which leaves terraces that would make contours ragged. */
function smoothed({ columns, rows, arrival }: OverviewSheet, jump: number): Float32Array {
  return arrival.map((own, k) => {
    const [i, j] = [k % columns, Math.floor(k / columns)];
    const reach = Math.min(2, i, j, columns - 1 - i, rows - 1 - j);
    let [sum, count] = [0, 0];
    for (let b = -reach; b <= reach; b++) {
      for (let a = -reach; a <= reach; a++) {
        const other = arrival[k + b * columns + a];
        if (!(Math.abs(other - own) < jump)) continue;
        sum += other;
        count++;
      }
    }
    return sum / count;
  });
}

/** Labels line up along the way from the first arrivals to the last. */
function labelContours(
  map: MapView,
  contours: Segment[][],
  step: number,
  labels: Labels,
): (SVGElement | undefined)[] {
  const centreOf = (segments: Segment[]): number[] =>
    [0, 1].map(
      (axis) => segments.reduce((sum, segment) => sum + segment[axis], 0) / segments.length,
    );
  return contours.map((segments, k) => {
    if (segments.length === 0) return undefined;
    const [u, v] = centreOf(segments);
    const distance = (segment: Segment): number => Math.hypot(segment[0] - u, 3 * (segment[1] - v));
    const nearest = segments.reduce((best, other) =>
      distance(other) < distance(best) ? other : best,
    );
    return labels.on(...map.placeOfPixel(nearest[0], nearest[1]), showTime((k + 1) * step));
  });
}

export function overviewSection(contents: Contents): HTMLElement {
  const { overview, water, field, radius } = contents;
  const { largest, arrival } = overview;
  const title = water ? 'Largest wave' : `Largest ${field}`;
  const map = new MapView(overview, {
    label: title,
    radius,
    describe: (pixel) => [
      !Number.isNaN(largest[pixel]) &&
        `${title} ${water ? showIn('m', largest[pixel]) : showNumber(largest[pixel])}`,
      arrival[pixel] >= 0 && `Arrives after ${showTime(arrival[pixel])}`,
      describeGround(overview, pixel),
    ],
  });
  const scale = water
    ? heightScale('Highest water above sea level (m)', largest, water.arrivalHeight)
    : evenScale(`${title} (the solver's units)`, 'viridis', largest);
  const latest = quantilesOf(arrival)(0.999);
  // Sea that the wave has yet to reach must not pass for sea with a small wave.
  const isUnreached = (pixel: number): boolean =>
    latest > 0 &&
    Number.isNaN(arrival[pixel]) &&
    Math.abs(largest[pixel]) <= Number(water?.arrivalHeight);
  map.paint(
    largest.map((value, k) => (isUnreached(k) ? NaN : value)),
    (value) => scale.colourOf(value),
  );
  map.explain(
    scale.legend(),
    largest.some((_, k) => isUnreached(k)) && swatch(SEA, 'No wave by the end of the run'),
  );

  const labels = new Labels(map);
  const travelTimes = map.draw();
  const hasGrids = markGrids(map, contents);
  markGauges(map, contents, labels);
  const step = contourStep(latest);
  if (latest > 0) {
    const times = smoothed(overview, step);
    const contours = Array.from({ length: Math.floor(latest / step) }, (_, k) =>
      contourOf(overview, times, (k + 1) * step, step),
    );
    travelTimes.append(map.lines(contours.flat(), 'contour'));
    for (const label of labelContours(map, contours, step, labels))
      if (label) travelTimes.append(label);
  }
  return section(
    'overview',
    title,
    note(
      water
        ? 'The highest that the water stood at any time in the run.'
        : 'The largest value at any time in the run.',
      latest > 0 &&
        ` White lines, every ${showTime(step)}, show when the water first rose or fell by ${showIn('m', water?.arrivalHeight)}.`,
      contents.gauges.length > 0 && ' Dots are gauges.',
      hasGrids && ' Orange boxes are the flood maps.',
    ),
    water?.caveat && note(html('strong', {}, water.caveat)),
    latest > 0 &&
      controls(
        checkbox('Travel times', true, (on) => (travelTimes.style.display = on ? '' : 'none')),
      ),
    map.element,
  );
}
