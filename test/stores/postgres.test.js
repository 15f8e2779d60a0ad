import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { postgresStore } from '../../src/stores/postgres/index.js';
import { sqliteStore } from '../../src/stores/sqlite/index.js';
import { complete, dnp, toEdi } from '../../src/testing/builders.js';
import { contentsOf, customer, esiId, testBook, wholeFeed } from '../support/book.js';
import { folderWith, txset, txsetJson } from '../support/command.js';
import { freePort, startPostgres } from '../support/postgres.js';
import { seeded } from '../support/random.js';
import { deliver, tangledTraffic } from '../support/traffic.js';
import { automaticSuite } from './automatic-suite.js';
import { formatOneSql } from './format-1.js';
import { formatsSuite } from './formats-suite.js';
import { schemaSuite } from './schema-suite.js';
import { storeSuite } from './shared-suite.js';
import { upgradeSuite } from './upgrade-suite.js';
import { viewsSuite } from './views-suite.js';

let server;
beforeAll(async () => void (server = await startPostgres()));
afterAll(() => server.stop());

function open(schema = server.newSchema(), connection = server.url) {
  const store = postgresStore(connection, { schema });
  onTestFinished(() => store.close());
  return store;
}

async function connect() {
  const client = new pg.Client(server.url).on('error', () => {});
  onTestFinished(() => client.end());
  await client.connect();
  return client;
}

const workers = (count, schema = server.newSchema()) =>
  Array.from({ length: count }, () => testBook({ store: open(schema), newReference: undefined }));
const work = { ...customer, esiId, requestedDate: '2026-03-03' };

storeSuite(open);
automaticSuite((schema = server.newSchema()) => [open(schema), open(schema)]);

describe('many workers', () => {
  it('start at once on an empty database', async () => {
    const books = workers(20);
    await Promise.all(books.map((book, index) => book.take(dnp(`D${index}`))));
    expect(await books[0].orders()).toHaveLength(20);
  });

  it('ingest overlapping, shuffled traffic into the same book as SQLite, and a reader of the feed misses nothing', async () => {
    const items = tangledTraffic(11, 60);
    const single = testBook({ store: sqliteStore(join(folderWith(), 'book.db')) });
    await deliver(single, items);

    const [reader, ...books] = workers(5);
    let isWorking = true;
    const working = Promise.all(
      books.map(async (book, worker) => {
        const { shuffled, next } = seeded(worker);
        const share = shuffled(items.filter((_, index) => index % 4 === worker || next() < 0.3));
        while (share.length > 0) await deliver(book, share.splice(0, 25));
      }),
    ).finally(() => (isWorking = false));
    const followed = [];
    for (let isLast = false; !isLast; await sleep(5)) {
      isLast = !isWorking;
      followed.push(...(await reader.changes({ after: followed.at(-1)?.cursor, limit: 100_000 })));
    }
    await working;

    expect(await contentsOf(reader.at('2026-03-20'))).toEqual(await contentsOf(single.at('2026-03-20')));
    expect(followed).toEqual(await wholeFeed(reader));
    await single.close();
  });

  it('ask to disconnect one premise at once, and exactly one is queued', async () => {
    const books = workers(2);
    for (let round = 10; round < 30; round++) {
      const results = await Promise.all(
        books.map((book) => book.disconnect({ ...work, esiId: `10443720000000${round}1` })),
      );
      expect(results.map(({ outcome }) => outcome).sort()).toEqual(['queued', 'refused']);
    }
  });

  it('send each interchange once, when they take leases', async () => {
    const books = workers(3);
    const sent = [];
    const ask = async (book) => {
      for (let count = 0; count < 8; count++) {
        await book.request({ ...work, purpose: 'RD002' });
        await book.drainOutbox(({ references }) => sent.push(...references), { leaseSeconds: 60 });
      }
    };
    await Promise.all(books.map(ask));
    expect(sent.sort()).toEqual((await books[0].orders()).map(({ reference }) => reference));
  });
});

describe("the caller's own connection", () => {
  it('may be a pool, which stays open', async () => {
    const pool = new pg.Pool({ connectionString: server.url });
    await (await testBook({ store: open(undefined, pool) }).take(dnp('D1'))).close();
    expect((await pool.query('SELECT 1')).rowCount).toBe(1);
    await pool.end();
  });

  it.each([
    ['ROLLBACK', 0],
    ['COMMIT', 1],
  ])('may be in a transaction, so that a %s leaves %i of theirs and of ours', async (ending, count) => {
    const [schema, client] = [server.newSchema(), await connect()];
    await client.query('CREATE TEMPORARY TABLE payments (id int)');
    await client.query('BEGIN; INSERT INTO payments VALUES (1)');
    const joined = testBook({ store: open(schema, { transaction: client }) });
    expect(await joined.disconnect(work)).toMatchObject({ outcome: 'queued' });
    expect(await joined.disconnect(work, { dryRun: true })).toMatchObject({ outcome: 'refused' });
    await client.query(ending);
    const book = testBook({ store: open(schema) });
    expect([
      (await client.query('SELECT * FROM payments')).rowCount,
      (await book.orders()).length,
      (await book.send()).interchanges.length,
    ]).toEqual([count, count, count]);
  });

  it('cannot send the outbox, whose control numbers a rollback would free', async () => {
    const client = await connect();
    await client.query('BEGIN');
    await expect(testBook({ store: open(undefined, { transaction: client }) }).send()).rejects.toThrow(
      'rollback',
    );
  });

  it('must be one that can be shared, or be said to be in a transaction', async () => {
    for (const connection of [undefined, await connect()]) {
      expect(() => postgresStore(connection)).toThrow('needs a URL');
    }
  });

  it('is refused where the guards would see an old snapshot', async () => {
    const client = await connect();
    await client.query('BEGIN ISOLATION LEVEL REPEATABLE READ');
    await expect(
      testBook({ store: open(undefined, { transaction: client }) }).disconnect(work),
    ).rejects.toThrow('READ COMMITTED');
  });
});

