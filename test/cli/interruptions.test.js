import { chmodSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { sqliteStore } from '../../src/stores/sqlite/index.js';
import { toEdi, usage } from '../../src/testing/builders.js';
import { testBook, wholeFeed } from '../support/book.js';
import { bin, folderWith, run, txset, txsetJson } from '../support/command.js';
import { tangledTraffic } from '../support/traffic.js';

const now = '2026-03-20';
const edi = tangledTraffic(3, 600)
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

/** A store that has the first third of the file. */
async function partlyIngested() {
  const folder = folderWith({ 'in.edi': edi, 'part.edi': edi.slice(0, edi.indexOf('ISA*', edi.length / 3)) });
  await txsetJson(folder, `ingest part.edi --now ${now}`);
  return folder;
}

async function expectToFinish(folder) {
  const { applied, duplicate } = await txsetJson(folder, ingest);
  expect([applied > 0, duplicate > 0]).toEqual([true, true]);
  expect(await withBookIn(folder, summaryOf)).toEqual(clean);
}

function runScript(cwd, script) {
  const imports = `
    import { readFileSync } from 'node:fs';
    import { createOrderBook } from ${JSON.stringify(resolve('dist/index.js'))};
    import { sqliteStore } from ${JSON.stringify(resolve('dist/stores/sqlite/index.js'))};`;
  return run(process.execPath, ['--input-type=module', '-e', imports + script], { cwd });
}

it('ends in the same book after SIGKILL in the middle of a batch, and a second run', async () => {
  const folder = await partlyIngested();
  // With a clock this fast, each transaction is one step on any machine.
  const script = `
    let time = 0;
    performance.now = () => (time += 1000);
    const onProgress = ({ read, done }) => done > 0.7 * read && process.kill(process.pid, 'SIGKILL');
    await createOrderBook({ store: sqliteStore('txset.db') }).ingest(readFileSync('in.edi'), { onProgress });`;
  expect(await runScript(folder, script)).toMatchObject({ signal: 'SIGKILL' });
  await expectToFinish(folder);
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
  const folder = await partlyIngested();
  const limited = await run(
    'sh',
    ['-c', `ulimit -f 1000; trap '' XFSZ; exec "$0" "$1" ${ingest}`, process.execPath, bin],
    { cwd: folder },
  );
  expect(limited).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^error: txset\.db .*full.*\n$/),
  });
  await expectToFinish(folder);
});

it('keeps no more of a file than its sets, however much interval data lies between their envelopes', async () => {
  const intervals = `PTD*PM~${'QTY*QD*1~'.repeat(200)}${`MTX**${'X'.repeat(50_000)}~`.repeat(2)}`;
  const report = (index) =>
    toEdi(usage(`U${index}`, 1), { controlNumber: index + 1 }).replace(
      /SE\*(\d+)/,
      (_, count) => `${intervals}SE*${Number(count) + 203}`,
    );
  const input = Array.from({ length: 1500 }, (_, index) => report(index)).join('');
  const { stdout } = await run(process.execPath, ['--max-old-space-size=64', bin, 'ingest', '-'], {
    cwd: folderWith(),
    input,
  });
  expect(stdout).toContain('1,500 applied');
});

it('says that a file is read-only', async () => {
  const folder = folderWith();
  await txset(folder, 'record energized 1');
  chmodSync(folder, 0o777);
  chmodSync(join(folder, 'txset.db'), 0o444);
  // Root may write anything, so the process gives up being root once it has loaded the driver.
  const script = `
    await createOrderBook({ store: sqliteStore(':memory:') }).orders();
    if (process.getuid() === 0) process.setuid(65534);
    const book = createOrderBook({ store: sqliteStore('txset.db') });
    await book.record({ kind: 'payment', esiId: '1', at: '2026-03-02' }).catch((error) => console.log(error.code, error.message));
    console.log((await book.premise('1')).history.length);`;
  const { stdout, stderr } = await runScript(folder, script);
  expect(stdout + stderr).toMatch(/^storeReadOnly txset.db cannot be written. Check the permissions.*\n1\n$/);
});
