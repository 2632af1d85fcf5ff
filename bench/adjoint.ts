/** What `refine.adjoint` saves on the way to one target, and what it changes there. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadCase } from '../src/case/load.js';
import { crest, misfit, traceOf, type Trace } from '../validation/measures.js';
import type { Repeats, Row } from './benchmarks.js';
import { interleaved, median, OUT, timeRun, type OwnRun } from './processes.js';

interface Trial {
  work: string;
  file: string;
  gauge: string;
  /** A harbour is judged by its crest, and a buoy by its whole record. */
  isHarbour?: boolean;
  /** Of the gain in time. */
  targets?: Row['targets'];
}

const FAR_BUOY: Row['targets'] = [2.5, 5];
const TRIALS: Trial[] = [
  { work: 'Japan to 46404', file: 'tohoku.yaml', gauge: '46404', targets: FAR_BUOY },
  { work: 'Japan to 21414', file: 'tohoku.yaml', gauge: '21414', targets: FAR_BUOY },
  { work: 'Japan to 52402', file: 'tohoku.yaml', gauge: '52402', targets: FAR_BUOY },
  { work: 'Chile to 32412', file: 'chile.yaml', gauge: '32412' },
  {
    work: 'Crescent City',
    file: 'crescent-city.yaml',
    gauge: 'harbour',
    isHarbour: true,
  },
];

function recordOf(gauge: string): Trace {
  const text = readFileSync(join(OUT, 'gauges', `${gauge}.csv`), 'utf8');
  const [names, ...rows] = text
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','));
  const numbers = rows.map((row) => row.map((field) => (field === '' ? NaN : Number(field))));
  return traceOf(numbers, names.indexOf('time'), names.indexOf('eta'));
}

async function rowsOf(trial: Trial, cases: string, repeats: Repeats): Promise<Row[]> {
  const { work, gauge, isHarbour, targets } = trial;
  const file = join(cases, trial.file);
  const { gauges } = (await loadCase(file)).data as { gauges: { name: string }[] };
  const kept = gauges.filter(({ name }) => isHarbour || name === gauge);
  const set = [`gauges=${JSON.stringify(kept)}`];
  timeRun(file, 1, 'native', ['time.end=1']);
  const [full, guided] = interleaved(
    repeats.own,
    [false, true].map((adjoint) => () => ({
      ...timeRun(file, 1, 'native', [...set, `refine.adjoint=${adjoint}`]),
      record: recordOf(gauge),
    })),
  );
  const seconds = (runs: OwnRun[]): number => median(runs.map((run) => run.seconds));
  const updates = ([{ summary }]: OwnRun[]): number => summary.cellUpdates;
  const [record, reference] = [guided[0].record, full[0].record];
  const error = isHarbour
    ? Math.abs(crest(record).height / crest(reference).height - 1)
    : misfit(record, reference);
  return [
    {
      work: `${work}, adjoint against none`,
      own: `${seconds(guided).toPrecision(3)} s`,
      figure: seconds(full) / seconds(guided),
      unit: '×',
      targets,
    },
    {
      work: '  in cell updates',
      own: updates(guided).toPrecision(3),
      figure: updates(full) / updates(guided),
      unit: '×',
    },
    {
      work: isHarbour ? '  change in the crest' : '  misfit',
      own: '',
      figure: 100 * error,
      unit: '%',
      targets: [5, 2],
    },
  ];
}

export async function adjointGain(cases: string, repeats: Repeats): Promise<Row[]> {
  const rows = [];
  for (const trial of TRIALS) rows.push(...(await rowsOf(trial, cases, repeats)));
  return rows;
}
