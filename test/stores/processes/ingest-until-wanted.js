// Ingests in.edi, and holds its first transaction open until another process asks for the book.
import { existsSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { openStoreOf } from '../../../dist/book/store-handle.js';
import { createOrderBook } from '../../../dist/index.js';
import { sqliteStore } from '../../../dist/stores/sqlite/index.js';
import { aroundFirstBulkWrite } from '../../support/bulk-writes.js';

const store = sqliteStore('txset.db');
aroundFirstBulkWrite(openStoreOf(store).driver, {
  async inside() {
    console.log('holding');
    while (!existsSync('txset.db-wait')) await sleep(2);
  },
});
await createOrderBook({ store }).ingest(readFileSync('in.edi'));
await store.close();
