import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

/** These search or simulate at length, kill a process or wait out a limit. `npm run test:long` has them. */
export const longTests = [
  'test/book/any-order.test.js',
  'test/book/large-runs.test.js',
  'test/cli/interruptions.test.js',
  'test/edi/fuzz.test.js',
  'test/judge/deeper.test.js',
  'test/server/failover.test.js',
  'test/server/loop.test.js',
  'test/server/silence.test.js',
  'test/simulator/population.test.js',
  'test/simulator/registrations.test.js',
  'test/simulator/stories-of-tenants.test.js',
  'test/simulator/tenants.test.js',
  'test/stores/postgres-operations.test.js',
  'test/stores/sqlite-operations.test.js',
  'test/survey/privacy.test.js',
];

export default defineConfig({
  test: {
    include: ['test/**/*.test.{js,ts}'],
    exclude: ['test/browser/**', 'test/package/**', ...longTests],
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
