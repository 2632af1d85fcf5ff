/** The report's script: unpacks the page's data, and draws each section. */
import type { Summary } from '../../output/summary.js';
import type { Contents } from '../../formats/report.js';
import { animationSection } from './animation-section.js';
import { facts, html, note, section } from './dom.js';
import { floodSection, showsFlooding } from './flood-section.js';
import { showArea, showIn, showTime } from './format.js';
import { gaugeSection } from './gauge-section.js';
import { joinSection } from './join-section.js';
import { overviewSection } from './overview-section.js';
import { peakSection } from './peak-section.js';
import { runSection } from './run-section.js';
import { sourceSection } from './source-section.js';
import { unpack } from './unpack.js';

const byId = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;

async function readContents(): Promise<Contents> {
  const text = atob(byId('contents').textContent);
  const bytes = new Uint8Array(text.length).map((_, k) => text.charCodeAt(k));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'));
  return unpack(new Uint8Array(await new Response(stream).arrayBuffer()));
}

/** Grids may overlap, so their areas are not added: the one with the highest run-up speaks. */
function headline(contents: Contents, summary: Summary): HTMLElement {
  const { mw } = summary.source;
  const [worst] = contents.grids
    .filter((grid) => showsFlooding(grid, contents))
    .map(({ name }) => ({ name, ...summary.maxima[name] }))
    .filter(({ maxRunup }) => maxRunup !== null)
    .sort((a, b) => Number(b.maxRunup) - Number(a.maxRunup));
  return facts({
    Earthquake: mw !== undefined && `Mw ${mw.toFixed(1)}`,
    'Time simulated': showTime(summary.endTime),
    ...(worst && {
      [`Land flooded: ${worst.name}`]: showArea(worst.floodedArea),
      [`Highest run-up: ${worst.name}`]: showIn(
        'm',
        Number(worst.maxRunup) - (contents.water?.seaLevel ?? 0),
      ),
    }),
    Warnings: summary.warnings.length > 0 ? String(summary.warnings.length) : 'None',
  });
}

function warningSection({ warnings }: Summary): HTMLElement | undefined {
  if (warnings.length === 0) return undefined;
  return section(
    'warnings',
    'Warnings',
    html('ul', {}, ...warnings.map((text) => html('li', {}, text))),
  );
}

function draw(contents: Contents, summary: Summary): HTMLElement[] {
  const sections = [
    warningSection(summary),
    overviewSection(contents),
    floodSection(contents, summary),
    peakSection(contents),
    animationSection(contents),
    gaugeSection(contents, summary),
    sourceSection(contents, summary),
    joinSection(contents),
    runSection(contents, summary),
  ].filter((part) => part !== undefined);
  const links = sections.map(({ id, firstChild }) =>
    html('a', { href: `#${id}` }, firstChild?.textContent ?? id),
  );
  return [
    note(
      'A Forestwave simulation of one scenario. Times count from its start.',
      contents.water &&
        ` Sea level is held at ${showIn('m', contents.water.seaLevel, 6)} on the datum of the topography.`,
    ),
    headline(contents, summary),
    html('nav', {}, ...links),
    ...sections,
  ];
}

try {
  byId('notice').replaceWith(
    ...draw(await readContents(), JSON.parse(byId('summary').textContent)),
  );
} catch (error) {
  byId('notice').textContent =
    `This report could not be drawn (${error}). Rebuild it with "forestwave report".`;
  throw error;
} finally {
  document.querySelector('main')?.removeAttribute('aria-busy');
}
