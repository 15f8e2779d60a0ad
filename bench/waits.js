// Does bulk work on a book in a process of its own, and prints the longest time for which it held the event loop.
import { createReadStream } from 'node:fs';
import { createOrderBook } from '../dist/index.js';
import { sqliteStore } from '../dist/stores/sqlite/index.js';
import { check } from './measure.js';

const [work, db, ...files] = process.argv.slice(2);
const book = createOrderBook({ store: sqliteStore(db), clock: () => '2026-04-01' });
await book.orderCounts();

let [last, stall] = [performance.now(), 0];
const beat = () => ([last, stall] = [performance.now(), Math.max(stall, performance.now() - last)]);
const timer = setInterval(beat, 1);
const start = last;
if (work === 'rebuild') await book.rebuild();
if (work === 'moratorium') {
  await book.record({
    kind: 'moratorium',
    county: 'Dallas',
    from: '2026-04-01',
    to: '2026-04-02',
    cause: 'heat',
  });
  check('Barred', (await book.status()).exceptions.disconnectBarred, { critical: 0, warning: 20_000 });
}
for (const file of files) await book.ingest(createReadStream(file));
beat();
clearInterval(timer);
console.log(JSON.stringify({ stall: stall / 1000, seconds: (last - start) / 1000 }));
await book.close();
