import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { beforeAll, expect, it, vi } from 'vitest';
import { sqliteStore } from '../../src/stores/sqlite/index.js';
import { testBook, wholeFeed } from '../support/book.js';
import { bin, folderWith, run, txset, txsetJson } from '../support/command.js';
import { tangledTraffic } from '../support/traffic.js';

const now = '2026-03-20';
const edi = tangledTraffic(3, 1300)
  .map((item) => item.edi ?? '')
  .join('');
const ingest = `ingest in.edi --now ${now}`;

const summaryOf = async (book) => ({
  orders: await book.orders(),
  exceptions: await book.exceptions(),
  counts: await book.orderCounts(),
  rebuilt: await book.rebuild(),
});

async function withBookIn(folder, work) {
  const book = testBook({ now, store: sqliteStore(join(folder, 'txset.db')) });
  return work(book).finally(() => book.close());
}

let clean;
let sets;
beforeAll(async () => {
  const book = testBook({ now });
  const { applied, parked } = await book.ingest(edi);
  [clean, sets] = [await summaryOf(book), applied + parked];
});

it('ends in the same book after SIGKILL and a second run', async () => {
  const folder = folderWith({ 'in.edi': edi });
  // Its input is never ended, so it cannot finish before it is killed.
  const child = spawn(process.execPath, [bin, 'ingest', '-', '--now', now], { cwd: folder });
  child.stdin.on('error', () => {}).write(edi);
  await withBookIn(folder, (book) => vi.waitUntil(async () => (await book.orderCounts()).length > 0, 60_000));
  child.kill('SIGKILL');
  await once(child, 'close');

  const { applied, duplicate } = await txsetJson(folder, ingest);
  expect([applied > 0, duplicate > 0]).toEqual([true, true]);
  expect(await withBookIn(folder, summaryOf)).toEqual(clean);
});

it('ends in the same book when two ingests run at once', async () => {
  const folder = folderWith({ 'in.edi': edi });
  const [first, second] = await Promise.all([txsetJson(folder, ingest), txsetJson(folder, ingest)]);
  expect(first.duplicate + second.duplicate).toBe(sets);
  expect(await withBookIn(folder, summaryOf)).toEqual(clean);
  const created = (await withBookIn(folder, wholeFeed)).filter(
    ({ type, from }) => type === 'status' && from === null,
  );
  expect(created).toHaveLength(clean.orders.length);
});

it('says that the disk is full, and loses nothing', async () => {
  const folder = folderWith({ 'in.edi': edi });
  const limited = await run(
    'sh',
    ['-c', `ulimit -f 8000; trap '' XFSZ; exec "$0" "$1" ${ingest}`, process.execPath, bin],
    { cwd: folder },
  );
  expect(limited).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^error: txset\.db .*full.*\n$/),
  });
  expect((await txsetJson(folder, ingest)).duplicate).toBeGreaterThan(0);
  expect(await withBookIn(folder, summaryOf)).toEqual(clean);
});

it('says that a file is read-only', async () => {
  const folder = folderWith();
  await txset(folder, 'record energized 1');
  chmodSync(folder, 0o777);
  chmodSync(join(folder, 'txset.db'), 0o444);
  // Root may write anything, so the process gives up being root once it has loaded the driver.
  const script = `
    const { createOrderBook } = await import(${JSON.stringify(resolve('dist/index.js'))});
    const { sqliteStore } = await import(${JSON.stringify(resolve('dist/stores/sqlite/index.js'))});
    await createOrderBook({ store: sqliteStore(':memory:') }).orders();
    if (process.getuid() === 0) process.setuid(65534);
    const book = createOrderBook({ store: sqliteStore('txset.db') });
    await book.record({ kind: 'payment', esiId: '1', at: '2026-03-02' }).catch((error) => console.log(error.code, error.message));
    console.log((await book.premise('1')).history.length);`;
  const { stdout, stderr } = await run(process.execPath, ['--input-type=module', '-e', script], {
    cwd: folder,
  });
  expect(stdout + stderr).toMatch(/^storeReadOnly txset.db cannot be written. Check the permissions.*\n1\n$/);
});
