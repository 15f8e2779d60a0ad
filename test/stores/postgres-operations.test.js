import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import pg from 'pg';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { postgresStore } from '../../src/stores/postgres/index.js';
import { complete, dnp } from '../../src/testing/builders.js';
import { customer, esiId, fact, testBook } from '../support/book.js';
import { folderWith, txset, txsetJson } from '../support/command.js';
import { startPostgres } from '../support/postgres.js';
import { formatOneSql } from './format-1.js';
import { exportOf } from './transfer-suite.js';
import { bookWithOpenWork, everydayWork } from './work-suite.js';

let server;
beforeAll(async () => void (server = await startPostgres()));
afterAll(() => server.stop());

function bookIn(schema, options, connection = server.url, settings) {
  const store = postgresStore(connection, { schema, ...options });
  onTestFinished(() => store.close());
  return testBook({ store, ...settings });
}

async function connect() {
  const client = new pg.Client(server.url).on('error', () => {});
  onTestFinished(() => client.end());
  await client.connect();
  return client;
}

const payment = (time) => fact('payment', `2026-03-02T${time}`);

it('gives no client back to the pool inside its transaction, when its rollback times out too', async () => {
  const schema = server.newSchema();
  const other = await bookIn(schema, { lockTimeoutMs: 10_000 }).take(dnp('D1'));
  const pool = new pg.Pool({ connectionString: server.url, max: 1, query_timeout: 300 });
  const blocker = await connect();
  await blocker.query(`BEGIN; LOCK ${schema}.journal`);
  await expect(bookIn(schema, {}, pool).record(payment('09:00'))).rejects.toMatchObject({
    code: 'storeUnavailable',
  });
  expect(pool.totalCount).toBe(0);
  await blocker.query('COMMIT');
  expect(await other.record(payment('09:01'))).toMatchObject({ outcome: 'recorded' });
  await pool.end();
});

describe('within', () => {
  it.each([
    ['ROLLBACK', []],
    ['COMMIT', ['Q1']],
  ])("keeps the book's schema and settings, and follows a %s", async (ending, references) => {
    const book = bookIn(server.newSchema(), {}, server.url, { holidays: ['2026-03-04'] });
    await book.take(dnp('D1', { esiId: '10443720000000002' }));
    const client = await connect();
    await client.query('BEGIN');
    const joined = book.within(client);
    const ask = (requestedDate) => joined.disconnect({ ...customer, esiId, requestedDate });
    expect((await joined.order('D1')).status).toBe('pending');
    expect((await ask('2026-03-04')).outcome).toBe('refused');
    const { reference } = await joined.request({
      ...customer,
      esiId,
      purpose: 'RD002',
      requestedDate: '2026-03-05',
      newReference: 'Q1',
    });
    await joined.close();
    expect([reference, await book.orders({ esiId })]).toEqual(['Q1', []]);
    await client.query(ending);
    expect((await book.orders({ esiId })).map((order) => order.reference)).toEqual(references);
  });

  it('takes no pool, and no other kind of store', () => {
    expect(() => bookIn('any').within(new pg.Pool())).toThrow('needs a pg client');
    expect(() => testBook().within({ query() {} })).toThrow('postgresStore');
  });
});

describe('a worker that goes silent', () => {
  it("loses its locks, in the caller's transaction", async () => {
    const book = await bookIn(server.newSchema(), { silenceTimeoutMs: 1500 }).take(dnp('D1'), complete('D1'));
    const client = await connect();
    await client.query('BEGIN');
    await book.within(client).record(payment('09:00'));
    expect(await book.record(payment('09:01'))).toMatchObject({ outcome: 'recorded' });
    await expect(client.query('COMMIT')).rejects.toThrow();
    expect((await book.premise(esiId)).history).toHaveLength(1);
  });

  it("loses them in the book's own", async () => {
    const schema = server.newSchema();
    const other = await bookIn(schema).take(dnp('D1'));
    const pool = new pg.Pool({ connectionString: server.url });
    const frozen = withResolvers();
    const thawed = withResolvers();
    const freezing = {
      async connect() {
        const client = await pool.connect();
        const query = async (text, values) => {
          if (text.includes('INSERT') && text.includes('.journal')) await (frozen.resolve(), thawed.promise);
          return client.query(text, values);
        };
        return Object.create(client, { query: { value: query } });
      },
    };
    const silent = bookIn(schema, { silenceTimeoutMs: 1500 }, freezing).record(payment('09:00'));
    await frozen.promise;
    expect(await other.record(payment('09:01'))).toMatchObject({ outcome: 'recorded' });
    thawed.resolve();
    await expect(silent).rejects.toMatchObject({ code: 'storeUnavailable' });
    await pool.end();
  });

  it('is waited for only so long, if it is not one of ours', async () => {
    const schema = server.newSchema();
    const book = await bookIn(schema, { lockTimeoutMs: 200 }).take(dnp('D1'));
    await (await connect()).query(`BEGIN; LOCK ${schema}.journal`);
    await expect(book.record(payment('09:00'))).rejects.toMatchObject({ code: 'storeLocked' });
  });
});

