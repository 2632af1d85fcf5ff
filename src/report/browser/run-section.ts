/** How the run went: the volume ledger, the time in each phase, and the work on each level. */
import type { Summary } from '../../output/summary.js';
import type { Contents } from '../contents.js';
import { html, note, section, table } from './dom.js';
import { showIn, showNumber } from './format.js';

const LEDGER = {
  initial: 'At the start',
  source: 'Added by the source',
  boundary: 'Came in through the sides',
  regridding: 'Changed by regridding',
  refluxing: 'Changed by refluxing',
  drying: 'Changed by drying',
  unexplained: 'Unexplained',
  final: 'At the end',
} as const;

const PHASES: Record<string, string> = {
  setup: 'Setting up',
  advance: 'Advancing the solution',
  ghosts: 'Filling ghost cells',
  regrid: 'Regridding',
  output: 'Output',
  wait: 'Waiting',
  other: 'Other',
};

function ledger({ water }: Contents, { volume }: Summary): HTMLElement {
  const rows = (Object.keys(LEDGER) as (keyof typeof LEDGER)[])
    .filter((key) => water || key !== 'drying')
    .map((key) => [LEDGER[key], showNumber(volume[key], 4)]);
  return html(
    'div',
    {},
    html('h3', {}, water ? 'Volume ledger' : 'Conservation ledger'),
    table(['', water ? 'Beyond the sea at rest (m³)' : "Total (the solver's units × m²)"], rows),
    water && note(`For scale, the wave displaced ${showIn('m³', volume.displaced)}.`),
  );
}

function phases({ phases, wallSeconds }: Summary): HTMLElement {
  const rows = Object.entries(phases).map(([phase, seconds]) => [
    PHASES[phase] ?? phase,
    html('meter', { max: wallSeconds, value: seconds }),
    seconds.toFixed(2),
  ]);
  return html(
    'div',
    {},
    html('h3', {}, 'Time per phase'),
    table(['', '', 'Wall time (s)'], [...rows, ['In all', '', wallSeconds.toFixed(2)]]),
  );
}

export function runSection(contents: Contents, summary: Summary): HTMLElement {
  const { threads, backend, cellUpdates, mesh, checksum, levels } = summary;
  const count = (value: number): string => value.toLocaleString('en');
  return section(
    'run',
    'The computation',
    note(
      `${showIn('million', cellUpdates / 1e6)} cell updates on ${threads} thread${threads > 1 ? 's' : ''} `,
      `(${backend}), with up to ${count(mesh.mostPatches)} patches. Checksum ${checksum}.`,
    ),
    html('div', { class: 'columns' }, ledger(contents, summary), phases(summary)),
    html(
      'details',
      {},
      html('summary', {}, 'Work on each level'),
      table(
        ['Level', 'Steps', 'Cell updates', 'Shortest stable step'],
        levels.map((own) => [
          String(own.level),
          count(own.steps),
          count(own.cellUpdates),
          showIn('s', own.limit?.step),
        ]),
      ),
    ),
  );
}
