/** Each maxima grid: the depth of flooding on land, and the other peaks at a choice. */
import type { Summary } from '../../output/summary.js';
import type { Contents, GridSheet } from '../../formats/report.js';
import { evenScale, heightScale, swatch, type Scale } from './colours.js';
import { choice, controls, facts, html, note, section } from './dom.js';
import { showArea, showIn, showLength, showTime, timeUnitFor } from './format.js';
import { MapView } from './map.js';
import { describeGround, markGauges } from './marks.js';
import { LAND, SEA } from './shading.js';

const MOST_OPEN = 4;
/** In metres. Larger cells cannot show where land floods. */
const COARSEST_FLOOD_CELL = 2000;

function cellHeight({ box, fullSize }: GridSheet, radius?: number): number {
  return ((radius ? (radius * Math.PI) / 180 : 1) * (box.y[1] - box.y[0])) / fullSize[1];
}

export const showsFlooding = (grid: GridSheet, { radius }: Contents): boolean =>
  grid.isInundationGrid || cellHeight(grid, radius) <= COARSEST_FLOOD_CELL;

const onLand = ({ terrain }: GridSheet, values: Float32Array): Float32Array =>
  values.map((value, k) => (terrain.sea[k] ? NaN : value));

function extreme(values: Float32Array, sign: 1 | -1): number {
  return (
    sign * values.reduce((best, value) => (sign * value > best ? sign * value : best), -Infinity)
  );
}

function layersOf(
  grid: GridSheet,
  { water }: Contents,
): Record<string, () => [Float32Array, Scale]> {
  const even = (title: string, values: Float32Array): [Float32Array, Scale] => [
    values,
    evenScale(title, 'reversedPlasma', values),
  ];
  return {
    'Flood depth on land': () =>
      even('Greatest depth of water on land (m)', onLand(grid, grid.depth)),
    'Highest water': () => [
      grid.surface,
      heightScale('Highest water above sea level (m)', grid.surface, water?.arrivalHeight ?? 0),
    ],
    'Fastest current': () => even('Greatest speed (m/s)', grid.speed),
    'Arrival time': () => {
      const unit = timeUnitFor(extreme(grid.arrival, 1));
      const values = grid.arrival.map((time) => time / unit.seconds);
      return [values, evenScale(`Arrival after the start (${unit.name})`, 'viridis', values)];
    },
  };
}

function describePixel(grid: GridSheet, pixel: number): (string | false | undefined)[] {
  const ground = describeGround(grid, pixel);
  if (Number.isNaN(grid.surface[pixel])) return ['Not flooded', ground];
  return [
    !grid.terrain.sea[pixel] && `Flood depth ${showIn('m', grid.depth[pixel])}`,
    `Highest water ${showIn('m', grid.surface[pixel])} above sea level`,
    `Fastest current ${showIn('m/s', grid.speed[pixel], 2)}`,
    grid.arrival[pixel] >= 0 && `Arrives after ${showTime(grid.arrival[pixel])}`,
    ground,
  ];
}

function gridView(grid: GridSheet, contents: Contents, summary: Summary): HTMLElement {
  const { radius, water } = contents;
  const { floodedArea, maxRunup } = summary.maxima[grid.name];
  const isFine = showsFlooding(grid, contents);
  const map = new MapView(grid, {
    label: grid.name,
    radius,
    isPixelated: isFine,
    describe: (pixel) => describePixel(grid, pixel),
  });
  markGauges(map, contents);
  const layers = layersOf(grid, contents);
  const show = (index: number): void => {
    const [values, scale] = Object.values(layers)[index]();
    map.paint(values, (value) => scale.colourOf(value));
    const hasBareSea = values.some((value, k) => grid.terrain.sea[k] && Number.isNaN(value));
    map.explain(
      scale.legend(),
      swatch(LAND, 'Dry land'),
      hasBareSea && swatch(SEA, 'Sea'),
      '— Shoreline before the wave',
    );
  };
  const first = isFine && maxRunup !== null ? 0 : 1;
  show(first);
  const [columns, rows] = grid.fullSize;
  const firstArrival = extreme(grid.arrival, -1);
  return html(
    'div',
    {},
    isFine &&
      facts({
        'Land flooded': maxRunup === null ? 'None' : showArea(floodedArea),
        'Highest run-up above sea level':
          maxRunup !== null && showIn('m', maxRunup - (water?.seaLevel ?? 0)),
        'Deepest flooding': maxRunup !== null && showIn('m', extreme(onLand(grid, grid.depth), 1)),
        [`Water first moves by ${showIn('m', water?.arrivalHeight)}`]: Number.isFinite(firstArrival)
          ? showTime(firstArrival)
          : 'No wave',
      }),
    note(
      `${columns} × ${rows} cells of ${showLength(cellHeight(grid, radius))}`,
      isFine ? '.' : ', too coarse to show where land floods.',
      grid.columns * grid.rows < columns * rows &&
        ` Drawn at ${grid.columns} × ${grid.rows}, keeping the deepest flooding; the files in maxima/ have every cell.`,
    ),
    controls(choice('Show', Object.keys(layers), first, show)),
    map.element,
  );
}

export function floodSection(contents: Contents, summary: Summary): HTMLElement | undefined {
  const { omitted } = contents;
  const isFine = (grid: GridSheet): number => Number(showsFlooding(grid, contents));
  const grids = contents.grids.toSorted((a, b) => isFine(b) - isFine(a));
  if (grids.length === 0) return undefined;
  const panels = grids.map((grid, index) => {
    const panel = html('details', {}, html('summary', {}, grid.name));
    const fill = (): void => {
      if (panel.open && panel.children.length === 1)
        panel.append(gridView(grid, contents, summary));
    };
    panel.addEventListener('toggle', fill);
    panel.open = index === 0 || (index < MOST_OPEN && showsFlooding(grid, contents));
    fill();
    return panel;
  });
  return section(
    'flooding',
    'Flood maps',
    note(
      `Flooding up to ${showTime(summary.endTime)}, when the run ends; later waves may reach further. `,
      'Point at a map to read its values.',
      omitted.grids > 0 && ` ${omitted.grids} more grids are only in maxima/.`,
    ),
    ...panels,
  );
}
