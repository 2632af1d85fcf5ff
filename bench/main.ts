/** `npm run bench -- [names] [--repeats N] [--peer-repeats N]`. See docs/performance.md. */
import { existsSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { Argument, Command } from 'commander';
import { wholeNumber } from '../src/terminal/common.js';
import { alignColumns } from '../src/plot/table.js';
import { BENCHMARKS, CASES, type Row } from './benchmarks.js';

function verdict({ figure, targets }: Row): string {
  if (figure === undefined || !targets) return '';
  const reaches = (target: number): boolean =>
    targets[1] < targets[0] ? figure <= target : figure >= target;
  return reaches(targets[1]) ? 'aim met' : reaches(targets[0]) ? 'met' : 'MISS';
}

function table(rows: Row[]): string[] {
  const hasPeer = rows.some(({ peer }) => peer);
  const lines = rows.map((row) => [
    row.work,
    row.own,
    ...(hasPeer ? [row.peer ?? ''] : []),
    ...[
      row.figure && Number(row.figure.toPrecision(3)),
      ...(row.targets ?? [undefined, undefined]),
    ].map((value) => (value === undefined ? '' : `${value} ${row.unit}`)),
    verdict(row),
  ]);
  return alignColumns(
    [['work', 'Forestwave', ...(hasPeer ? ['peer'] : []), 'figure', 'must', 'aim', ''], ...lines],
    1,
  );
}

const program = new Command('npm run bench --')
  .addArgument(new Argument('[names...]', 'all by default').choices(Object.keys(BENCHMARKS)))
  .option('--repeats <n>', 'runs of each; the median counts', wholeNumber, 3)
  .option('--peer-repeats <n>', 'the same for the peers, which take minutes', wholeNumber)
  .parse();
const { repeats, peerRepeats = repeats } = program.opts<{
  repeats: number;
  peerRepeats?: number;
}>();

console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}`);
const rows: Row[] = [];
for (const name of program.args.length > 0 ? program.args : Object.keys(BENCHMARKS)) {
  if (BENCHMARKS[name].needsCases && !existsSync(CASES))
    console.error(`SKIPPED ${name}: needs ../shared/cases`);
  else {
    console.error(`running ${name}`);
    rows.push(...(await BENCHMARKS[name].run({ own: repeats, peer: peerRepeats })));
  }
}
console.log(table(rows).join('\n'));
for (const { notes } of rows) if (notes) console.log(`\n${notes.join('\n')}`);
