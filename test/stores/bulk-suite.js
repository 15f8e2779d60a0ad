import { setImmediate as nextTurn } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { openStoreOf } from '../../src/book/store-handle.js';
import { talliesTable } from '../../src/book/tables.js';
import { bill, charge, complete, dnp, registrationMessage, request, toEdi } from '../../src/testing/index.js';
import { contentsOf, esiId, fact, testBook, wholeFeed } from '../support/book.js';
import { aroundFirstBulkWrite, beforeBulkWrites } from '../support/bulk-writes.js';
import { deliver, tangledTraffic } from '../support/traffic.js';

export const premiseAt = (index) => `104437200000${10_000 + index}`;
export const cutOff = (count) => {
  const requests = Array.from({ length: count }, (_, index) => dnp(`B${index}`, { esiId: premiseAt(index) }));
  return [...requests, ...requests.map((one) => complete(one))];
};

export const driverOf = (store) => openStoreOf(store).driver;

export const dieAt = (step) => (count) => {
  if (count === step) throw new Error('Killed');
};

/** What every store must do with bulk work. `open` gives an empty one. */
export function bulkSuite(open) {
  describe('an ingest', () => {
    it('lets a payment and a query in before it ends, and still gives an order and its response one change', async () => {
      const store = open();
      const book = await testBook({ store, now: '2026-03-04T09:00' }).take(dnp('D1'), complete('D1'));
      let meanwhile;
      const restartClock = aroundFirstBulkWrite(driverOf(store), {
        async inside() {
          meanwhile = book.record(fact('payment', '2026-03-04T09:00')).then(() => book.kinds());
          // A call may give way once before it joins the queue.
          await nextTurn().then(() => nextTurn());
        },
        after: () => meanwhile,
      });
      onTestFinished(restartClock);
      await book.ingest(toEdi(cutOff(1500)));
      expect(await meanwhile).toEqual(['reconnectDue']);
      const feed = await wholeFeed(book);
      const bulk = feed.filter(({ reference }) => reference?.startsWith('B'));
      expect(bulk.map(({ from, to }) => `${from} ${to}`)).toEqual(Array(1500).fill('null completed'));
      expect(feed.find(({ cause }) => cause.type === 'fact').cursor).toBeLessThan(bulk.at(-1).cursor);
    });

    it('that is cut off acknowledges nothing, and can be run again', async () => {
      const store = open();
      const [book, edi] = [testBook({ store }), toEdi(cutOff(600))];
      const revive = beforeBulkWrites(driverOf(store), dieAt(2));
      await expect(book.ingest(edi, { acknowledge: true })).rejects.toThrow('Killed');
      revive();
      expect((await book.claimOutbox()).interchanges).toEqual([]);
      const { applied, duplicate } = await book.ingest(edi, { acknowledge: true });
      expect([applied + duplicate, duplicate > 0, applied > 0]).toEqual([1200, true, true]);
      expect(await book.orderCounts()).toMatchObject([{ status: 'completed', count: 600 }]);
    });
  });

  describe('a rebuild under other settings', () => {
    const items = tangledTraffic(5, 70);
    const holidays = ['2026-03-03', '2026-03-04', '2026-03-05'];
    const now = '2026-03-05T12:00';

    it.each([2, 5, 8])(
      'goes on from where it was killed at step %i, with a reconnect sent meanwhile',
      async (step) => {
        const [store, expected] = [open(), testBook({ now, holidays })];
        const [before, after] = [testBook({ store, now }), testBook({ store, now, holidays })];
        const elsewhere = { esiId: premiseAt(1) };
        for (const book of [before, expected]) await deliver(book, [...items, { edi: toEdi(cutOff(150)) }]);
        const revive = beforeBulkWrites(driverOf(store), dieAt(step));
        await expect(after.rebuild()).rejects.toThrow('Killed');
        revive();

        for (const book of [before, expected]) {
          await book.record({ kind: 'payment', at: now, ...elsewhere });
          expect(await book.reconnect({ ...elsewhere, newReference: 'BACK' })).toMatchObject({
            outcome: 'queued',
          });
          await book.send();
        }
        expect(await before.premise(elsewhere.esiId)).toEqual(await expected.premise(elsewhere.esiId));

        let steps = 0;
        beforeBulkWrites(driverOf(store), () => steps++);
        await after.rebuild();
        const resumed = steps;
        expect(await contentsOf(before)).toEqual(await contentsOf(expected));
        expect(await after.rebuild()).toMatchObject({ changes: 0 });
        expect(resumed).toBeLessThan(steps - resumed);
      },
    );
  });

  it('mends the counts in a rebuild', async () => {
    const store = open();
    const book = await testBook({ store }).take(dnp('D1'));
    await driverOf(store).write((writer) =>
      writer.addCounts(talliesTable, [{ day: '2020-01-01', status: 'pending', count: 7 }]),
    );
    await book.rebuild();
    expect(await book.orderCounts()).toEqual([{ date: '2026-03-02', status: 'pending', count: 1 }]);
  });

  it('closes only when the calls under way have ended, and can be closed twice', async () => {
    const book = testBook({ store: open() });
    let report;
    const ingesting = book.ingest(toEdi(cutOff(600))).then((result) => (report = result));
    await Promise.all([book.close(), book.close()]);
    await Promise.race([ingesting, new Promise((later) => setTimeout(later))]);
    expect(report).toMatchObject({ applied: 1200 });
    await book.close();
  });

  it('gives each list a page at a time, as the whole call does', async () => {
    const book = testBook({ store: open(), now: '2026-03-20' });
    await deliver(book, [...tangledTraffic(9, 40), { edi: toEdi([...billed, ...moves, ...fieldWork]) }]);
    const cases = [
      ['orders', {}],
      ['orders', { status: 'completed', purpose: 'DC001' }],
      ['orders', { esiId }],
      ['registrations', {}],
      ['invoices', {}],
      ['invoices', { esiId: premiseAt(1) }],
      ['exceptions', {}],
      ['deadlines', {}],
      ['deadlines', { outcome: 'missed', tdsp: 'Oncor' }],
      ['orders', { tdsp: 'Oncor', from: '2026-03-02', answeredTo: '2026-03-09' }],
      ['premises', {}],
      ['premises', { power: 'on' }],
      ['premises', { powerOwed: true }],
      ['premises', { powerOwed: false }],
    ];
    for (const [list, filter] of cases) {
      const [whole, paged] = [await book[list](filter), []];
      expect(whole.length, `${list} ${JSON.stringify(filter)}`).toBeGreaterThan(2);
      for (let page = { next: undefined }; page.next !== null; paged.push(...page.items)) {
        page = await book.page(list, filter, { after: page.next, limit: 2 });
        expect(page.items.length).toBe(Math.min(2, whole.length - paged.length));
      }
      expect(paged).toEqual(whole);
    }
    const known = new Set(
      [...(await book.orders()), ...(await book.registrations())].map((one) => one.esiId),
    );
    const listed = await book.premises();
    expect(listed.map((one) => one.esiId)).toEqual(expect.arrayContaining([...known]));
    expect(listed.filter(({ powerOwed }) => !powerOwed)).toEqual(await book.premises({ powerOwed: false }));
    await expect(book.page('orders', {}, { after: 'D1' })).rejects.toThrow('page before');
    await expect(book.page('order')).rejects.toThrow('orders');
  });
}

const upTo = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const billed = upTo(7, (index) =>
  bill(`I${9 - index}`, [charge('BAS001', 425)], {
    esiId: premiseAt(index % 2),
    date: `2026-03-0${2 + (index % 3)}`,
  }),
);
const moves = upTo(5, (index) =>
  registrationMessage('814_16', `M${9 - index}`, { esiId: premiseAt(20 + index) }),
);
const fieldWork = upTo(8, (index) =>
  request('RD002', `FIELD${index}`, { esiId: index < 4 ? esiId : premiseAt(40 - index) }),
);
