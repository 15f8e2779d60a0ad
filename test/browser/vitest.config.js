import { defineConfig } from 'vitest/config';
import base from '../../vitest.config.js';

export default defineConfig({
  // Each worker has a browser to keep busy.
  test: { ...base.test, include: ['test/browser/**/*.test.js'], exclude: [], maxWorkers: 2 },
});
