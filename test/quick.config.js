import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import base, { longTests } from '../vitest.config.js';

/** The tests of the machines and rules. Most reach them through a book in memory. */
const quickFolders = ['test/rules', 'test/book', 'test/invoices', 'test/machines'];
const slower = [
  'test/machines/model-based.test.js',
  'test/machines/pair.test.js',
  'test/machines/status-table.test.js',
  'test/machines/diagrams.test.js',
  'test/invoices/between-invoices.test.js',
];

export default defineConfig({
  test: {
    ...base.test,
    include: quickFolders.map((folder) => `${folder}/*.test.js`),
    exclude: [...longTests, ...slower],
    // These wait on nothing.
    pool: 'threads',
    maxWorkers: availableParallelism(),
    globalSetup: [],
  },
});
