// npm run bench [-- PART...], where a part is one of the names in `parts`.
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { createOrderBook } from '../dist/index.js';
import { createApp } from '../dist/server/app.js';
import { postgresStore } from '../dist/stores/postgres/index.js';
import { sqliteStore } from '../dist/stores/sqlite/index.js';
import { complete, defaults, dnp, reject, request, rnp, toEdi } from '../dist/testing/index.js';
import { startPostgres } from '../test/support/postgres.js';
import {
  check,
  inTurns,
  near,
  node,
  report,
  reportLimit,
  reportRatio,
  secondsFor,
  show,
  txset,
} from './measure.js';
import { buildFirstRelease } from './released.js';
import { measureLongHistory, measureWaits } from './responsiveness.js';
import { mixed, streetLights, writeBilling, writeTraffic } from './traffic.js';

const folder = mkdtempSync(join(tmpdir(), 'txset-bench-'));
const orders = 50_000;
let files = 0;

function traffic(options, count = 1) {
  const paths = Array.from({ length: count }, () => join(folder, `${++files}.edi`));
  writeTraffic(paths, options);
  return paths;
}

function emptyDb(name) {
  rmSync(join(folder, name), { force: true });
  return join(folder, name);
}

/** One run of the command for each file. */
function ingest(paths, db, transactions) {
  return secondsFor(async () => {
    let applied = 0;
    for (const path of paths) applied += (await txset('ingest', path, '--db', db)).applied;
    check('Transactions applied', applied, transactions);
  });
}

/** Four files. Each has the responses to the one before, and the next day's requests. */
const daily = (count) => traffic({ orders: count, lag: Math.ceil(count / 500 / 3) }, 4);

async function read(reader, paths) {
  const { seconds, count } = await node(near('readers.js'), reader, ...paths);
  check(`Sets read by ${reader}`, count, 2 * orders);
  return seconds;
}

