/** Runs a case on three meshes, and writes what their differences say. */
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Case } from '../case/schema.js';
import { InputError } from '../errors.js';
import { PLAIN_COMPARISON, type Comparison } from '../model/comparison.js';
import { OutputFolder } from '../output/folder.js';
import { prepare } from '../run/prepare.js';
import { Ranks } from '../run/ranks.js';
import { run, type RunOptions } from '../run/run.js';
import { meshesOf } from './meshes.js';
import { pageOf } from './page.js';
import { readingsOf } from './readings.js';
import { meshWarnings, resultOf, type Convergence, type FinishedRun } from './result.js';
import { settingsFor } from './settings.js';

const [RESULT, PAGE] = ['convergence.json', 'convergence.html'];
const FOLDERS = ['runs/coarsest', 'runs/coarse', 'runs/own'];

interface Study {
  comparison: Comparison;
  runs: Pick<FinishedRun, 'folder' | 'mesh' | 'set'>[];
}

async function planStudy(given: Case | string, options: RunOptions, ranks: number): Promise<Study> {
  const { plan, model } = await prepare(given, { ...options, ranks });
  if (plan.gauges.length + plan.maxima.length === 0)
    throw new InputError(
      'the case records nothing to compare',
      { file: typeof given === 'string' ? given : undefined },
      'Add `gauges` or `maxima`.',
    );
  const { comparison = PLAIN_COMPARISON } = model;
  const runs = meshesOf(plan.domain, plan.levels).map((mesh, k) => ({
    folder: FOLDERS[k],
    mesh,
    set: mesh.ratio === 1 ? [] : settingsFor(mesh, plan, comparison),
  }));
  return { comparison, runs };
}

/** Under MPI every rank takes part in the runs, and the first alone reads and writes files. */
export async function study(given: Case | string, options: RunOptions): Promise<Convergence> {
  const { out = 'out', set = [], onProgress, onWarning } = options;
  const ranks = await Ranks.join();
  const { rank, size } = ranks.communicator;
  const { comparison, runs } = await ranks.together(() => planStudy(given, options, size));
  const output = await ranks.together(() =>
    rank === 0 ? new OutputFolder(out, (file) => file === RESULT || file === PAGE) : undefined,
  );
  // An earlier study's estimates stay until a run has begun to replace what they describe.
  const stale = [RESULT, PAGE].filter((file) => output?.has(file));
  try {
    const finished: FinishedRun[] = [];
    for (const planned of runs) {
      const folder = join(out, planned.folder);
      const summary = await run(given, {
        ...options,
        out: folder,
        set: [...set, ...planned.set],
        onProgress(progress) {
          for (const file of stale.splice(0)) rmSync(join(out, file), { force: true });
          onProgress?.(progress);
        },
        // The coarser runs would warn of being coarse.
        onWarning: planned.mesh.ratio === 1 ? onWarning : undefined,
      });
      const readings = await ranks.together(
        () => output && readingsOf(summary, folder, comparison),
      );
      if (readings) finished.push({ ...planned, summary, readings });
    }
    const written = await ranks.together(() => {
      if (!output) return undefined;
      for (const warning of meshWarnings(finished)) onWarning?.(warning);
      const result = resultOf(finished);
      writeFileSync(output.claim(RESULT), `${JSON.stringify(result, null, 2)}\n`);
      writeFileSync(output.claim(PAGE), pageOf(result, out));
      return result;
    });
    return ranks.fromRank(0, written);
  } finally {
    output?.release();
  }
}
