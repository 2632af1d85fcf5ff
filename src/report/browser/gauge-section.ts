/** The gauges: a table of all, and plots with the observed record laid over the computed one. */
import uPlot from 'uplot';
import type { Summary } from '../../output/summary.js';
import type { Contents, GaugeRecord, Trace } from '../../formats/report.js';
import { choice, controls, html, note, section, table } from './dom.js';
import { showIn, showNumber, showPlace, showTime, timeUnitFor } from './format.js';

const PLOTS_AT_ONCE = 12;
const PLOT_HEIGHT = 240;
/** Blue and vermilion, which differ for every kind of colour vision. */
const [COMPUTED, OBSERVED] = ['#0072b2', '#d55e00'];

function gaugePlot(gauge: GaugeRecord, { water, field }: Contents, end: number): HTMLElement {
  const unit = timeUnitFor(end);
  const columnsOf = ({ times, values }: Trace): uPlot.AlignedData => [
    Array.from(times, (time) => time / unit.seconds),
    Array.from(values, (value) => (Number.isNaN(value) ? null : value)),
  ];
  const line = (label: string, stroke: string, width: number): uPlot.Series => ({
    label,
    stroke,
    width,
    points: { show: false },
    value: (_, value) => showIn(water ? 'm' : '', value, 4),
  });
  const { name, computed, observed } = gauge;
  const traces = observed?.times.length ? [computed, observed] : [computed];
  const series = [line('Computed', COMPUTED, 2), line('Observed', OBSERVED, 1.25)].slice(
    0,
    traces.length,
  );
  const holder = html('div');
  const plot = new uPlot(
    {
      width: 300,
      height: PLOT_HEIGHT,
      scales: { x: { time: false } },
      axes: [
        { label: `Time (${unit.name})`, size: 30, labelSize: 20 },
        {
          label: water ? 'Water surface (m)' : `${field} (the solver's units)`,
          size: 62,
          labelSize: 20,
          values: (_, ticks) => ticks.map((tick) => showNumber(tick, 7)),
        },
      ],
      series: [
        { label: 'Time', value: (_, time) => showTime(time === null ? null : time * unit.seconds) },
        ...series,
      ],
      // The two records have their own times, so each shows its nearest sample.
      cursor: {
        dataIdx({ data }, index, nearest) {
          let at = nearest;
          while (at > 0 && data[index][at] === undefined) at--;
          return at;
        },
      },
    },
    uPlot.join(traces.map(columnsOf)),
    holder,
  );
  const resizing = new ResizeObserver(() => {
    if (holder.isConnected) return plot.setSize({ width: holder.clientWidth, height: PLOT_HEIGHT });
    resizing.disconnect();
    plot.destroy();
  });
  resizing.observe(holder);
  return html(
    'figure',
    {},
    html('h3', {}, name),
    computed.values.every(Number.isNaN) && note('This gauge was never wet.'),
    observed?.times.length === 0 &&
      note("Its observed record lies outside the run's time. Check its timeShift or origin."),
    holder,
  );
}

export function gaugeSection(contents: Contents, summary: Summary): HTMLElement | undefined {
  const { gauges, water, field, radius, omitted } = contents;
  if (gauges.length === 0) return undefined;
  const plots = html('div', { class: 'columns' });
  const pages = Array.from({ length: Math.ceil(gauges.length / PLOTS_AT_ONCE) }, (_, k) =>
    gauges.slice(k * PLOTS_AT_ONCE, (k + 1) * PLOTS_AT_ONCE),
  );
  const show = (page: number): void =>
    plots.replaceChildren(
      ...pages[page].map((gauge) => gaugePlot(gauge, contents, summary.endTime)),
    );
  show(0);
  const hasObserved = gauges.some(({ observed }) => observed);
  const rows = gauges.map(({ name, x, y, observed }) => {
    const { maxEta, timeOfMax, arrivalTime } = summary.gauges[name];
    const seen = observed?.values.reduce((most, value) => (value > most ? value : most), -Infinity);
    return [
      name,
      showPlace(x, y, Boolean(radius)),
      ...(water ? [showTime(arrivalTime)] : []),
      showNumber(maxEta),
      showTime(timeOfMax),
      ...(hasObserved ? [showNumber(seen)] : []),
    ];
  });
  const heads = [
    ...['Gauge', 'Position'],
    ...(water ? ['Arrival', 'Highest (m)'] : [`Largest ${field}`]),
    'At',
    ...(hasObserved ? [`Highest observed${water ? ' (m)' : ''}`] : []),
  ];
  return section(
    'gauges',
    'Gauges',
    note(
      water &&
        'Heights are on the datum of the topography, and a gap means that the gauge was dry. ',
      water && `Arrival is the first rise or fall of ${showIn('m', water.arrivalHeight)}. `,
      'Drag across a plot to zoom in, and double-click to go back.',
      gauges.some(({ computed }) => computed.isThinned) &&
        ' Long records are thinned, keeping their peaks; gauges/ has every step.',
      omitted.gauges > 0 && ` ${omitted.gauges} more gauges are only in gauges/.`,
    ),
    table(heads, rows),
    pages.length > 1 &&
      controls(
        choice(
          'Plot',
          pages.map((page) => `${page[0].name} to ${page[page.length - 1].name}`),
          0,
          show,
        ),
      ),
    plots,
  );
}
