import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.{js,ts}'],
    exclude: ['test/browser/**', 'test/package/**'],
    // The command and the examples are tested as users run them, from dist/.
    globalSetup: ['test/support/build.js'],
    // Many tests wait on a process or a disk, so even two cores keep three workers busy.
    maxWorkers: Math.max(3, availableParallelism() - 1),
    // Loading the source afresh for each file would take a fifth of the run.
    isolate: false,
    // No test measures time. This only ends one that hangs.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
