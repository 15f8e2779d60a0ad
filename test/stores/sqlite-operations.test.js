import { once } from 'node:events';
import { createReadStream, existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import Database from 'better-sqlite3';
import { expect, it, onTestFinished, vi } from 'vitest';
import { orderStatuses } from '../../src/machines/catalog.js';
import { rulesVersion } from '../../src/rules/settings.js';
import { sqliteStore } from '../../src/stores/sqlite/index.js';
import { complete, dnp, toEdi } from '../../src/testing/builders.js';
import { esiId, fact, testBook, wholeFeed } from '../support/book.js';
import { beforeBulkWrites } from '../support/bulk-writes.js';
import { folderWith, run, txset, txsetJson } from '../support/command.js';
import { cutOff, dieAt, driverOf, premiseAt } from './bulk-suite.js';
import { fixture } from './format-1.js';
import { bookWithOpenWork, everydayWork } from './work-suite.js';

const newPath = (content) => join(folderWith(content === undefined ? {} : { 'book.db': content }), 'book.db');

function storeAt(path) {
  const store = sqliteStore(path);
  onTestFinished(() => store.close());
  return store;
}
const bookAt = (path, settings) => testBook({ store: storeAt(path), ...settings });

function connect(path) {
  const db = new Database(path);
  onTestFinished(() => db.close());
  return db;
}

it('puts a backup made with VACUUM INTO back in WAL mode', async () => {
  const [path, backup] = [newPath(), newPath()];
  await bookAt(path).take(dnp('D1'));
  connect(path).prepare('VACUUM INTO ?').run(backup);
  expect(await bookAt(backup).statusOf('D1')).toBe('pending');
  expect(connect(backup).pragma('journal_mode', { simple: true })).toBe('wal');
});

it.each([
  ['a newer release upgrades it', 'PRAGMA user_version = 99', 'storeTooNew'],
  ['a table is dropped', 'DROP TABLE book_orders', 'storeFailed'],
  ['a row is damaged', "UPDATE book_orders SET reasons = '[SAMPLE'", 'storeUnreadable'],
])('stops with a code when %s under a running process, and leaves no file open', async (_, sql, code) => {
  const path = newPath();
  const book = await bookAt(path).take(dnp('D1'));
  new Database(path).exec(sql).close();
  const stream = createReadStream(join(folderWith({ 'in.edi': toEdi(complete('D1')) }), 'in.edi'));
  for (const call of [() => book.ingest(stream), () => book.orders(), () => book.premise(esiId)]) {
    await expect(call()).rejects.toMatchObject({
      name: 'TxsetError',
      code,
      message: expect.not.stringContaining('SAMPLE'),
    });
  }
  // SQLite removes its log when the last connection closes.
  expect([stream.destroyed, existsSync(`${path}-wal`)]).toEqual([true, false]);
});

it('stops a process of format 1, as soon as the file is migrated', async () => {
  const path = newPath(readFileSync(fixture('sqlite.db')));
  const old = connect(path);
  const rules = old.prepare("SELECT value FROM named_values WHERE key = 'rules'").pluck();
  const insert = old.prepare("INSERT INTO journal VALUES (9999, 'a', 'b', '{}')");
  await bookAt(path).settingsDiffer();
  expect(JSON.parse(rules.get()).version).toBeGreaterThan(1);
  expect(() => insert.run()).toThrow('columns');
});

it("finds an unfinished ingest's orders from another connection, before and after their links are merged", async () => {
  const path = newPath();
  const [store, other] = [storeAt(path), bookAt(path)];
  const runs = () => connect(path).prepare('SELECT count(*) FROM link_runs').pluck().get();
  await other.orders();
  beforeBulkWrites(driverOf(store), dieAt(4));
  await expect(testBook({ store }).ingest(toEdi(cutOff(600)))).rejects.toThrow('Killed');
  expect([runs(), await other.statusOf('B0'), await other.statusOf('B599')]).toEqual([
    3,
    'completed',
    undefined,
  ]);
  expect(await bookAt(path).ingest(toEdi(cutOff(600)))).toMatchObject({ duplicate: 384, applied: 816 });
  expect([runs(), await other.statusOf('B0'), await other.statusOf('B599')]).toEqual([
    0,
    'completed',
    'completed',
  ]);
});

const runProcess = (name, cwd) => run(process.execPath, [resolve('test/stores/processes', name)], { cwd });

it("lets a payment in while another process ingests, and resumes that process's rebuild when it is killed", async () => {
  const folder = folderWith({ 'in.edi': toEdi(cutOff(3000)) });
  const path = join(folder, 'txset.db');
  const book = await bookAt(path).take(dnp('D1'), complete('D1'));
  const ingesting = runProcess('ingest-until-wanted.js', folder);
  onTestFinished(() => void ingesting.child.kill('SIGKILL'));
  await once(ingesting.child.stdout, 'data');
  await book.record(fact('payment', '2026-03-02T11:00'));
  expect(await ingesting).toMatchObject({ status: 0 });
  expect((await wholeFeed(book)).at(-1).esiId).toBe(premiseAt(2999));

  expect(await runProcess('rebuild-until-killed.js', folder)).toMatchObject({ signal: 'SIGKILL' });
  const standing = connect(path).prepare("SELECT value FROM book_values WHERE key = 'rules'").pluck();
  expect(await book.kinds()).toEqual(['reconnectDue']);

  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 60_000 });
  await book.tick().finally(() => vi.useRealTimers());
  expect(JSON.parse(standing.get())).toEqual({
    version: rulesVersion,
    settings: '{"holidays":["2026-03-05"]}',
  });
});

