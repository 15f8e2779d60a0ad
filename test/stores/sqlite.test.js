import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import Database from 'better-sqlite3';
import { describe, expect, it, onTestFinished } from 'vitest';
import { sqliteStore } from '../../src/stores/sqlite/index.js';
import { dnp } from '../../src/testing/builders.js';
import { testBook, wholeFeed } from '../support/book.js';
import { folderWith } from '../support/command.js';
import { automaticSuite } from './automatic-suite.js';
import { fixture } from './format-1.js';
import { formatsSuite } from './formats-suite.js';
import { schemaSuite } from './schema-suite.js';
import { storeSuite } from './shared-suite.js';
import { upgradeSuite } from './upgrade-suite.js';
import { viewsSuite } from './views-suite.js';

const newPath = (content) => join(folderWith(content === undefined ? {} : { 'book.db': content }), 'book.db');

function open(path = newPath(), options) {
  const store = sqliteStore(path, options);
  onTestFinished(() => store.close());
  return store;
}

storeSuite(open);
automaticSuite((path = newPath()) => [open(path), open(path)]);

it('creates its files for their owner only, and has the book when it is opened again', async () => {
  const path = newPath();
  const book = await testBook({ store: open(path) }).take(dnp('D1'));
  for (const file of [path, `${path}-wal`]) expect(statSync(file).mode & 0o777).toBe(0o600);
  await book.close();
  await expect(book.orders()).rejects.toMatchObject({ code: 'storeClosed' });
  expect(await testBook({ store: open(path) }).statusOf('D1')).toBe('pending');
});

describe('a file that cannot be used is explained, and left as it is', () => {
  const edited = (path, sql) => void new Database(path).exec(sql).close();

  it.each([
    ['storeUnreadable', 'not a SQLite database', async () => newPath('reference,purpose\n'.repeat(100))],
    [
      'storeUnreadable',
      "another program's",
      async (path = newPath()) => edited(path, 'CREATE TABLE customers (id)') ?? path,
    ],
    [
      'storeTooNew',
      'Upgrade',
      async (path = newPath()) => {
        await (await testBook({ store: open(path) }).take(dnp('D1'))).close();
        return edited(path, 'PRAGMA user_version = 99') ?? path;
      },
    ],
  ])('%s: %s', async (code, words, prepare) => {
    const path = await prepare();
    const before = readFileSync(path);
    await expect(testBook({ store: open(path) }).take(dnp('D2'))).rejects.toMatchObject({
      code,
      message: expect.stringContaining(words),
    });
    expect(readFileSync(path).equals(before)).toBe(true);
  });

  it('in a folder that is not there', async () => {
    await expect(testBook({ store: open(join(newPath(), 'book.db')) }).orders()).rejects.toMatchObject({
      code: 'storeUnavailable',
    });
  });

  it('while another program has it locked, though it can still be read', async () => {
    const path = newPath();
    const book = await testBook({ store: open(path, { lockTimeoutMs: 50 }) }).take(dnp('D1'));
    const other = new Database(path).exec('BEGIN IMMEDIATE');
    await expect(book.take(dnp('D2'))).rejects.toMatchObject({ code: 'storeLocked' });
    expect(await book.orders()).toHaveLength(1);
    other.close();
    expect(await (await book.take(dnp('D2'))).orders()).toHaveLength(2);
  });
});

formatsSuite('sqlite.db', (bytes) => open(newPath(bytes)));

schemaSuite('sqlite', (bytes, _, path = newPath(bytes)) => ({
  store: open(path),
  schema() {
    const all =
      "SELECT sql FROM sqlite_schema WHERE name NOT LIKE 'sqlite_%' ORDER BY tbl_name, type DESC, name";
    return new Database(path)
      .prepare(all)
      .pluck()
      .all()
      .map((sql) => `${sql};\n`)
      .join('');
  },
}));

upgradeSuite(async () => {
  const path = newPath(readFileSync(fixture('sqlite.db')));
  return () => open(path);
});

describe('a format 1 book with five resolved exceptions about power', () => {
  const upgraded = () =>
    testBook({
      store: open(newPath(gunzipSync(readFileSync(fixture('resolved.db.gz'))))),
      now: '2026-03-08T12:00',
    });
  const premiseOf = (number) => `1044372000000000${number}`;
  const aboutPower = async (book) =>
    (await book.exceptions({ severity: 'critical' })).map(({ kind, reference }) => `${kind} ${reference}`);

  it('keeps them closed for good, with the power still owed', async () => {
    const book = upgraded();
    expect(await aboutPower(book.at('2026-06-01'))).toEqual(['reconnectDue D6']);
    expect(await book.premises({ powerOwed: true })).toHaveLength(6);
  });

  it('reopens one for a new payment, or when its resolution is retracted', async () => {
    const book = upgraded();
    await book.record({ kind: 'payment', esiId: premiseOf(1), at: '2026-03-08T11:00' });
    await book.retract((await book.premise(premiseOf(5))).history[0].reference);
    expect(await aboutPower(book)).toEqual(['stranded D1', 'reconnectFailed R5', 'reconnectDue D6']);
  });

  it('puts what the new rules find on the feed as backfill, and what is merely due as news', async () => {
    const book = upgraded();
    await book.tick();
    const changes = (await wholeFeed(book)).filter(({ at }) => at.startsWith('2026-03-08'));
    expect(changes.map(({ exception, backfill }) => [exception.kind, backfill])).toEqual([
      ['reconnectDue', true],
      ['holdUnconfirmed', true],
      ['disconnectOverdue', false],
    ]);
  });
});

viewsSuite((path = newPath()) => ({
  store: open(path),
  rowsOf: (view) => new Database(path).prepare(`SELECT * FROM ${view}`).all(),
}));

it("leaves out a view whose name the retailer's own table has", async () => {
  const [path, warnings] = [newPath(readFileSync(fixture('sqlite.db'))), []];
  const db = new Database(path).exec('CREATE TABLE Orders (ours); INSERT INTO Orders VALUES (7)');
  await testBook({ store: open(path, { onWarning: (message) => warnings.push(message) }) }).orders();
  expect(warnings).toEqual([expect.stringContaining('named orders')]);
  expect([
    db.prepare('SELECT * FROM orders').all(),
    db.prepare('SELECT * FROM premises').all().length > 0,
  ]).toEqual([[{ ours: 7 }], true]);
});
