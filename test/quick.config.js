import { defineConfig } from 'vitest/config';
import base from '../vitest.config.js';

/** The tests of the machines and rules. Most reach them through a book in memory. */
const quickFolders = ['test/rules', 'test/book', 'test/invoices', 'test/machines'];
export const longSearches = ['test/book/any-order.test.js', 'test/book/large-runs.test.js'];

export default defineConfig({
  test: {
    ...base.test,
    include: quickFolders.map((folder) => `${folder}/*.test.js`),
    exclude: longSearches,
    globalSetup: [],
  },
});