describe('in the middle of a batch', () => {
  const requests = Array.from({ length: 1500 }, (_, index) =>
    dnp(`D${index}`, { esiId: `104437200000${10000 + index}` }),
  );
  const edi = toEdi([...requests, ...requests.map((one) => complete(one))]);

  it.each([
    ['a worker is killed', (running) => running.child.kill('SIGKILL'), { signal: 'SIGKILL' }],
    [
      'the database restarts',
      () => server.crash().then(() => server.start()),
      { status: 2, stderr: expect.stringContaining('Nothing that was committed is lost') },
    ],
  ])('%s, and nothing is lost or applied twice', async (_, interrupt, ending) => {
    const [schema, folder] = [server.newSchema(), folderWith({ 'in.edi': edi })];
    const ingest = `ingest in.edi --db ${server.url}?schema=${schema}`;
    await testBook({ store: open(schema) }).take(requests[0]);

    // Holding the key of a later row stops the ingest there, with its batch half written.
    const [blocker, watcher] = [await connect(), await connect()];
    await blocker.query(
      `BEGIN; INSERT INTO ${schema}.journal (id, type, text, meta, learnt_at) SELECT id, '', '', '', 0 FROM generate_series(1500, 2200) id`,
    );
    const running = txset(folder, ingest);
    await vi.waitUntil(
      async () => (await watcher.query('SELECT 1 FROM pg_locks WHERE NOT granted')).rowCount > 0,
      60_000,
    );
    await interrupt(running);
    expect(await running).toMatchObject(ending);
    await blocker.query('ROLLBACK').catch(() => {});

    expect(await txsetJson(folder, ingest)).toMatchObject({ applied: 2500, duplicate: 500, refused: 0 });
    const book = testBook({ store: open(schema) });
    expect(await book.orderCounts()).toEqual([{ date: '2026-03-02', status: 'completed', count: 1500 }]);
    expect(await wholeFeed(book)).toHaveLength(3001);
  });
});

it('explains a server that is down, a wrong password and a newer schema, and shows no password', async () => {
  const schema = server.newSchema();
  await testBook({ store: open(schema) }).orders();
  await (await connect()).query(`INSERT INTO ${schema}.stored_format VALUES (99)`);
  for (const [url, words] of [
    [server.url.replace(/:\d+\//, `:${await freePort()}/`), 'cannot be reached'],
    [server.url.replace(server.password, `${server.password}2`), 'refused the user name or password'],
    [`${server.url}?sslmode=verify-full`, 'SSL'],
    [`${server.url}?sslrootcert=none.pem`, 'none.pem'],
    [`${server.url}?schema=pg_x`, 'schema name'],
    [`${server.url}2`, 'no such database'],
    [`${server.url}?schema=${schema}`, 'Upgrade txset-orders'],
  ]) {
    const { status, stderr } = await txset(folderWith(), `orders --db ${url}`);
    expect([status, stderr]).toEqual([2, expect.stringContaining(words)]);
    expect(stderr).not.toMatch(new RegExp(`${server.password}|\\n +at `));
  }
});

async function schemaHolding(dump, format) {
  const schema = server.newSchema();
  if (dump) await (await connect()).query(String(dump).replaceAll(`format_${format}`, schema));
  return schema;
}

formatsSuite('postgres.sql', async (dump, format) => open(await schemaHolding(dump, format)));

schemaSuite('postgres', async (dump, format) => {
  const name = await schemaHolding(dump, format);
  const schema = () =>
    execFileSync(server.program('pg_dump'), [server.url, '--schema-only', '--no-owner', `--schema=${name}`], {
      encoding: 'utf8',
    })
      .replaceAll(name, 'txset')
      // What differs from one version of PostgreSQL to the next.
      .replace(/^(\\|--|SET |SELECT pg_catalog).*\n|^\n/gm, '')
      .replace(/(?<!txset\.)\bbook_\w+\./g, '');
  return { store: open(name), schema };
});

upgradeSuite(async () => {
  const schema = server.newSchema();
  await (await connect()).query(formatOneSql().replaceAll('format_1', schema));
  return () => open(schema);
});

viewsSuite(async (schema = server.newSchema()) => {
  const client = await connect();
  const rowsOf = async (view) =>
    (await client.query(`SELECT to_json(v) FROM ${schema}.${view} v`)).rows.map((row) => row.to_json);
  return { store: open(schema), rowsOf };
});

it("leaves out a view whose name the retailer's own table has", async () => {
  const [schema, client] = [server.newSchema(), await connect()];
  await client.query(`CREATE SCHEMA ${schema}; CREATE TABLE ${schema}.orders (ours int)`);
  expect(
    await txset(folderWith(), `record payment ${esiId} --db ${server.url}?schema=${schema}`),
  ).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^warning: .*named orders/),
  });
  expect((await client.query(`SELECT esi_id FROM ${schema}.premises`)).rows).toEqual([{ esi_id: esiId }]);
});
