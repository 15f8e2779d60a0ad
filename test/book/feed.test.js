import { expect, it } from 'vitest';
import { complete, dnp, reject, request, rnp, toEdi } from '../../src/testing/builders.js';
import { bookWith, esiId, fact, testBook } from '../support/book.js';

const inBrief = ({ type, to, disconnected, event, exception, cause }) =>
  `${{ status: to, power: disconnected ? 'off' : 'on', exception: `${exception?.kind} ${event}` }[type]} by ${cause.reference ?? cause.type}`;

it('tells of each change of status, power and exception, with its cause, and names no customer', async () => {
  const book = await bookWith(
    dnp('D1'),
    complete('D1', '2026-03-02T09:00'),
    rnp('R1', 'D1'),
    reject('R1'),
    rnp('R2', 'D1'),
    complete('R2', '2026-03-02T11:00'),
    dnp('D1'),
  );
  const feed = await book.changes();
  expect(feed.map(inBrief)).toEqual([
    'pending by D1',
    'completed by COMD1',
    'off by COMD1',
    'pending by R1',
    'rejected by REJR1',
    'stranded raised by REJR1',
    'pending by R2',
    'stranded cleared by R2',
    'completed by COMR2',
    'on by COMR2',
  ]);
  expect(feed[1]).toEqual({
    cursor: 2,
    at: '2026-03-02T12:00:00-06:00',
    type: 'status',
    esiId,
    reference: 'D1',
    retailer: '123456789',
    purpose: 'DC001',
    from: 'pending',
    to: 'completed',
    account: null,
    reasonCodes: [],
    cause: { type: '650_02', reference: 'COMD1' },
    backfill: false,
  });
  expect(await book.changes({ after: 3, limit: 2 })).toEqual(feed.slice(3, 5));
  expect(JSON.stringify(feed)).not.toMatch(/SAMPLE|5550100/);
});

it('hears of a passed deadline from tick, once, and never from a read', async () => {
  const book = await bookWith(dnp('D1'), fact('payment', '2026-03-02T11:00'));
  const after = (await book.changes()).at(-1).cursor;
  expect(await book.tick()).toBe(0);
  expect(await book.at('2026-03-06T08:00').exceptions()).toHaveLength(2);
  expect(await book.changes({ after })).toEqual([]);
  expect([await book.tick(), await book.tick()]).toEqual([2, 0]);
  expect((await book.changes({ after })).map(inBrief).sort()).toEqual([
    'disconnectOverdue raised by deadline',
    'reconnectDue escalated by deadline',
  ]);
  await book.take(reject('D1'));
  expect((await book.changes({ after: after + 2 })).map(inBrief)).toEqual([
    'rejected by REJD1',
    'disconnectOverdue cleared by REJD1',
    'reconnectDue cleared by REJD1',
  ]);
});

it("derives a premise's transactions in one batch together, and raises no alarm for what the batch mends", async () => {
  const book = testBook();
  const between = Array.from({ length: 300 }, (_, index) =>
    request('RD002', `F${index}`, { esiId: `1044372${index}` }),
  );
  const [disconnect, first, second] = [dnp('D1'), rnp('R1', 'D1'), rnp('R2', 'D1')];
  await book.ingest(
    toEdi([disconnect, complete(disconnect), first, reject(first), ...between, second, complete(second)]),
  );
  expect((await book.changes()).filter((change) => change.esiId === esiId).map(inBrief)).toEqual([
    'completed by COMD1',
    'rejected by REJR1',
    'completed by COMR2',
  ]);
});

it('refuses a cursor that is none', async () => {
  await expect(testBook().changes({ after: Number.NaN })).rejects.toMatchObject({ code: 'invalidArgument' });
});
