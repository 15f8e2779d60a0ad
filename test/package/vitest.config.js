import { defineConfig } from 'vitest/config';

// These install from the registry, so they stay out of `npm test`. Packing builds.
export default defineConfig({
  test: { include: ['test/package/*.test.js'], testTimeout: 900_000, hookTimeout: 300_000 },
});
