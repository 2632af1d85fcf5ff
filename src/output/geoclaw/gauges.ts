/** Gauges as GeoClaw's text. They lie beside the frames, since its scripts read one folder. */
import { writeFileSync } from 'node:fs';
import { WATER_GAUGE_VALUES } from '../../model/water-model.js';
import type { Plan } from '../../plan/plan.js';
import { appendWhole } from '../append.js';
import type { OutputFolder } from '../folder.js';

const LIST_FILE = 'frames/gauges.data';
const [ETA, DEPTH, U, V, BED] = (['eta', 'depth', 'u', 'v', 'bed'] as const).map(
  (name) => 2 + WATER_GAUGE_VALUES.indexOf(name),
);

/** A name that is a number keeps it. The others take the lowest numbers left, in order. */
export function gaugeNumbers(names: string[]): number[] {
  const taken = new Set<number>();
  const own = names.map((name) => {
    if (!/^\d{1,9}$/.test(name) || taken.has(Number(name))) return undefined;
    taken.add(Number(name));
    return Number(name);
  });
  let free = 0;
  return own.map((number) => {
    if (number !== undefined) return number;
    do free++;
    while (taken.has(free));
    return free;
  });
}

export const numbersOf = ({ gauges }: Plan): number[] =>
  gaugeNumbers(gauges.map(({ name }) => name));
const fileOf = (number: number): string => `frames/gauge${String(number).padStart(5, '0')}.txt`;

export const geoclawGaugeFiles = (plan: Plan): string[] => [
  LIST_FILE,
  ...numbersOf(plan).map(fileOf),
];

export class GeoclawGauges {
  private readonly paths: string[];

  /** `values` names what follows the time and the level in a row. */
  constructor(
    private readonly plan: Plan,
    private readonly values: readonly string[],
    folder: OutputFolder,
  ) {
    const numbers = numbersOf(plan);
    const columns = plan.water ? 'q[ 1 2 3], eta' : `q[ ${values.map((_, k) => k + 1).join(' ')}]`;
    this.paths = plan.gauges.map(({ name, x, y }, k) => {
      const header = [
        `gauge_id= ${numbers[k]} location=( ${x} ${y} ) num_var= ${plan.water ? 4 : values.length}`,
        'Stationary gauge',
        `level, time, ${columns}, aux[]`,
        'file format ascii, time series follow in this file',
        `name ${JSON.stringify(name)}`,
      ];
      return folder.grow(fileOf(numbers[k]), header.map((line) => `# ${line}\n`).join(''));
    });
    const list = plan.gauges.map(({ x, y }, k) => `${numbers[k]} ${x} ${y} 0 ${plan.end}\n`);
    writeFileSync(folder.claim(LIST_FILE), `${list.length} =: ngauges\n${list.join('')}`);
  }

  append(gauge: number, rows: Float64Array): void {
    const width = 2 + this.values.length;
    let text = '';
    for (let at = 0; at < rows.length; at += width) {
      const row = rows.subarray(at, at + width);
      const h = row[DEPTH];
      const q = this.plan.water
        ? [h, h * row[U], h * row[V], row[h > 0 ? ETA : BED]]
        : row.subarray(2);
      text += `${row[1] + 1} ${row[0]} ${q.join(' ')}\n`;
    }
    appendWhole(this.paths[gauge], text);
  }
}
