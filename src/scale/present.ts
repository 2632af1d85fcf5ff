/** A scaling study as a table and as a plot. */
import { PHASES } from '../../amr/index.js';
import { drawFigure, type Curve, type Panel } from '../plot/figure.js';
import { alignColumns } from '../plot/table.js';
import type { Measurement, Prediction, Study } from './study.js';

const percent = (share: number): string => `${(100 * share).toFixed(0)} %`;

const allThreads = (row: Measurement | Prediction): number =>
  row.threads * ('ranks' in row ? row.ranks : 1);
const hasRanks = (rows: Measurement[]): boolean => rows.some(({ ranks }) => ranks > 1);

function measuredTable(title: string, rows: Measurement[], cores: number): string[] {
  if (rows.length === 0) return [];
  const table = alignColumns([
    [
      'patch',
      ...(hasRanks(rows) ? ['ranks'] : []),
      'threads',
      'seconds',
      'speed-up',
      'efficiency',
      'imbalance',
      ...PHASES,
      'checksum',
    ],
    ...rows.map((row) => [
      String(row.patch),
      ...(hasRanks(rows) ? [String(row.ranks)] : []),
      `${allThreads(row) > cores ? '*' : ''}${row.threads}`,
      row.seconds.toFixed(2),
      row.speedUp.toFixed(2),
      percent(row.efficiency),
      row.imbalance.toFixed(2),
      ...PHASES.map((phase) => row.phases[phase].toFixed(2)),
      row.checksum,
    ]),
  ]);
  const note = rows.some((row) => allThreads(row) > cores)
    ? [`* more threads than this machine's ${cores} cores`]
    : [];
  return [title, ...table, ...note, ''];
}

function predictedTable(rows: Prediction[]): string[] {
  if (rows.length === 0) return [];
  const table = alignColumns([
    ['patch', 'threads', 'seconds', 'speed-up', 'efficiency', 'leader alone', 'waiting'],
    ...rows.map((row) => [
      String(row.patch),
      String(row.threads),
      row.seconds.toPrecision(3),
      row.speedUp.toFixed(1),
      percent(row.efficiency),
      percent(Object.values(row.serial).reduce((a, b) => a + b, 0) / row.seconds),
      percent(row.waiting / row.seconds),
    ]),
  ]);
  return [
    "Prediction, not measurement: one thread's work, replayed with no limit on memory bandwidth",
    ...table,
    '',
  ];
}

export function studyTable(study: Study): string[] {
  return [
    `${study.backend} kernels on ${study.cores} cores of ${study.processor}. Seconds are medians, without set-up.`,
    '',
    ...measuredTable(`Strong scaling: ${study.name}`, study.strong, study.cores),
    ...predictedTable(study.predicted),
    ...measuredTable(
      'Weak scaling: replicated advection, one block to a thread',
      study.weak,
      study.cores,
    ),
    study.checksumsAgree ? 'The checksums agree.' : 'THE CHECKSUMS DIFFER.',
  ];
}

function curves(
  rows: (Measurement | Prediction)[],
  quantity: 'speedUp' | 'efficiency',
  isPrediction: boolean,
): Curve[] {
  return [...new Set(rows.map(({ patch }) => patch))].map((size) => {
    const own = rows.filter(({ patch }) => patch === size);
    return {
      label: `patch ${size}, ${isPrediction ? 'predicted' : 'measured'}`,
      x: own.map(allThreads),
      y: own.map((row) => (quantity === 'efficiency' ? 100 * row.efficiency : row.speedUp)),
      style: isPrediction ? 'dashed' : 'line-points',
    };
  });
}

export function studyPlot({ name, strong, weak, predicted }: Study): string {
  const x = { label: hasRanks([...strong, ...weak]) ? 'ranks × threads' : 'threads', log: true };
  const efficiency = { label: 'efficiency (%)', range: [0, 110] as const };
  const both = (quantity: 'speedUp' | 'efficiency'): Curve[] => [
    ...curves(strong, quantity, false),
    ...curves(predicted, quantity, true),
  ];
  const panels: Panel[] = [
    { title: 'Strong: speed-up', x, y: { label: 'speed-up', log: true }, curves: both('speedUp') },
    { title: 'Strong: efficiency', x, y: efficiency, curves: both('efficiency') },
    { title: 'Weak: efficiency', x, y: efficiency, curves: curves(weak, 'efficiency', false) },
  ];
  return drawFigure({
    title: `Scaling: ${name}`,
    panels: panels.filter((panel) => panel.curves.length > 0),
  });
}
