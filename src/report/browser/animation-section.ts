/** The animation, with its time slider and the mesh's patches. */
import type { Animation, Contents } from '../../formats/report.js';
import { quantilesOf, Scale, scaleEnd } from './colours.js';
import { checkbox, choice, controls, html, note, section, svg } from './dom.js';
import { roundUp, showIn, showTime } from './format.js';
import { MapView } from './map.js';
import { describeGround, markGauges } from './marks.js';

const FRAME_MILLISECONDS = 160;

/** A patch's level, and its west, south, east and north sides as shares of the domain. */
type Outline = [level: number, west: number, south: number, east: number, north: number];

function outlinesAt({ pictures, blocks }: Animation, index: number): Outline[] {
  const { patches } = pictures[index];
  const count = patches.length / 3;
  return Array.from({ length: count }, (_, k) => {
    const [level, column, row] = [patches[k], patches[count + k], patches[2 * count + k]];
    const [across, up] = [blocks[0] * 2 ** level, blocks[1] * 2 ** level];
    return [level, column / across, row / up, (column + 1) / across, (row + 1) / up];
  });
}

/** The outlines of a mapped domain's patches, as a path along the sides of pixels. */
function bordersAt({ pictures, columns, rows }: Animation, index: number, map: MapView): string {
  const [width, height] = [map.width / columns, map.height / rows].map((size) => size.toFixed(2));
  let path = '';
  pictures[index].mesh?.borders.forEach((sides, k) => {
    if (!sides) return;
    const corner = map.placeOfPixel(k % columns, Math.floor(k / columns));
    const start = `M${corner.map((at) => at.toFixed(2)).join(' ')}`;
    path += (sides & 1 ? `${start}v-${height}` : '') + (sides & 2 ? `${start}h${width}` : '');
  });
  return path;
}

function valuesAt(animation: Animation, index: number, outlines: Outline[]): Float32Array {
  const { columns, rows, terrain, valueOfCode } = animation;
  const { codes, mesh } = animation.pictures[index];
  const values = new Float32Array(codes.length);
  for (let k = 0; k < codes.length; k++) values[k] = codes[k] ? valueOfCode[codes[k]] : NaN;
  if (!terrain) return values;
  // A patch coarser than the pixels has a blocky coast, so the pixels' own is shown there.
  mesh?.levels.forEach((level, k) => {
    if (level < animation.level) values[k] = terrain.sea[k] ? values[k] || 0 : NaN;
  });
  for (const [level, west, south, east, north] of outlines) {
    if (level >= animation.level) continue;
    for (let j = Math.round(south * rows); j < Math.round(north * rows); j++) {
      for (let k = Math.round((j + west) * columns); k < Math.round((j + east) * columns); k++)
        values[k] = terrain.sea[k] ? values[k] || 0 : NaN;
    }
  }
  return values;
}

/** Heights for the ends of the colour scale, and which of them suits most of the run. */
function heightRanges({ pictures, valueOfCode }: Animation): { ranges: number[]; usual: number } {
  const heights = pictures.map(({ codes }) => {
    const counts = new Int32Array(128);
    for (const code of codes) if (code) counts[Math.abs(code - 128)]++;
    let [steps, above] = [127, counts[127]];
    const few = 0.01 * counts.subarray(1).reduce((sum, count) => sum + count);
    while (steps > 0 && above <= few) above += counts[--steps];
    return valueOfCode[128 + steps] || NaN;
  });
  const suited = quantilesOf(Float32Array.from(heights))(0.5);
  const peak = suited > 0 ? valueOfCode[255] : 1;
  const ranges = [roundUp(peak / 200)];
  while (ranges[ranges.length - 1] < 0.99 * peak)
    ranges.push(roundUp(1.1 * ranges[ranges.length - 1]));
  return {
    ranges,
    usual: Math.max(
      ranges.findIndex((range) => range >= 0.7 * suited),
      0,
    ),
  };
}

