import { once } from 'node:events';
import { createServer } from 'node:net';
import pg from 'pg';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { postgresStore } from '../../src/stores/postgres/index.js';
import { complete, dnp, toEdi, unexecutable } from '../../src/testing/builders.js';
import { esiId, testBook } from '../support/book.js';
import { txset } from '../support/command.js';
import { startPostgres } from '../support/postgres.js';
import { relayTo } from '../support/relay.js';
import { eventually, gateway, service } from '../support/service.js';

let postgres;
beforeAll(async () => void (postgres = await startPostgres()));
afterAll(() => postgres.stop());

const payment = { kind: 'payment', esiId, at: '2026-03-02T10:00' };
const cut = toEdi(dnp('D1'), { controlNumber: 1 }) + toEdi(complete('D1'), { controlNumber: 2 });

async function sql(text, url = postgres.url) {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(text).finally(() => client.end())).rows;
}

async function newDatabase(options = '') {
  const name = postgres.newSchema();
  await sql(`CREATE DATABASE ${name} ${options}`);
  return { name, url: postgres.url.replace(/postgres$/, name) };
}

function bookAt(url, options) {
  const book = testBook({ store: postgresStore(url, options) });
  onTestFinished(() => book.close());
  return book;
}

it(
  'goes on sending after its connections have gone silent, and can still be stopped',
  { timeout: 300_000 },
  async () => {
    const { folder, leave, namesIn } = gateway();
    const { url } = await newDatabase();
    const relay = await relayTo(url);
    leave('a.edi', cut);
    const { events, problems, ended } = await service(folder, `--db ${relay.url}`);
    await eventually(() => events('ingested').length > 0);
    relay.goSilent();
    expect(await txset(folder, `reconnect ${esiId} --db ${url}`)).toMatchObject({ status: 0 });
    await eventually(() => namesIn('out').length > 0);
    await eventually(async () => (await problems()).length === 0);
    ended.child.kill('SIGTERM');
    await ended;
    expect([events().at(-1).event, namesIn('out').length]).toEqual(['stopped', 1]);
  },
);

it('takes a payment on a new connection if the old one is silent', async () => {
  const relay = await relayTo((await newDatabase()).url);
  const book = bookAt(relay.url, { answerTimeoutMs: 5000 });
  await book.status();
  relay.goSilent();
  expect(await book.record(payment)).toMatchObject({ outcome: 'recorded' });
});

it('is storeReadOnly while the server is, and then drops the sessions that have stayed so', async () => {
  const { name, url } = await newDatabase();
  await bookAt(url).tick();
  await sql(`ALTER DATABASE ${name} SET default_transaction_read_only = on`);
  const book = bookAt(url);
  await Promise.all([1, 2, 3].map(() => book.status()));
  await expect(book.record(payment)).rejects.toMatchObject({ code: 'storeReadOnly' });
  expect((await book.status()).problems).toMatchObject([{ code: 'storeReadOnly' }]);

  await sql(`ALTER DATABASE ${name} RESET default_transaction_read_only`);
  expect(await book.record(payment)).toMatchObject({ outcome: 'recorded' });
  expect(await book.status()).toMatchObject({ healthy: true });
});

it('commits synchronously where the database is set not to', async () => {
  const { name, url } = await newDatabase();
  await sql(`ALTER DATABASE ${name} SET synchronous_commit = off`);
  const book = bookAt(url);
  await book.status();
  await sql(
    `CREATE TABLE seen (setting text);
     CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql AS
       'BEGIN INSERT INTO seen VALUES (current_setting(''synchronous_commit'')); RETURN NULL; END';
     CREATE TRIGGER note AFTER INSERT ON txset.journal EXECUTE FUNCTION note()`,
    url,
  );
  await book.record(payment);
  expect(await sql('SELECT DISTINCT * FROM seen', url)).toEqual([{ setting: 'on' }]);
});

