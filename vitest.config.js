import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // Most tests use one core, and by default a machine of two would run one file at a time.
    maxWorkers: Math.min(availableParallelism(), 4),
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // Tests import the built package (`#amr/...`), which is also what worker threads load.
    server: { deps: { external: [/\/dist\//] } },
  },
});
