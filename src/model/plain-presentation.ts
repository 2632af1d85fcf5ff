/** The results of a solver with the plain model. */
import { rangeOf, type Geometry, type Layout } from '../../amr/index.js';
import { isBeyondDisk } from '../grids/chart.js';
import { latticeOf } from '../grids/pixels.js';
import { pick, sampleWithin } from '../grids/sampling.js';
import type { ModelRun } from './model.js';
import type { PlainData } from './plain.js';
import type { MaximaGrid, MaximaOutput, Presentation } from './presentation.js';

function equationLines({ parameters, data }: ModelRun<PlainData>, layout: Layout): string[] {
  const lists = {
    fields: layout.fields,
    conserved: layout.conserved,
    auxiliary: layout.auxiliary,
    parameters: Object.entries(parameters)
      .filter(([key, value]) => key !== 'refine' && value !== undefined)
      .map(([key, value]) => `${key} ${JSON.stringify(value)}`),
    'initial data from the case': Object.keys(data.initial),
    'elliptic equations': layout.solves.map((solve) => solve.name),
  };
  const given = Object.entries(lists).filter(([, list]) => list.length > 0);
  return given.map(([title, list]) => `${title}: ${list.join(', ')}`);
}

/** A pixel that recorded nothing, or lies beyond a disk, becomes NaN. */
function markGaps({ cells, peaks }: MaximaGrid, geometry: Geometry): void {
  const { columns, x0, y0, dx, dy } = latticeOf(cells, geometry);
  const isOutside = (k: number): boolean =>
    isBeyondDisk(geometry.domain, x0 + (k % columns) * dx, y0 + Math.floor(k / columns) * dy);
  for (const values of peaks)
    for (let k = 0; k < values.length; k++)
      if (values[k] === -Infinity || isOutside(k)) values[k] = NaN;
}

function plainMaxima({ peaks: names }: Layout, geometry: Geometry): MaximaOutput {
  const largestOf = (values: Float32Array): number | null => {
    const [, most] = rangeOf(values);
    return most === -Infinity ? null : most;
  };
  return {
    peaks: names.length,
    known: () => ({}),
    variables: names.map((name) => ({
      name: `max_${name}`,
      units: '1',
      longName: `largest ${name}`,
    })),
    files: [],
    finish(grids) {
      for (const grid of grids) markGaps(grid, geometry);
      return {
        grids: grids.map(({ peaks }) => {
          const largest = Object.fromEntries(names.map((name, k) => [name, largestOf(peaks[k])]));
          return { values: peaks, summary: { floodedArea: 0, maxRunup: null, largest } };
        }),
        files: [],
        sheets: (count, pixels) => ({
          grids: [],
          peaks:
            grids.length === 0 || names.length === 0
              ? undefined
              : grids.slice(0, count).map(({ name, cells, peaks }) => {
                  const sampling = sampleWithin(cells, pixels);
                  const { columns, rows } = sampling;
                  return {
                    name,
                    box: geometry.boxOf(cells),
                    columns,
                    rows,
                    peak: names[0],
                    largest: pick(peaks[0], sampling),
                  };
                }),
        }),
      };
    },
  };
}

export function presentPlain(
  run: ModelRun<PlainData>,
  geometry: Geometry,
  layout: Layout,
): Presentation {
  return {
    describe: () => ({ equations: equationLines(run, layout) }),
    summarise: () => ({ source: { maxUplift: 0, minUplift: 0 }, speedsCapped: 0 }),
    maxima: plainMaxima(layout, geometry),
  };
}
