/** Gauges as GeoClaw's text. They lie beside the frames, since its scripts read one folder. */
import { writeFileSync } from 'node:fs';
import { gaugeNumbers } from '../../formats/writers/clawpack.js';
import type { GaugeRow, Variables } from '../../model/variables.js';
import type { Plan } from '../../plan/plan.js';
import { appendWhole } from '../append.js';
import type { OutputFolder } from '../folder.js';

const LIST_FILE = 'frames/gauges.data';

const numbersOf = ({ gauges }: Plan): number[] => gaugeNumbers(gauges.map(({ name }) => name));
const fileOf = (number: number): string => `frames/gauge${String(number).padStart(5, '0')}.txt`;

export const geoclawGaugeFiles = (plan: Plan): string[] => [
  LIST_FILE,
  ...numbersOf(plan).map(fileOf),
];

export class GeoclawGauges {
  private readonly paths: string[];

  /** `width` is that of a row of the gauge board. */
  constructor(
    plan: Plan,
    private readonly variables: Variables,
    width: number,
    folder: OutputFolder,
  ) {
    const numbers = numbersOf(plan);
    const { columns, gauge } = variables.clawpack;
    const count = gauge(new Float64Array(width - 2)).length;
    this.paths = plan.gauges.map(({ name, x, y }, k) => {
      const header = [
        `gauge_id= ${numbers[k]} location=( ${x} ${y} ) num_var= ${count}`,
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

  append(gauge: number, rows: GaugeRow[]): void {
    const { clawpack } = this.variables;
    const lines = rows.map(
      ({ time, level, stored }) => `${level + 1} ${time} ${clawpack.gauge(stored).join(' ')}\n`,
    );
    appendWhole(this.paths[gauge], lines.join(''));
  }
}
