// npm run bench [-- PART...], where a part is one of the names in `parts`.
import { statSync } from 'node:fs';
import { cpus } from 'node:os';
import { createOrderBook } from '../dist/index.js';
import { compare } from '../dist/simulator/index.js';
import { postgresStore } from '../dist/stores/postgres/index.js';
import { sqliteStore } from '../dist/stores/sqlite/index.js';
import { defaults } from '../dist/testing/index.js';
import { startPostgres } from '../test/support/postgres.js';
import { daily, emptyDb, ingest, newFiles, orders, traffic } from './books.js';
import { check, inTurns, near, node, report, reportLimit, reportRatio, secondsFor, show } from './measure.js';
import { measureLargeBook, measureManyOpen } from './queries.js';
import { measureLongHistory, measureUpgrade, measureWaits, measureWideWork } from './responsiveness.js';
import { measureIngest, measureScaling } from './throughput.js';
import { customer, mixed, streetLights, writeBilling } from './traffic.js';

async function timeOneRequest(name, store) {
  const book = createOrderBook({ store, retailer: defaults.retailer, clock: () => '2026-03-02T09:00' });
  let serial = 1000;
  const ask = async () =>
    check(
      'Outcome',
      (await book.disconnect({ ...customer, esiId: `104437200000${serial++}1`, requestedDate: '2026-03-03' }))
        .outcome,
      'queued',
    );
  report(
    `One disconnect request, committed, ${name}`,
    show((await inTurns(501, { ask: () => secondsFor(ask) })).ask),
  );
  await book.close();
}

const parts = {
  waits: () => measureWaits(daily(orders)),
  'wide-work': measureWideWork,
  upgrade: () => measureUpgrade(daily(orders)),
  history: () => measureLongHistory(emptyDb('history.db')),
  'many-open': measureManyOpen,
  'large-book': measureLargeBook,
  ingest: measureIngest,
  scaling: measureScaling,

  async 'one-premise'() {
    for (const [name, kind] of [
      ['street-light orders', streetLights],
      ['mixed orders', mixed],
    ]) {
      const [one, spread] = [defaults.esiId, undefined].map((esiId) =>
        traffic({ orders: 15_000, kind, esiId, lag: 5 }, 5),
      );
      const time = await inTurns(3, {
        one: () => ingest(one, emptyDb('a.db'), 30_000),
        spread: () => ingest(spread, emptyDb('b.db'), 30_000),
      });
      reportRatio(
        `15,000 ${name} on one ESI ID, in 5 runs`,
        `${show(time.one)} against ${show(time.spread)}`,
        time.one / time.spread,
        { most: 2 },
      );
    }
  },

  async billing() {
    const [path] = newFiles(1);
    for (const [premises, intervals] of [
      [50_000, 0],
      [5000, 2976],
    ]) {
      writeBilling(path, premises, intervals);
      const db = emptyDb('billing.db');
      const seconds = await ingest([path], db, 2 * premises);
      const sizes = `${(statSync(path).size / 1e6).toFixed(0)} MB read, ${Math.round(statSync(db).size / premises)} bytes stored for each`;
      report(
        `Usage and invoices of ${premises} premises, ${intervals} intervals each`,
        `${show(seconds)}, ${sizes}`,
      );
    }
  },

  async postgres() {
    const server = await startPostgres();
    const halves = [1, 2].flatMap((seed) => traffic({ orders: orders / 2, seed }));
    for (const shares of [[halves], halves.map((half) => [half])]) {
      const db = `${server.url}?schema=${server.newSchema()}`;
      const seconds = await secondsFor(() =>
        Promise.all(shares.map((share) => ingest(share, db, share.length * orders))),
      );
      report(`txset ingest into PostgreSQL, workers: ${shares.length}`, show(seconds));
    }
    await timeOneRequest('PostgreSQL', postgresStore(server.url));
    await server.stop();
  },

  requests: () => timeOneRequest('SQLite', sqliteStore(emptyDb('requests.db'))),

  async verify() {
    const backEnd = `"${process.execPath}" "${near('../test/testing/plain-process.js')}"`;
    let paths;
    const seconds = await secondsFor(
      async () =>
        ({ paths } = await node(near('../dist/cli/main.js'), 'verify', '--json', '--exec', backEnd)),
    );
    reportLimit(`txset verify, ${paths} paths against a quick back end`, seconds, 60);
  },

  async compare() {
    const policies = { today: {}, slow: { reconnectDelayMinutes: 180 }, automatic: { automatic: true } };
    const seconds = await secondsFor(() =>
      compare({ premises: 5000, days: 30, seeds: 5, policies, cores: 2 }),
    );
    reportLimit('Three policies with five seeds, 5,000 premises, 30 days', seconds, 60);
  },

  async simulation() {
    for (const [name, mostSeconds] of [['plain', 60], ['billed']]) {
      const { seconds, megabytes, disagreements, transactions } = await node(near('simulation.js'), name);
      check('Disagreements', disagreements, 0);
      reportLimit(`A ${name} month of 100,000 premises (${transactions} sets)`, seconds, mostSeconds);
      reportRatio('Its peak memory', `${megabytes} MB against 1024 MB`, megabytes / 1024, { most: 1 });
    }
  },
};

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts)) {
  if (!Object.hasOwn(parts, name)) {
    throw new Error(`There is no part "${name}". Use: ${Object.keys(parts).join(', ')}.`);
  }
  await parts[name]();
}
