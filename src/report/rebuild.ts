/** Writes `report.html` anew from a finished run's folder. */
import * as fs from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../errors.js';
import { filesOfRuns } from '../output/folder.js';
import { OUTPUT_FORMAT, type Summary } from '../output/summary.js';
import { PAGE_FILE, PAGE_START, pageOf } from './page.js';
import { DATA_FILE, decodeData, RUN_AGAIN, UPGRADE } from './store.js';

const GIVE_FOLDER = 'Give the folder that a run has finished writing to, as named by its --out.';

const numbers = z.record(z.string(), z.number().nullable());
const anyRun = z.object({ format: z.number(), status: z.string(), error: z.string().optional() });
/** What the page relies on. */
const finishedRun = z.object({
  name: z.string(),
  checksum: z.string(),
  endTime: z.number(),
  wallSeconds: z.number(),
  cellUpdates: z.number(),
  phases: numbers,
  mesh: numbers,
  volume: numbers,
  source: numbers,
  levels: z.array(z.object({ level: z.number(), steps: z.number(), cellUpdates: z.number() })),
  gauges: z.record(z.string(), z.object({})),
  maxima: z.record(z.string(), z.object({})),
  warnings: z.array(z.string()),
});

function read(file: string, remedy: string): Buffer {
  try {
    return fs.readFileSync(file);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new InputError(
      code === 'ENOENT' ? 'is missing' : `cannot be read (${code})`,
      { file },
      remedy,
    );
  }
}

function readSummary(file: string): Summary {
  const text = read(file, GIVE_FOLDER).toString();
  let summary: unknown;
  try {
    summary = JSON.parse(text);
  } catch {
    throw new InputError('is damaged: it is not JSON', { file }, RUN_AGAIN);
  }
  const run = anyRun.safeParse(summary).data;
  if (!run) throw new InputError('is not the summary of a run', { file }, GIVE_FOLDER);
  if (run.format > OUTPUT_FORMAT) {
    const problem = `has format ${run.format}, and this release reads up to ${OUTPUT_FORMAT}`;
    throw new InputError(problem, { file }, UPGRADE);
  }
  if (run.status !== 'done') {
    const problem = `the run did not finish, so it has no report: ${run.error ?? run.status}`;
    throw new InputError(problem, { file }, 'Remove the cause, and run the case again.');
  }
  const key = finishedRun.safeParse(summary).error?.issues[0].path.join('.');
  if (key) throw new InputError('is missing or damaged', { file, key }, RUN_AGAIN);
  return summary as Summary;
}

/** A copied folder may lack the hidden list of files, so a report is also known by its start. */
function mayReplace(folder: string, page: string): boolean {
  if (!fs.existsSync(page) || filesOfRuns(folder).has(PAGE_FILE)) return true;
  return read(page, 'Move it.').toString('utf8', 0, PAGE_START.length) === PAGE_START;
}

/** Returns the path of the page. */
export function rebuildReport(folder: string): string {
  if (!fs.existsSync(folder) || !fs.statSync(folder).isDirectory())
    throw new InputError('is not a folder', { file: folder }, GIVE_FOLDER);
  const summary = readSummary(join(folder, 'summary.json'));
  const [data, page] = [join(folder, DATA_FILE), join(folder, PAGE_FILE)];
  const stored = decodeData(read(data, RUN_AGAIN), data);
  const { checksum, gauges, grids } = stored.contents;
  const isSameRun =
    checksum === summary.checksum &&
    gauges.every(({ name }) => Object.hasOwn(summary.gauges, name)) &&
    grids.every(({ name }) => Object.hasOwn(summary.maxima, name));
  if (!isSameRun)
    throw new InputError('is from another run than summary.json', { file: data }, RUN_AGAIN);
  if (!mayReplace(folder, page))
    throw new InputError('is in the way, and no run wrote it', { file: page }, 'Move it.');
  const text = pageOf(summary, stored);
  try {
    // Removing it first keeps a link from leading the page out of the folder.
    fs.rmSync(page, { force: true });
    fs.writeFileSync(page, text);
  } catch (error) {
    const problem = `cannot be written (${(error as NodeJS.ErrnoException).code})`;
    throw new InputError(
      problem,
      { file: page },
      'Copy the folder to a place that you can write to.',
    );
  }
  return page;
}
