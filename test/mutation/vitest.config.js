import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/mutation/all.js'],
    // Node loads it as it is, which is much quicker.
    server: { deps: { external: [/bundled\.js$/] } },
    testTimeout: 180_000,
  },
});
