/** `convergence.html`: the table of estimates, and each gauge's three records. It needs no script. */
import { join } from 'node:path';
import { escapeMarkup } from '../output/markup.js';
import { drawFigure, type Panel } from '../plot/figure.js';
import { PAGE_FILE } from '../report/page.js';
import { STYLE } from '../report/style.js';
import { Thinner } from '../report/traces.js';
import { readGauge } from './readings.js';
import { listOf, type Convergence } from './result.js';
import { conclusionOf, headingsOf, MEANINGS, rowOf, showCells } from './table.js';

const MOST_PLOTS = 24;
const SPANS = 500;
const OWN_STYLE = `
.unconverged { background: #fff8e6; }
.unconverged td:nth-child(2) { font-weight: 600; color: #9a4a00; }
th:nth-child(2), td:nth-child(2) { text-align: left; }
section > svg { width: 100%; height: auto; }
#estimates { overflow-x: auto; }
td:not(:first-child) { white-space: nowrap; }`;

const tagged = (tag: string, texts: string[]): string =>
  texts.map((text) => `<${tag}>${escapeMarkup(text)}</${tag}>`).join('');

function recordsOf(gauge: string, { runs }: Convergence, out: string): Panel {
  let variable = '';
  const curves = runs.map(({ folder, cellRatio }) => {
    const [names, [times, values]] = readGauge(join(out, folder), gauge);
    variable = names[1];
    const thinner = new Thinner(times[times.length - 1] / SPANS);
    times.forEach((time, k) => thinner.add(time, values[k]));
    const trace = thinner.finish();
    return { label: showCells(cellRatio), x: trace.times, y: trace.values };
  });
  return { title: gauge, x: { label: 'time (s)' }, y: { label: variable }, curves };
}

function gaugeSection(result: Convergence, out: string): string {
  const names = Object.keys(result.gauges);
  if (names.length === 0) return '';
  const panels = names.slice(0, MOST_PLOTS).map((name) => recordsOf(name, result, out));
  const title = names.length > MOST_PLOTS ? `The first ${MOST_PLOTS} gauges` : 'Gauges';
  return `<section>${drawFigure({ title, panels, columns: panels.length > 3 ? 2 : 1 })}</section>`;
}

export function pageOf(result: Convergence, out: string): string {
  const { name, runs, warnings } = result;
  const list = listOf(result);
  const rows = list.map(
    (entry) =>
      `<tr${entry[1].converged ? '' : ' class="unconverged"'}>${tagged('td', rowOf(entry))}</tr>`,
  );
  const verdicts = [...new Set(list.map(([, { verdict }]) => verdict))];
  const links = runs.map(
    ({ folder, cellRatio }) =>
      `<a href="${folder}/${PAGE_FILE}">Report: ${showCells(cellRatio)}</a>`,
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Convergence of ${escapeMarkup(name)} · Forestwave</title>
<link rel="icon" href="data:,">
<style>${STYLE}${OWN_STYLE}</style>
</head>
<body>
<main>
<h1>${escapeMarkup(name)}</h1>
<nav>${links.join('')}</nav>
${warnings.length > 0 ? `<section id="warnings"><h2>Warnings</h2><ul>${tagged('li', warnings)}</ul></section>` : ''}
<section id="estimates">
<h2>${conclusionOf(result, list.length)}</h2>
<p>The error is that of the case's own run, and is the mesh's alone: it leaves out errors in the data and the equations. A share of a gauge's maxEta is taken of its record's range.</p>
<table>
<tr>${tagged('th', headingsOf(result))}</tr>
${rows.join('\n')}
</table>
<ul>${verdicts.map((verdict) => `<li><b>${verdict}.</b> ${escapeMarkup(MEANINGS[verdict])}</li>`).join('')}</ul>
</section>
${gaugeSection(result, out)}
</main>
</body>
</html>
`;
}
