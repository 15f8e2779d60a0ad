import { setTimeout as sleep } from 'node:timers/promises';
import { createOrderBook } from '../dist/index.js';
import { createApp } from '../dist/server/app.js';
import { sqliteStore } from '../dist/stores/sqlite/index.js';
import { complete, dnp, reject, request, rnp } from '../dist/testing/index.js';
import { emptyDb, ingest, newFiles, traffic } from './books.js';
import { check, inTurns, reportLimit, reportRatio, secondsFor, show } from './measure.js';
import { writeMessages } from './traffic.js';

const now = () => new Date('2026-04-01');
const upTo = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** A book in which so many premises are stranded, and so many field orders have had no answer. */
async function bookWith(name, { stranded, unanswered, answered = 0 }) {
  const [db, [sent, received]] = [emptyDb(name), newFiles(2)];
  const cuts = upTo(stranded, (index) => dnp(`D${index}`, { esiId: `10443720002${100_000 + index}` }));
  const backs = cuts.map(({ reference, esiId }, index) => rnp(`R${index}`, reference, { esiId }));
  const reads = upTo(unanswered, (index) =>
    request('RD002', `F${index}`, { esiId: `10443720001${100_000 + index}` }),
  );
  writeMessages(sent, [...cuts, ...backs, ...reads]);
  writeMessages(received, [...cuts.map((one) => complete(one)), ...backs.map((one) => reject(one, 'RWD'))]);
  await ingest(
    [sent, received, ...(answered ? traffic({ orders: answered, days: 365, lag: 2 }) : [])],
    db,
    4 * stranded + unanswered + 2 * answered,
  );
  return createOrderBook({ store: sqliteStore(db), clock: now });
}

async function compare(books, sizes, rounds, queries) {
  for (const [name, query] of Object.entries(queries)) {
    const [small, large] = books.map((book) => () => secondsFor(() => query(book)));
    const time = await inTurns(rounds, { small, large });
    reportRatio(
      `${name}, ${sizes}`,
      `${show(time.large)} against ${show(time.small)}`,
      time.large / time.small,
      { most: 2 },
    );
  }
  await Promise.all(books.map((book) => book.close()));
}

const ten = (list, filter) => async (book) =>
  check(list, (await book.page(list, filter, { limit: 10 })).items.length, 10);

/** The payments are in the same process, where a long query would hold them up most. */
async function measureScorecard(book) {
  let [rows, wait] = [null, 0];
  const scoring = secondsFor(
    async () => (rows = await book.scorecard({ from: '2025-03-27', to: '2026-04-02' })),
  );
  for (let serial = 100_000; !rows; serial++) {
    const pay = () =>
      sleep(100).then(() => book.record({ kind: 'payment', esiId: `10443720003${serial}`, at: now() }));
    wait = Math.max(wait, (await secondsFor(pay)) - 0.1);
  }
  const counted = rows.reduce((sum, { met, missed, open, lapsed }) => sum + met + missed + open + lapsed, 0);
  reportLimit(`A year's scorecard of a million orders (${counted} deadlines)`, await scoring, 5);
  reportLimit('A payment meanwhile', wait, 0.3);
}

export async function measureLargeBook() {
  const books = [];
  for (const answered of [100_000, 1_000_000]) {
    books.push(await bookWith(`${answered}.db`, { stranded: 20, unanswered: 20, answered }));
  }
  await measureScorecard(books[1]);
  await compare(books, 'in a book ten times the size', 501, {
    'One order': async (book) => check('Order', (await book.order('D1')).status, 'completed'),
    'One premise': async (book) => check('Power', (await book.premise('10443720002100001')).power, 'off'),
    'Ten pending orders': ten('orders', { status: 'pending' }),
    'The first page of premises': ten('premises', {}),
  });
}

export async function measureManyOpen() {
  const books = [];
  for (const open of [200, 20_000]) {
    books.push(await bookWith(`${open}.db`, { stranded: open / 2, unanswered: open / 2 }));
  }
  const apps = new Map(
    books.map((book) => [
      book,
      createApp({
        book: async () => book,
        now,
        settings: {},
        tokens: [],
        hostNames: [],
        onFault: console.error,
      }),
    ]),
  );
  const visit = (path, words) => async (book) =>
    check(
      path,
      (await (await apps.get(book).request(path, { headers: { Host: 'localhost' } })).text()).includes(words),
      true,
    );
  const open = new Map();
  for (const book of books) open.set(book, await book.exceptions({ kind: 'stranded' }));
  await compare(books, '20,000 open against 200', 51, {
    'The home page': visit('/', 'Who is owed power?'),
    'Ten exceptions': ten('exceptions', {}),
    '/health': visit('/health', 'healthy'),
    'One resolve': async (book) =>
      check(
        'Resolved',
        (await book.resolve(open.get(book).pop().id, 'Rang', { outcome: 'powerOn' })).outcome,
        'recorded',
      ),
  });
}
