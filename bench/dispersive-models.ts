/** Error against seconds for each dispersive model, on the cases of the study `model-costs`. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../src/index.js';
import { steppingSeconds } from '../src/scale/study.js';
import { SHARED } from '../validation/files.js';
import { Output } from '../validation/output.js';
import { BAR, CELLS, SOLITON, type Trial } from '../validation/studies/dispersive/model-costs.js';
import { MODELS } from '../validation/studies/dispersive/models.js';
import type { Repeats, Row } from './benchmarks.js';
import { median, scratch } from './processes.js';

async function timed(trial: Trial, model: string, cells: number, repeats: Repeats): Promise<Row> {
  const out = join(scratch, 'dispersive');
  const summaries = [];
  for (let round = 0; round < repeats.own; round++)
    summaries.push(await run(trial.caseOf(model, cells), { out, threads: 1 }));
  const error = await trial.errorOf(new Output(out, summaries[0]));
  return {
    work: `${trial.name}, ${model}, ${cells} cells`,
    own: `${median(summaries.map(steppingSeconds)).toPrecision(3)} s`,
    figure: 100 * error,
    unit: '% error',
  };
}

/** The seconds are those of stepping alone. The bar needs its records in ../shared. */
export async function dispersiveModels(repeats: Repeats): Promise<Row[]> {
  const rows: Row[] = [];
  for (const trial of existsSync(SHARED) ? [SOLITON, BAR] : [SOLITON]) {
    for (const model of MODELS)
      for (const cells of CELLS) rows.push(await timed(trial, model, cells, repeats));
  }
  return rows;
}