function withResolvers() {
  let resolve;
  return { promise: new Promise((done) => (resolve = done)), resolve };
}

it.each(['exceptions', 'orders', 'tick', 'rebuild', 'export --out book.jsonl'])(
  'creates nothing for txset %s on a mistyped schema',
  async (command) => {
    const ended = await txset(folderWith(), `${command} --db ${server.url}?schema=mistyped`);
    expect(ended).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('holds no book') });
    expect(
      (await (await connect()).query("SELECT 1 FROM pg_namespace WHERE nspname = 'mistyped'")).rows,
    ).toEqual([]);
  },
);

it.each([
  ['a newer release upgrades it', 'INSERT INTO $.stored_format VALUES (99)', 'storeTooNew'],
  ['a table is dropped', 'DROP TABLE $.book_orders CASCADE', 'storeUnreadable'],
  ['a column is dropped', 'ALTER TABLE $.book_orders DROP COLUMN state CASCADE', 'storeFailed'],
  ['a row is damaged', "UPDATE $.book_orders SET reasons = '[SAMPLE'", 'storeUnreadable'],
])('stops with a code when %s under a running process', async (_, sql, code) => {
  const schema = server.newSchema();
  const book = await bookIn(schema).take(dnp('D1'));
  await (await connect()).query(sql.replace('$', schema));
  for (const call of [() => book.orders(), () => book.record(payment('09:00'))]) {
    await expect(call()).rejects.toMatchObject({ name: 'TxsetError', code });
  }
});

it('stops a process of format 1, as soon as the schema is migrated', async () => {
  const old = await connect();
  await old.query(formatOneSql());
  await bookIn('format_1').settingsDiffer();
  const { rows } = await old.query("SELECT value FROM format_1.named_values WHERE key = 'rules'");
  expect(JSON.parse(rows[0].value).version).toBeGreaterThan(1);
  await expect(old.query("INSERT INTO format_1.journal SELECT 9999, 'a', 'b', '{}'")).rejects.toThrow(
    'learnt_at',
  );
});

it("is restored from pg_dump by the manual's steps", async () => {
  const [schema, folder] = [server.newSchema(), folderWith()];
  const book = await bookIn(schema).take(dnp('D1'), complete('D1'), payment('11:00'));
  await book.reconnect({ esiId });
  execFileSync(
    server.program('pg_dump'),
    ['--format=custom', `--schema=${schema}`, '--file=book.dump', server.url],
    { cwd: folder },
  );
  const [{ edi }] = (await book.send()).interchanges;
  await (await connect()).query(`DROP SCHEMA ${schema} CASCADE`);

  execFileSync(
    server.program('pg_restore'),
    ['--single-transaction', `--dbname=${server.url}`, 'book.dump'],
    { cwd: folder },
  );
  const since = join(folderWith({ 'sent.edi': edi }), 'sent.edi');
  const report = await txsetJson(
    folder,
    `recover ${since} --now 2026-03-02T13:00 --db ${server.url}?schema=${schema}`,
  );
  expect([report.sent, (await book.send()).interchanges]).toEqual([['Q1'], []]);
});

it('has its tables analysed after an import, and then reads few of their rows for everyday work', async () => {
  const [schema, client] = [server.newSchema(), await connect()];
  await bookIn(schema).import(await exportOf(await bookWithOpenWork(undefined, 1500)));
  const estimate = await client.query(
    `SELECT reltuples FROM pg_class WHERE oid = '${schema}.book_orders'::regclass`,
  );
  expect(estimate.rows).toEqual([{ reltuples: 3000 }]);

  const rowsRead = `SELECT sum(seq_tup_read + idx_tup_fetch) AS n FROM pg_stat_xact_user_tables WHERE schemaname = '${schema}'`;
  const soFar = async () => Number((await client.query(rowsRead)).rows[0].n);
  await client.query('BEGIN');
  const book = bookIn(schema, {}, { transaction: client }, { now: '2026-04-01T09:00' });
  for (const [name, work] of Object.entries(everydayWork)) {
    const before = await soFar();
    await work(book);
    // Reading any one of its large tables through would take 1,500.
    expect((await soFar()) - before, name).toBeLessThan(500);
  }
  await client.query('ROLLBACK');
});
