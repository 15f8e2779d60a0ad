// npm run bench [-- PART...], where a part is one of the names in `parts`.
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { createOrderBook } from '../dist/index.js';
import { postgresStore } from '../dist/stores/postgres/index.js';
import { sqliteStore } from '../dist/stores/sqlite/index.js';
import { complete, defaults, dnp, reject, rnp, toEdi } from '../dist/testing/index.js';
import { startPostgres } from '../test/support/postgres.js';
import { check, inTurns, near, node, report, reportRatio, secondsFor, show, txset } from './measure.js';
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

async function read(reader, path) {
  const { seconds, count } = await node(near('readers.js'), reader, path);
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
    const [[path], [tenfold], apart] = [
      traffic({ orders }),
      traffic({ orders: 10 * orders }),
      traffic({ orders, lag: orders / 500 }, 2),
    ];
    console.log(
      `${(2 * orders).toLocaleString('en-US')} transactions, ${(statSync(path).size / 1e6).toFixed(0)} MB`,
    );
    const time = await inTurns(5, {
      sets: () => read('sets', path),
      messages: () => read('messages', path),
      x12Parser: () => read('x12-parser', path),
      nodeX12: () => read('node-x12', path),
      ingest: () => ingest([path], emptyDb('one.db'), 2 * orders),
      apart: () => ingest(apart, emptyDb('apart.db'), 2 * orders),
    });
    const ten = await ingest([tenfold], emptyDb('ten.db'), 20 * orders);
    reportRatio(
      'Reading into sets, against x12-parser',
      `${show(time.sets)} against ${show(time.x12Parser)}`,
      time.x12Parser / time.sets,
      { least: 2 },
    );
    report('Reading and decoding into messages', show(time.messages));
    reportRatio(
      "txset ingest into SQLite, against node-x12's parse",
      `${show(time.ingest)} against ${show(time.nodeX12)}`,
      time.nodeX12 / time.ingest,
      { least: 2 },
    );
    report(
      'The same, as one run of requests and one of responses',
      `${show(time.apart).padEnd(28)}${(time.nodeX12 / time.apart).toFixed(2)}x`,
    );
    reportRatio('Ten times the traffic', `${show(ten)} against ${show(time.ingest)}`, ten / time.ingest, {
      most: 13,
    });
    report(
      'Size of the store for each order',
      `${Math.round(statSync(join(folder, 'ten.db')).size / (10 * orders))} bytes`,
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

  async requests() {
    const db = emptyDb('requests.db');
    await timeOneRequest('SQLite', sqliteStore(db));
    report(
      'The whole of a short command (txset tick)',
      show((await inTurns(11, { tick: () => secondsFor(() => txset('tick', '--db', db)) })).tick),
    );
  },

  async simulation() {
    const { seconds, megabytes, disagreements, transactions } = await node(near('simulation.js'));
    check('Disagreements', disagreements, 0);
    reportRatio(
      `A simulated month of 100,000 premises (${transactions} sets)`,
      `${show(seconds)} against 60 s`,
      seconds / 60,
      { most: 1 },
    );
    reportRatio('Its peak memory', `${megabytes} MB against 1024 MB`, megabytes / 1024, { most: 1 });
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
