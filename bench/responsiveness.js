import { writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { createOrderBook } from '../dist/index.js';
import { sqliteStore } from '../dist/stores/sqlite/index.js';
import { complete, defaults, dnp, reject, rnp, toEdi } from '../dist/testing/index.js';
import { emptyDb, ingest, newFiles } from './books.js';
import { check, median, near, node, reportLimit, secondsFor } from './measure.js';
import { buildRelease } from './released.js';
import { accepting, customer, writeMessages } from './traffic.js';

let serial = 100_000;

/** Has another process do bulk work, and records a payment ten times a second until that is over. */
async function payDuring(work, db, files) {
  const book = createOrderBook({ store: sqliteStore(db), clock: () => '2026-04-01' });
  const pay = async () => {
    const { outcome } = await book.record({
      kind: 'payment',
      esiId: `10443720000${serial++}`,
      at: '2026-03-31',
    });
    check('Payment', outcome, 'recorded');
  };
  await pay();
  let [isOver, wait] = [false, 0];
  const working = node('--max-old-space-size=256', near('waits.js'), work, db, ...files).finally(
    () => (isOver = true),
  );
  for (; !isOver; await sleep(100)) wait = Math.max(wait, await secondsFor(pay));
  await book.close();
  return { ...(await working), wait };
}

export async function measureWaits(files) {
  const newDb = () => emptyDb('waits.db');
  // With no one waiting, its transactions are at their longest.
  const alone = await node(near('waits.js'), 'ingest', newDb(), ...files);
  const db = newDb();
  const [ingest, rebuild] = [await payDuring('ingest', db, files), await payDuring('rebuild', db, [])];
  reportLimit("The event loop's longest stall in an ingest", Math.max(alone.stall, ingest.stall), 0.1);
  reportLimit("The event loop's longest stall in a rebuild", rebuild.stall);
  reportLimit("The longest wait of another process's payment, in an ingest", ingest.wait, 0.3);
  reportLimit('The same, in a rebuild', rebuild.wait, 0.3);
  reportLimit('That rebuild', rebuild.seconds);
}

const upTo = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** Work whose one set or fact reaches many orders. */
export async function measureWideWork() {
  const [acknowledged, [requests, answers]] = [emptyDb('997s.db'), newFiles(2)];
  const esiIdOf = (index) => `10443720005${100_000 + index}`;
  writeMessages(
    requests,
    upTo(20_000, (index) => dnp(`D${index}`, { esiId: esiIdOf(index) })),
  );
  await ingest([requests], acknowledged, 20_000);
  // Half reject their groups, which is far more work.
  writeFileSync(
    answers,
    toEdi(
      upTo(40, (index) =>
        index % 2 ? accepting(index + 1) : { ...accepting(index + 1), sets: [], rejected: true },
      ),
    ),
  );
  reportLimit(
    'A payment, while 40 997s for 20,000 requests are ingested',
    (await payDuring('ingest', acknowledged, [answers])).wait,
    0.3,
  );

  const db = emptyDb('moratorium.db');
  const book = createOrderBook({
    store: sqliteStore(db),
    retailer: defaults.retailer,
    clock: () => '2026-03-31T09:00',
  });
  await book.requestAll(
    upTo(20_000, (index) => ({
      ...customer,
      purpose: 'DC001',
      esiId: esiIdOf(index),
      county: 'Dallas',
      requestedDate: '2026-04-01',
    })),
  );
  await book.drainOutbox(() => {});
  const { wait, seconds } = await payDuring('moratorium', db, []);
  reportLimit('A payment, while a moratorium reaches 20,000 disconnects', wait, 0.3);
  reportLimit('That moratorium, in a 256 MB heap', seconds);
  await book.close();
}

/** The book is written by the last release of format 2, with 200 premises owed power. */
export async function measureUpgrade(files) {
  const [db, released, [sent, received]] = [emptyDb('upgrade.db'), buildRelease(), newFiles(2)];
  const cuts = upTo(200, (index) => dnp(`D${index}`, { esiId: `10443720005${100_000 + index}` }));
  const backs = cuts.map(({ reference, esiId }) => rnp(`R${reference}`, reference, { esiId }));
  writeMessages(sent, [...cuts, ...backs]);
  writeMessages(received, [...cuts.map((one) => complete(one)), ...backs.map((one) => reject(one, 'RWD'))]);
  for (const file of [...files, sent, received]) {
    await node(released, 'ingest', file, '--db', db, '--json', '--now', '2026-04-01');
  }
  const book = createOrderBook({ store: sqliteStore(db), clock: () => '2026-04-01' });
  let [wait, isUpgrading] = [0, true];
  const ask = async () => check('Stranded', (await book.exceptions({ kind: 'stranded' })).length, 200);
  const look = async () => (isUpgrading = (await book.status()).upgrading);
  const seconds = await secondsFor(async () => {
    for (; isUpgrading; await sleep(100)) {
      wait = Math.max(wait, await secondsFor(ask), await secondsFor(look));
    }
  });
  await book.close();
  reportLimit('The slowest exceptions() or status() during an upgrade', wait, 0.3);
  reportLimit('That upgrade', seconds);
}

/** Ten years of being cut off, paying and being reconnected every month, and then one more disconnect. */
async function writeHistory(book, esiId) {
  const messages = [];
  for (let month = 0; month <= 120; month++) {
    const on = (day) => new Date(Date.UTC(2016, 2 + month, day)).toISOString().slice(0, 10);
    const disconnect = dnp(`D${esiId}X${month}`, { esiId, date: on(2), requestedDate: on(3) });
    const reconnect = rnp(`R${esiId}X${month}`, disconnect.reference, {
      esiId,
      date: on(4),
      requestedDate: on(4),
    });
    messages.push(disconnect, complete(disconnect, `${on(3)}T10:00`));
    if (month === 120) break;
    await book.record({ kind: 'payment', esiId, at: `${on(4)}T07:00` });
    messages.push(reconnect, complete(reconnect, `${on(4)}T15:00`));
  }
  await book.ingest(toEdi(messages));
}

export async function measureLongHistory(db) {
  const book = createOrderBook({
    store: sqliteStore(db),
    retailer: defaults.retailer,
    clock: () => '2026-03-04T09:00',
  });
  const premises = Array.from({ length: 21 }, (_, index) => `104437200000001${10 + index}`);
  for (const esiId of premises) await writeHistory(book, esiId);
  const [payments, reconnects] = [[], []];
  for (const esiId of premises) {
    const pay = () => book.record({ kind: 'payment', esiId, at: '2026-03-04T09:00' });
    payments.push(await secondsFor(async () => check('Payment', (await pay()).outcome, 'recorded')));
    reconnects.push(
      await secondsFor(async () => check('Reconnect', (await book.reconnect({ esiId })).outcome, 'queued')),
    );
  }
  await book.close();
  reportLimit('A payment after ten years of monthly disconnects', median(payments), 0.02);
  reportLimit('A reconnect there', median(reconnects), 0.02);
}