function fieldScale({ valueOfCode }: Animation, field: string): Scale {
  const [title, low, high] = [`${field} (the solver's units)`, valueOfCode[1], valueOfCode[255]];
  const end = scaleEnd(Math.max(-low, high));
  return Math.min(-low, high) > 0.1 * end
    ? new Scale({ title, ramp: 'blueToRed', low: -end, high: end })
    : new Scale({ title, ramp: 'viridis', low, high: high > low ? high : low + 1 });
}

function playButton(slider: HTMLInputElement, show: () => void): HTMLElement {
  const button = html('button', { type: 'button' }, 'Play');
  let timer: number | undefined;
  const pause = (): void => {
    clearInterval(timer);
    [timer, button.textContent] = [undefined, 'Play'];
  };
  const advance = (): void => {
    slider.valueAsNumber = slider.value === slider.max ? 0 : slider.valueAsNumber + 1;
    show();
    if (slider.value === slider.max) pause();
  };
  button.addEventListener('click', () => {
    if (timer !== undefined) return pause();
    [timer, button.textContent] = [window.setInterval(advance, FRAME_MILLISECONDS), 'Pause'];
  });
  slider.addEventListener('input', pause);
  return button;
}

export function animationSection(contents: Contents): HTMLElement {
  const { water, field, radius } = contents;
  const animation = { terrain: contents.overview.terrain, ...contents.animation };
  const last = animation.pictures.length - 1;
  const slider = html('input', {
    type: 'range',
    min: 0,
    max: last,
    value: Math.round(last / 3),
    'aria-label': 'Time',
  });
  const clock = html('output');
  const patches = svg('path', { class: water ? 'patches' : 'patches on-dark', display: 'none' });
  let values: Float32Array;
  let scale: Scale;
  const map = new MapView(animation, {
    label: 'Animation',
    radius,
    describe: (pixel) => [
      !Number.isNaN(values[pixel]) &&
        `${water ? 'Surface' : field} about ${showIn(water ? 'm' : '', values[pixel], 2)}`,
      describeGround(animation, pixel),
    ],
  });
  map.draw(patches);
  markGauges(map, contents);

  const show = (): void => {
    const index = slider.valueAsNumber;
    const outlines = outlinesAt(animation, index);
    values = valuesAt(animation, index, outlines);
    map.paint(values, (value) => scale.colourOf(value));
    clock.textContent = slider.ariaValueText = showTime(animation.pictures[index].time);
    const boxes = outlines.map(
      ([, west, south, east, north]) =>
        `M${west * map.width} ${(1 - south) * map.height}H${east * map.width}V${(1 - north) * map.height}`,
    );
    patches.setAttribute('d', boxes.join('') + bordersAt(animation, index, map));
  };
  const recolour = (next: Scale): void => {
    scale = next;
    map.explain(scale.legend());
    show();
  };
  const rangeChoice = (): HTMLElement => {
    const { ranges, usual } = heightRanges(animation);
    const choose = (k: number): void => {
      const isPassed = k < ranges.length - 1;
      const title = 'Water surface above sea level (m)';
      recolour(
        new Scale({
          title,
          ramp: 'blueToRed',
          low: -ranges[k],
          high: ranges[k],
          beyond: [isPassed, isPassed],
        }),
      );
    };
    choose(usual);
    return choice(
      'Colours',
      ranges.map((range) => `± ${showIn('m', range)}`),
      usual,
      choose,
    );
  };
  if (!water) recolour(fieldScale(animation, field));
  slider.addEventListener('input', show);

  return section(
    'animation',
    'Animation',
    note(
      water && 'Crests are red and troughs are blue. ',
      'Patches show the mesh: the smaller they are, the finer its cells.',
    ),
    water?.caveat && note(html('strong', {}, water.caveat)),
    controls(
      playButton(slider, show),
      slider,
      clock,
      water && rangeChoice(),
      checkbox('Patches', false, (on) => patches.setAttribute('display', on ? 'inline' : 'none')),
    ),
    map.element,
  );
}
