import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

/** The longest files. One of them started last would leave the other cores idle. */
const LONGEST = [
  'validation/studies',
  'workers/mpi',
  'solvers/dispersion',
  'solvers/shallow-water',
  'model/inundation',
  'validation/hyperbolic',
  'amr/multigrid',
  'workers/compiler',
  'checkpoint/resume',
  'package',
];

class LongestFirst extends BaseSequencer {
  async sort(files) {
    const place = ({ moduleId }) => {
      const index = LONGEST.findIndex((name) => moduleId.endsWith(`/${name}.test.ts`));
      return index < 0 ? LONGEST.length : index;
    };
    return (await super.sort(files)).toSorted((a, b) => place(a) - place(b));
  }
}

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // Most tests use one core, and by default a machine of two would run one file at a time.
    maxWorkers: Math.min(availableParallelism(), 4),
    // Files share a process, so the package is loaded and optimised once and reference runs are
    // reused. A test must therefore undo what it changes in the process.
    isolate: false,
    unstubEnvs: true,
    sequence: { sequencer: LongestFirst },
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // Tests import the built package (`#amr/...`), which is also what worker threads load.
    server: { deps: { external: [/\/dist\//] } },
  },
});
