/** The ground that was made up to join a fine DEM to a coarse one. */
import type { Contents, JoinSheet } from '../../formats/report.js';
import { heightScale } from './colours.js';
import { html, note, section, svg } from './dom.js';
import { MapView } from './map.js';
import { describeGround, markGauges } from './marks.js';

function joinMap(sheet: JoinSheet, contents: Contents): HTMLElement {
  const { name, dem, terrain } = sheet;
  const map = new MapView(sheet, {
    label: `The ground round ${name}`,
    radius: contents.radius,
    mostHeight: 440,
    describe: (pixel) => [describeGround(sheet, pixel)],
  });
  const depth = terrain.bed.map((bed, k) => (terrain.sea[k] ? -bed : NaN));
  const scale = heightScale('Depth of the sea (m)', depth, 1);
  map.paint(depth, (value) => scale.colourOf(value));
  map.explain(scale.legend());
  const [[left, top], [right, bottom]] = [
    map.placeOf(dem.x[0], dem.y[1]),
    map.placeOf(dem.x[1], dem.y[0]),
  ];
  map.draw(svg('path', { class: 'grid-box', d: `M${left} ${top}H${right}V${bottom}H${left}Z` }));
  markGauges(map, contents);
  return html('div', {}, html('h3', {}, name), map.element);
}

export function joinSection(contents: Contents): HTMLElement | undefined {
  if (!contents.joins) return undefined;
  return section(
    'joins',
    'Joined relief',
    note(
      'Inside each orange box the ground is the DEM as given. Outside it the coast and the shelf are a guess: the coarser relief was bent to meet the DEM.',
    ),
    ...contents.joins.map((sheet) => joinMap(sheet, contents)),
  );
}
