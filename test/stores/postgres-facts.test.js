import pg from 'pg';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { postgresStore } from '../../src/stores/postgres/index.js';
import { complete, dnp, toEdi } from '../../src/testing/builders.js';
import { fact, testBook } from '../support/book.js';
import { startPostgres } from '../support/postgres.js';

let server;
beforeAll(async () => void (server = await startPostgres()));
afterAll(() => server.stop());

function bookIn(schema) {
  const store = postgresStore(server.url, { schema });
  onTestFinished(() => store.close());
  return testBook({ store, now: '2026-03-04T09:00' });
}

it('has views that can be read after an account was cut off inside an emoji', async () => {
  const schema = server.newSchema();
  await bookIn(schema).take(fact('payment', '2026-03-04', { account: 'A😀'.slice(0, -1) }));
  const client = new pg.Client(server.url);
  onTestFinished(() => client.end());
  await client.connect();
  expect((await client.query(`SELECT account FROM "${schema}".premises`)).rows).toEqual([
    { account: 'A\uFFFD' },
  ]);
});

it('matches a rounded payment with a cut that another worker stores at the same moment', async () => {
  const schema = server.newSchema();
  const [billing, inbox] = [bookIn(schema), bookIn(schema)];
  const heads = ['1', '2', '3', '4', '5', '6'].map((digit) => `10443720000410${digit}`);
  for (const head of heads) {
    const disconnect = dnp(`D${head}`, { esiId: `${head}37` });
    await inbox.take(disconnect);
    await Promise.all([
      inbox.take(complete(disconnect)),
      billing.take(fact('payment', '2026-03-04', { esiId: `${head}00` })),
    ]);
  }
  expect(await billing.exceptions({ kind: 'unmatched' })).toHaveLength(heads.length);
});

it('holds a moratorium against a disconnect that another worker has yet to commit', async () => {
  const schema = server.newSchema();
  const [weather, inbox] = [bookIn(schema), bookIn(schema)];
  await inbox.take(fact('payment', '2026-03-04', { esiId: '10443720000000099' }));
  const [client, watcher] = [new pg.Client(server.url), new pg.Client(server.url)];
  for (const one of [client, watcher]) {
    onTestFinished(() => one.end());
    await one.connect();
  }
  await client.query('BEGIN');
  await inbox.within(client).ingest(toEdi(dnp('D1', { date: '2026-03-04' })));

  let isOver = false;
  const recording = weather
    .record({ kind: 'moratorium', county: 'Dallas', from: '2026-03-04', to: '2026-03-06' })
    .finally(() => (isOver = true));
  while (!isOver && (await watcher.query('SELECT 1 FROM pg_locks WHERE NOT granted')).rowCount === 0);
  await client.query('COMMIT');
  await recording;

  expect(await weather.exceptions()).toMatchObject([{ kind: 'disconnectBarred', reference: 'D1' }]);
});