async function timeOneRequest(name, store) {
  const book = createOrderBook({ store, retailer: defaults.retailer, clock: () => '2026-03-02T09:00' });
  const customer = {
    customerName: 'A',
    address: 'B',
    city: 'Dallas',
    state: 'TX',
    zip: '75201',
    contactName: 'A',
    phone: '2145550100',
  };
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
  async ingest() {
    const [paths, tenfold] = [daily(orders), daily(10 * orders)];
    const megabytes = paths.reduce((sum, path) => sum + statSync(path).size / 1e6, 0);
    console.log(`${(2 * orders).toLocaleString('en-US')} transactions, ${megabytes.toFixed(0)} MB`);
    const time = await inTurns(5, {
      sets: () => secondsFor(() => read('sets', paths)),
      x12Parser: () => secondsFor(() => read('x12-parser', paths)),
      nodeX12: () => secondsFor(() => read('node-x12', paths)),
      ingest: () => ingest(paths, emptyDb('one.db'), 2 * orders),
    });
    const ten = await ingest(tenfold, emptyDb('ten.db'), 20 * orders);
    const against = (work, ours, theirs, least) =>
      reportRatio(work, `${show(ours)} against ${show(theirs)}`, theirs / ours, { least });
    against('Reading into sets, against x12-parser', time.sets, time.x12Parser, 2);
    against('Four runs of txset ingest into SQLite, against x12-parser', time.ingest, time.x12Parser, 0.35);
    against('The same, against node-x12', time.ingest, time.nodeX12, 1);
    reportRatio('Ten times the traffic', `${show(ten)} against ${show(time.ingest)}`, ten / time.ingest, {
      most: 11,
    });
    report('Reading and decoding into messages', show(await read('messages', paths)));
    report(
      'Size of the store for each order',
      `${Math.round(statSync(join(folder, 'ten.db')).size / (10 * orders))} bytes`,
    );
  },

  waits: () => measureWaits(() => emptyDb('waits.db'), daily(orders)),

  history: () => measureLongHistory(emptyDb('history.db')),

  async 'start-up'() {
    const [released, oldDb, db] = [buildFirstRelease(folder), emptyDb('old.db'), emptyDb('new.db')];
    const example = near('../examples/day/sent.edi');
    await Promise.all([
      node(released, 'ingest', example, '--json', '--db', oldDb),
      txset('ingest', example, '--db', db),
    ]);
    const time = await inTurns(21, {
      bare: () => secondsFor(() => node('--print', '0')),
      before: () => secondsFor(() => node(released, 'tick', '--json', '--db', oldDb)),
      now: () => secondsFor(() => node(near('../dist/cli/main.js'), 'tick', '--json', '--db', db)),
    });
    const [now, before] = [time.now - time.bare, time.before - time.bare];
    reportRatio(
      'txset tick, less bare Node, against version 1.0',
      `${show(now)} against ${show(before)}`,
      now / before,
      { most: 0.5 },
    );
  },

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

  async queries() {
    const story = (index, esiId = `1008901000000000000${index}`) =>
      [dnp(`D${index}`, { esiId }), rnp(`R${index}`, `D${index}`, { esiId })].flatMap((one) => [
        one,
        one.cites ? reject(one, 'RWD') : complete(one),
      ]);
    writeFileSync(
      join(folder, 'stranded.edi'),
      toEdi(Array.from({ length: 20 }, (_, index) => story(101 + index)).flat()),
    );
    const books = [];
    for (const count of [10_000, 1_000_000]) {
      const db = emptyDb(`${count}.db`);
      await ingest([join(folder, 'stranded.edi'), ...traffic({ orders: count })], db, 2 * count + 80);
      books.push(createOrderBook({ store: sqliteStore(db), clock: () => '2026-04-01' }));
    }
    const queries = {
      show: (book) => book.order('D101'),
      premise: (book) => book.premise('1008901000000000000101'),
      exceptions: (book) => book.exceptions(),
    };
    for (const [name, query] of Object.entries(queries)) {
      check(name, await query(books[1]), await query(books[0]));
      const time = await inTurns(501, {
        small: () => secondsFor(() => query(books[0])),
        large: () => secondsFor(() => query(books[1])),
      });
      reportRatio(
        `${name}, a million orders against ten thousand`,
        `${show(time.large)} against ${show(time.small)}`,
        time.large / time.small,
        { most: 2 },
      );
    }
    await Promise.all(books.map((book) => book.close()));
  },

  async console() {
    const db = emptyDb('console.db');
    const unanswered = Array.from({ length: 10_000 }, (_, index) =>
      request('RD002', `F${index}`, { esiId: `104437200001${index}` }),
    );
    writeFileSync(join(folder, 'unanswered.edi'), toEdi(unanswered));
    await ingest([join(folder, 'unanswered.edi')], db, 10_000);
    const now = () => new Date('2026-04-01');
    const book = createOrderBook({ store: sqliteStore(db), clock: now });
    const app = createApp({
      book: async () => book,
      now,
      settings: {},
      tokens: [],
      hostNames: [],
      onFault: console.error,
    });
    const load = async () =>
      check(
        'Warnings',
        (await (await app.request('/', { headers: { Host: 'localhost' } })).text()).includes('of 10,000'),
        true,
      );
    report(
      "The console's home page, with 10,000 warnings",
      show((await inTurns(11, { home: () => secondsFor(load) })).home),
    );
    await book.close();
  },

  async billing() {
    const path = join(folder, 'billing.edi');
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

  async simulation() {
    for (const [name, mostSeconds] of [['plain', 60], ['billed']]) {
      const { seconds, megabytes, disagreements, transactions } = await node(near('simulation.js'), name);
      check('Disagreements', disagreements, 0);
      reportLimit(`A ${name} month of 100,000 premises (${transactions} sets)`, seconds, mostSeconds);
      reportRatio('Its peak memory', `${megabytes} MB against 1024 MB`, megabytes / 1024, { most: 1 });
    }
  },
};

try {
  console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts)) {
    if (!Object.hasOwn(parts, name)) {
      throw new Error(`There is no part "${name}". Use: ${Object.keys(parts).join(', ')}.`);
    }
    await parts[name]();
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
