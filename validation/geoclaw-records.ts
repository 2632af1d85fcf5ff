/** GeoClaw's gauge records for the cases in ../shared/cases. */
import { linesOf, numericRows, sharedFile } from './files.js';
import { traceOf, type Trace } from './measures.js';

export const sharedCase = (name: string): string => sharedFile(`cases/${name}.yaml`);

export function geoclawRecord(name: string, gauge: string): Trace {
  const file = sharedFile(`cases/reference/${name}.csv`);
  const column = linesOf(file)[0].split(',').indexOf(gauge);
  if (column < 0) throw new Error(`${file} has no gauge ${gauge}`);
  return traceOf(numericRows(file), 0, column);
}
