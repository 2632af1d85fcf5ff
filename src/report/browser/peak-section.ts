/** The maxima grids of equations without water. */
import type { Contents, PeakSheet } from '../../formats/report.js';
import { evenScale } from './colours.js';
import { html, note, section } from './dom.js';
import { showNumber } from './format.js';
import { MapView } from './map.js';

function peakMap(sheet: PeakSheet, radius?: number): HTMLElement {
  const { name, peak, largest } = sheet;
  const title = `Largest ${peak}`;
  const map = new MapView(sheet, {
    label: `${title} in ${name}`,
    radius,
    describe: (pixel) => [
      !Number.isNaN(largest[pixel]) && `${title} ${showNumber(largest[pixel])}`,
    ],
  });
  const scale = evenScale(`${title} (the solver's units)`, 'viridis', largest);
  map.paint(largest, (value) => scale.colourOf(value));
  map.explain(scale.legend());
  return html('div', {}, html('h3', {}, name), map.element);
}

export function peakSection({ peaks, radius }: Contents): HTMLElement | undefined {
  if (!peaks) return undefined;
  return section(
    'maxima',
    'Maxima',
    note(
      'The largest value at any time in the run. The files in maxima/ hold the other variables.',
    ),
    ...peaks.map((sheet) => peakMap(sheet, radius)),
  );
}
