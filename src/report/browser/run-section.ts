/** How the run went: the volume ledger, the time in each phase, and the work on each level. */
import type { Summary } from '../../output/summary.js';
import type { Contents } from '../../formats/report.js';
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

/** The same, short enough for a row to each field. */
const COLUMNS = {
  initial: 'Start',
  source: 'Sources',
  boundary: 'Sides',
  regridding: 'Regridding',
  refluxing: 'Refluxing',
  unexplained: 'Unexplained',
  final: 'End',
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

function volumeLedger({ volume }: Summary): HTMLElement {
  const rows = (Object.keys(LEDGER) as (keyof typeof LEDGER)[]).map((key) => [
    LEDGER[key],
    showNumber(volume[key], 4),
  ]);
  return html(
    'div',
    {},
    html('h3', {}, 'Volume ledger'),
    table(['', 'Beyond the sea at rest (m³)'], rows),
    note(`For scale, the wave displaced ${showIn('m³', volume.displaced)}.`),
  );
}

/** The summary of an earlier release follows only the first field. */
function fieldLedger({ field }: Contents, summary: Summary): HTMLElement | false {
  const balances = Object.entries(summary.conserved ?? { [field]: summary.volume });
  const keys = Object.keys(COLUMNS) as (keyof typeof COLUMNS)[];
  const rows = balances.map(([name, balance]) => [
    name,
    ...keys.map((key) => showNumber(balance[key], 4)),
  ]);
  return (
    rows.length > 0 &&
    html(
      'div',
      {},
      html('h3', {}, 'Conservation ledger'),
      table(['Field', ...Object.values(COLUMNS)], rows),
      note(
        "Each total is the field's integral over the domain, in the solver's units × m². A gain is positive.",
      ),
    )
  );
}

function solveNote({
  name,
  solves,
  cycles,
  mostCycles,
}: NonNullable<Summary['solves']>[number]): HTMLElement {
  const mean = showNumber(cycles / Math.max(solves, 1));
  return note(
    `The equation "${name}" was solved ${solves} times, in ${mean} multigrid cycles on average and ${mostCycles} at most.`,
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
    ...(summary.solves ?? []).map(solveNote),
    !contents.water && fieldLedger(contents, summary),
    html('div', { class: 'columns' }, contents.water && volumeLedger(summary), phases(summary)),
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
