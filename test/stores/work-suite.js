import { describe, expect, it } from 'vitest';
import { sourcesTable } from '../../src/book/tables.js';
import { writeInterchange } from '../../src/edi/index.js';
import { createApp } from '../../src/server/app.js';
import { acknowledgement, complete, defaults, dnp, request, toEdi } from '../../src/testing/index.js';
import { contentsOf, customer, esiId, fact, testBook } from '../support/book.js';
import { beforeBulkWrites } from '../support/bulk-writes.js';
import { rowsReadBy } from '../support/rows-read.js';
import { dieAt, driverOf, premiseAt } from './bulk-suite.js';

const upTo = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const sum = (counts) => counts.reduce((all, count) => all + count, 0);
const late = '2026-04-01T09:00';

const inOneGroup = (messages, controlNumber = 1) =>
  writeInterchange(messages, {
    sender: defaults.retailer.duns,
    receiver: defaults.tdsp.duns,
    controlNumber,
    at: '2026-03-02T08:00',
  });

/** So many disconnects that were worked and paid for, and so many field orders that nobody answered. */
export async function bookWithOpenWork(store, count) {
  const book = testBook({ store, now: late });
  const cuts = upTo(count, (index) => dnp(`D${index}`, { esiId: premiseAt(index) }));
  const reads = upTo(count, (index) => request('RD002', `F${index}`, { esiId: premiseAt(count + index) }));
  await book.ingest(inOneGroup([...cuts, ...reads]) + toEdi(cuts.map((one) => complete(one))));
  await book.recordAll(cuts.map((one) => fact('payment', '2026-03-04T09:00', { esiId: one.esiId })));
  return book;
}

const visit = async (book, path) => {
  const app = createApp({
    book: async () => book,
    now: () => new Date(`${late}-05:00`),
    settings: {},
    tokens: [],
    hostNames: [],
  });
  return (await app.request(path, { headers: { Host: 'localhost' } })).text();
};

/** What an operator does all day. None of it may grow with the book. */
export const everydayWork = {
  'the home page': async (book) => expect(await visit(book, '/')).toContain('Who is owed power?'),
  '/health': async (book) => expect(await visit(book, '/health')).toContain('healthy'),
  'ten exceptions': (book) => book.page('exceptions', {}, { limit: 10 }),
  'ten warnings': (book) => book.page('exceptions', { severity: 'warning' }, { limit: 10 }),
  'ten pending orders': (book) => book.page('orders', { status: 'pending' }, { limit: 10 }),
  'two deadlines': (book) => book.page('deadlines', { kind: 'workDisconnect', outcome: 'met' }, { limit: 2 }),
  'ten premises': (book) => book.page('premises', {}, { limit: 10 }),
  async 'one resolve'(book) {
    const [{ id }] = await book.exceptions({ esiId: premiseAt(7) });
    expect(await book.resolve(id, 'Rang', { outcome: 'powerOn' })).toMatchObject({ outcome: 'recorded' });
  },
};

/** That the work done is in proportion to what was asked. `open` gives an empty store. */
export function workSuite(open) {
  it('reads no more rows for everyday work in a book five times the size', async () => {
    const readIn = async (count, store = open()) => {
      const [book, rows] = [await bookWithOpenWork(store, count), {}];
      for (const [name, work] of Object.entries(everydayWork)) {
        rows[name] = sum(await rowsReadBy(store, () => work(book)));
      }
      return rows;
    };
    expect(await readIn(300)).toEqual(await readIn(60));
  });

  describe('a moratorium over many pending disconnects', () => {
    const moratorium = {
      kind: 'moratorium',
      county: 'Harris',
      from: '2026-03-03',
      to: '2026-03-05',
      cause: 'heat',
    };
    async function pending(store, count) {
      const book = testBook({ store });
      await book.requestAll(
        upTo(count, (index) => ({
          ...customer,
          purpose: 'DC001',
          esiId: premiseAt(index),
          county: 'Harris',
          requestedDate: '2026-03-03',
        })),
      );
      await book.send();
      return book;
    }
    const barred = async (book) => (await book.exceptions({ kind: 'disconnectBarred' })).length;

    it('reaches them all, in transactions that are no larger when there are more', async () => {
      const largestFor = async (count, store = open()) => {
        const book = await pending(store, count);
        const rows = await rowsReadBy(store, () => book.record(moratorium));
        expect(await barred(book)).toBe(count);
        return Math.max(...rows);
      };
      expect(await largestFor(600)).toBeLessThan(1.1 * (await largestFor(300)));
    });

    it('that is cut off shows in the status, and a tick finishes it', async () => {
      const store = open();
      const book = await pending(store, 300);
      const revive = beforeBulkWrites(driverOf(store), dieAt(1));
      await expect(book.record(moratorium)).rejects.toThrow('Killed');
      revive();
      const isStopped = async () =>
        (await book.status()).problems.some(({ code }) => code === 'backlogStopped');
      expect([(await barred(book.at('2026-03-02T14:00'))) < 300, await isStopped()]).toEqual([true, true]);
      await book.tick();
      expect([await barred(book), await isStopped()]).toEqual([300, false]);
    });
  });

  it('takes a file of 997s in transactions that are no larger when there are more', async () => {
    const largestFor = async (groups, store = open()) => {
      const book = testBook({ store });
      const group = (number) =>
        inOneGroup(
          upTo(150, (index) => dnp(`D${number}X${index}`, { esiId: premiseAt(150 * number + index) })),
          number + 1,
        );
      await book.ingest(upTo(groups, group).join(''));
      const answers = toEdi(upTo(groups, (number) => ({ ...acknowledgement(number + 1), rejected: true })));
      const rows = await rowsReadBy(store, () => book.ingest(answers));
      expect(await book.orderCounts()).toMatchObject([{ status: 'rejected', count: 150 * groups }]);
      return Math.max(...rows);
    };
    expect(await largestFor(5)).toBeLessThan(1.1 * (await largestFor(2)));
  });

  it('changes no row of the journal when a request is sent or withdrawn, or a set comes again', async () => {
    const store = open();
    const book = await testBook({ store }).take(dnp('D1'));
    const journal = () => driverOf(store).read((reader) => reader.journalPage(0, 100));
    await book.request({ ...customer, esiId, purpose: 'RD002', requestedDate: '2026-03-05' });
    await book.disconnect({ ...customer, esiId: premiseAt(1), requestedDate: '2026-03-03' });
    const before = await journal();
    await book.record(fact('payment', '2026-03-02T12:00', { esiId: premiseAt(1) }));
    await book.at('2026-03-02T12:30').drainOutbox(() => {}, { by: 'gateway' });
    await book.take(dnp('D1'));
    expect((await journal()).slice(0, before.length)).toEqual(before);
    expect((await book.order('Q2')).history.at(-1)).toMatchObject({
      summary: expect.stringContaining('gateway'),
      at: '2026-03-02T12:30:00-06:00',
    });
    const contents = await contentsOf(book);
    await book.rebuild();
    expect(await contentsOf(book)).toEqual(contents);
  });

  it("stores a group's envelope and its file's name once", async () => {
    const store = open();
    const edi = inOneGroup(upTo(300, (index) => dnp(`D${index}`, { esiId: premiseAt(index) })));
    await testBook({ store }).ingest(edi, { file: 'monday.edi' });
    const stored = await driverOf(store).read(async (reader) => [
      await reader.journalPage(0, 999),
      await reader.select(sourcesTable),
    ]);
    expect(JSON.stringify(stored).match(/monday\.edi|\bMO\b/g)).toHaveLength(2);
  });
}
