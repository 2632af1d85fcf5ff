import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // Tests import the built package (`#amr/...`), which is also what worker threads load.
    server: { deps: { external: [/\/dist\//] } },
  },
});