describe('a database that is not UTF-8', () => {
  const latin1 = "ENCODING 'LATIN1' TEMPLATE template0";

  it('is refused at set-up, with the remedy', async () => {
    await expect(bookAt((await newDatabase(latin1)).url).status()).rejects.toThrow(
      /LATIN1.*createdb --encoding UTF8/,
    );
  });

  it('still opens if it has a book already, and a file that it cannot hold blocks no other', async () => {
    const { name, url } = await newDatabase();
    const { folder, leave } = gateway();
    await txset(folder, `record payment ${esiId} --at 2026-03-02T10:00 --db ${url}`);
    await sql(`UPDATE pg_database SET encoding = pg_char_to_encoding('LATIN1') WHERE datname = '${name}'`);
    const failed = unexecutable(dnp('D1'), 'T019', {
      reasons: [{ code: 'T019', text: 'Customer\u2019s dog' }],
    });
    leave('a.edi', toEdi(dnp('D1'), { controlNumber: 1 }) + toEdi(failed, { controlNumber: 2 }));
    leave('b.edi', toEdi(dnp('D2'), { controlNumber: 3 }));
    const { events, problems } = await service(folder, `--db ${url}`);
    await eventually(() => events('ingested').length > 0 && events('failed').length > 0);
    expect(events('warning')).toMatchObject([{ message: expect.stringContaining('LATIN1') }]);
    expect(events('ingested')).toMatchObject([{ file: 'b.edi' }]);
    expect(events('failed')[0].message).toMatch(/a\.edi.*createdb --encoding UTF8/);
    expect(await problems()).toEqual(['receivingFailed']);
  });
});

describe('a URL', () => {
  it.each(['any', 'read-write', 'primary', 'prefer-standby'])(
    'reaches a primary with target_session_attrs=%s',
    async (wanted) => {
      const book = bookAt(`${postgres.url}?target_session_attrs=${wanted}`, { schema: postgres.newSchema() });
      expect(await book.record(payment)).toMatchObject({ outcome: 'recorded' });
    },
  );

  it.each(['standby', 'read-only'])('but not with %s', async (wanted) => {
    await expect(bookAt(`${postgres.url}?target_session_attrs=${wanted}`).status()).rejects.toThrow(
      `target_session_attrs=${wanted}`,
    );
  });

  it.each([
    ['postgres://user:secret@127.0.0.1:1,127.0.0.1:2/book', /several hosts/],
    ['postgres:///book?host=127.0.0.1,127.0.0.1', /several hosts/],
    ['postgres://127.0.0.1:1/book?target_session_attrs=main', /target_session_attrs/],
  ])('such as %s is refused by name', (url, words) => expect(() => postgresStore(url)).toThrow(words));

  it('with sslmode=require takes a certificate that verify-full refuses', async () => {
    const own = await startPostgres();
    onTestFinished(() => own.stop());
    await sql(
      `COPY (SELECT WHERE false) TO PROGRAM 'openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=test -keyout server.key -out server.crt 2>/dev/null'`,
      own.url,
    );
    await sql('ALTER SYSTEM SET ssl = on', own.url);
    await own.crash();
    await own.start();
    expect(await bookAt(`${own.url}?sslmode=require`).record(payment)).toMatchObject({ outcome: 'recorded' });
    await expect(bookAt(`${own.url}?sslmode=verify-full`).status()).rejects.toThrow(/certificate/);
  });

  it.each([
    ['no such user', /refused the user name/],
    ['no such database: book', /has no such database/],
  ])('that a pooler answers with "%s" is told so', async (said, words) => {
    const fields = Buffer.from(`SFATAL\0C08P01\0M${said}\0\0`);
    const header = Buffer.from([0x45, 0, 0, 0, fields.length + 4]);
    const pooler = createServer((socket) =>
      socket.once('data', () => socket.end(Buffer.concat([header, fields]))),
    );
    await once(pooler.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void pooler.close());
    await expect(bookAt(`postgres://user@127.0.0.1:${pooler.address().port}/book`).status()).rejects.toThrow(
      words,
    );
  });
});
