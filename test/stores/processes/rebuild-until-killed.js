// Rebuilds under a new holiday, and is killed when it has derived some of the journal's entries.
import { openStoreOf } from '../../../dist/book/store-handle.js';
import { createOrderBook } from '../../../dist/index.js';
import { sqliteStore } from '../../../dist/stores/sqlite/index.js';
import { beforeBulkWrites } from '../../support/bulk-writes.js';

const store = sqliteStore('txset.db');
const { driver } = openStoreOf(store);
beforeBulkWrites(driver, async () => {
  const { stage, after } = JSON.parse(await driver.read((reader) => reader.value('rules'))).rebuild;
  if (stage === 'entries' && after > 0) process.kill(process.pid, 'SIGKILL');
});
await createOrderBook({ store, holidays: ['2026-03-05'] }).rebuild();
