/** Puts `report.html` together: the data, the summary, and the built browser code. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { escapeMarkup } from '../output/markup.js';
import type { Summary } from '../output/summary.js';
import type { Stored } from './store.js';
import { STYLE } from './style.js';

export const PAGE_FILE = 'report.html';
/** How every report begins. */
export const PAGE_START = '<!doctype html>\n<!-- A Forestwave report -->\n';

const MOST_WARNINGS = 500;
const NO_NETWORK =
  "default-src 'none'; script-src 'unsafe-inline' data:; style-src 'unsafe-inline'; img-src data:";

const uplotFile = (name: string): string =>
  readFileSync(createRequire(import.meta.url).resolve(`uplot/dist/${name}`), 'utf8');

/** Each module as a data URL. Those cannot import by relative path, so they import by name. */
function importMap(): Record<string, string> {
  const asUrl = (code: string): string =>
    `data:text/javascript;base64,${Buffer.from(code).toString('base64')}`;
  const imports: Record<string, string> = {
    uplot: asUrl(`${uplotFile('uPlot.iife.min.js')}\nexport default uPlot;`),
  };
  const names = new Set(['main.js']);
  for (const name of names) {
    const code = readFileSync(new URL(`browser/${name}`, import.meta.url), 'utf8');
    imports[name] = asUrl(
      code.replace(/ from '\.\/([\w-]+\.js)'/g, (_, imported: string) => {
        names.add(imported);
        return ` from '${imported}'`;
      }),
    );
  }
  return imports;
}

/** The summary without the entries that the page has no room for. */
function shownPart(summary: Summary, { contents }: Stored): Summary {
  const only = <T>(all: Record<string, T>, shown: { name: string }[]): Record<string, T> =>
    Object.fromEntries(shown.map(({ name }) => [name, all[name]]));
  const warnings = summary.warnings.slice(0, MOST_WARNINGS);
  const more = summary.warnings.length - warnings.length;
  return {
    ...summary,
    gauges: only(summary.gauges, contents.gauges),
    maxima: only(summary.maxima, contents.grids),
    warnings: more > 0 ? [...warnings, `${more} more are in summary.json.`] : warnings,
  };
}

export function pageOf(summary: Summary, stored: Stored): string {
  // With no "<" in it, no name can end the script element.
  const json = JSON.stringify(shownPart(summary, stored)).replaceAll('<', '\\u003c');
  return `${PAGE_START}<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${NO_NETWORK}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeMarkup(summary.name)} · Forestwave</title>
<link rel="icon" href="data:,">
<style>${uplotFile('uPlot.min.css')}${STYLE}</style>
<script type="importmap">${JSON.stringify({ imports: importMap() })}</script>
</head>
<body>
<main aria-busy="true">
<h1>${escapeMarkup(summary.name)}</h1>
<p id="notice">Drawing the report. It needs JavaScript, and a browser from 2023 or later.</p>
</main>
<script type="application/json" id="summary">${json}</script>
<script type="application/octet-stream" id="contents">${stored.compressed.toString('base64')}</script>
<script type="module">import 'main.js';</script>
</body>
</html>
`;
}