it('is exported, imported and recovered with the command', async () => {
  const folder = folderWith();
  const book = await bookAt(join(folder, 'txset.db')).take(
    dnp('D1'),
    complete('D1'),
    fact('payment', '2026-03-02T11:00'),
  );
  await book.reconnect({ esiId });
  expect((await txset(folder, 'export --out book.jsonl')).stdout).toContain('4 records of the journal');
  expect(await txset(folder, 'export --out txset.db')).toMatchObject({ status: 2 });
  expect(await txset(folder, 'export --out other.jsonl --db mistyped.db')).toMatchObject({ status: 2 });
  const { stdout: input } = await txset(folder, 'export --out -');
  expect(input).toBe(readFileSync(join(folder, 'book.jsonl'), 'utf8'));
  writeFileSync(join(folder, 'sent.edi'), (await book.send()).interchanges[0].edi);

  expect(await txset(folder, 'import - --db new.db', { input: input.slice(0, -9) })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^error: standard input: line \d+: .*Nothing was imported/),
  });
  expect(await txsetJson(folder, 'import book.jsonl --db new.db')).toMatchObject({ entries: 4, waiting: 1 });
  expect((await txset(folder, 'recover sent.edi --db new.db')).stdout).toContain('1 request had left');
  expect(await bookAt(join(folder, 'new.db')).send()).toMatchObject({ interchanges: [] });
});

it('does everyday work by its indexes, reading no large table through and sorting none', async () => {
  const path = newPath();
  const [book, db] = [await bookWithOpenWork(storeAt(path), 20), connect(path)];
  const spy = vi.spyOn(Object.getPrototypeOf(db.prepare('SELECT 1')), 'all');
  for (const work of Object.values(everydayWork)) await work(book);
  for (const status of orderStatuses) await book.page('orders', { status });
  const queries = spy.mock.calls.map((values, index) => [spy.mock.contexts[index].source, values]);
  spy.mockRestore();
  const steps = queries
    .filter(([sql]) =>
      /FROM.* (book_(orders|premises|exceptions|deadlines|records|counts)|journal) /s.test(sql),
    )
    .flatMap(([sql, values]) => db.prepare(`EXPLAIN QUERY PLAN ${sql}`).all(...values))
    .map(({ detail }) => detail);
  expect(steps.filter((step) => /^SCAN [a-j,l-z]|TEMP B-TREE FOR ORDER/.test(step))).toEqual([]);
  // One for the pending orders above, and one for each status but `completed`.
  expect(steps.filter((step) => step.includes('book_orders_by_status (status=?'))).toHaveLength(
    orderStatuses.length,
  );
});

it('seeks to the next page of a period, and not to the start of the period', async () => {
  const path = newPath();
  const [book, db] = [await bookWithOpenWork(storeAt(path), 20), connect(path)];
  const filter = { from: '2026-01-01', kind: 'workDisconnect', outcome: 'met' };
  const { next } = await book.page('deadlines', filter, { limit: 1 });
  const spy = vi.spyOn(Object.getPrototypeOf(db.prepare('SELECT 1')), 'all');
  await book.page('deadlines', filter, { after: next, limit: 1 });
  const at = spy.mock.contexts.findIndex(({ source }) => source.includes('book_deadlines'));
  const [{ source }, values] = [spy.mock.contexts[at], spy.mock.calls[at]];
  spy.mockRestore();
  expect(db.prepare(`EXPLAIN QUERY PLAN ${source}`).get(...values).detail).toContain(
    '(due_at,esi_id,position)>',
  );
});

it('cuts its log back once a long read has ended', async () => {
  const path = newPath();
  const book = await bookAt(path).take(dnp('D1'));
  const [reader, megabytes] = [connect(path), () => statSync(`${path}-wal`).size / 2 ** 20];
  reader.exec('BEGIN; SELECT * FROM journal');
  await driverOf(storeAt(path)).write((writer) => writer.setValue('large', 'x'.repeat(30 * 2 ** 20)));
  expect(megabytes()).toBeGreaterThan(30);
  reader.exec('COMMIT');
  await book.take(dnp('D2'), dnp('D3'));
  expect(megabytes()).toBeLessThanOrEqual(20);
});
