import { expect, it } from 'vitest';
import { parseTransactions } from '../../src/edi/index.js';
import { createOrderBook, memoryStore, replay } from '../../src/index.js';
import { acknowledgement, complete, dnp, request, toEdi, usage } from '../../src/testing/index.js';
import { bookWith, codesOf, fact, testBook } from '../support/book.js';
import { moveIn } from './registration-stories.js';

const now = '2026-03-02T12:00';
const neighbour = { esiId: '10443720000000002' };
const read = (...files) => files.flatMap((edi) => parseTransactions(edi));

it('lists what it finds in the order in which a book would', async () => {
  const items = [
    dnp('D2', neighbour),
    dnp('D3'),
    dnp('D1', neighbour),
    moveIn('B', 2, 9, neighbour),
    moveIn('C', 2, 9),
    moveIn('A', 2, 9, neighbour),
  ];
  const [{ orders, registrations, premises }, book] = [replay(items, { now }), await bookWith(...items)];
  expect([...orders, ...registrations].map(({ reference }) => reference).join(' ')).toBe('D1 D2 D3 A B C');
  expect([orders, registrations]).toEqual([await book.orders(), await book.registrations()]);
  expect(premises.map(({ esiId }) => esiId.at(-1))).toEqual(['1', '2']);
  expect(JSON.stringify(premises)).not.toContain('"edi"');
});

it('takes a repeat once, and reports what it refuses', () => {
  const paid = fact('payment', now);
  const ignored = read('ST*820*0001~SE*2*0001~');
  const flawed = read(toEdi(dnp('D2', { fridayAuthorized: null })));
  const result = replay(
    [paid, paid, { kind: 'paid' }, dnp('D1'), dnp('D1'), request('RD002', 'D1'), ...ignored, ...flawed],
    { now },
  );
  expect(result.premises[0].history).toHaveLength(1);
  expect([...new Set(codesOf(result))]).toEqual(['invalidField', 'referenceReused', 'ruleViolation']);
  expect(result.problems.find(({ code }) => code === 'referenceReused').message).toContain('"D1"');
});

it('counts a request as read if a second sending of it was', () => {
  const [first, again] = [1, 2].map((controlNumber) => toEdi(dnp('D1'), { controlNumber }));
  const rejection = toEdi(acknowledgement(1, ['0001']));
  const statusAfter = (...files) => replay(read(...files), { now }).orders[0].status;
  expect([statusAfter(first, first, rejection), statusAfter(first, again, rejection)]).toEqual([
    'rejected',
    'pending',
  ]);
});

it('tells a repeat from other content, in what cannot be read and in intervals that are not kept', async () => {
  const store = memoryStore();
  const book = testBook({ store });
  const broken = (reference) => toEdi(complete(reference)).replace(/BGN[^~]*~/, `BGN*${reference}~`);
  await book.ingest(broken('D1') + broken('D1') + broken('D2'));
  expect(await book.export(() => {})).toMatchObject({ entries: 2 });

  const measured = (kwh) =>
    toEdi(usage('U1', 9)).replace(
      /SE\*(\d+)/,
      (_, count) => `PTD*PM~QTY*QD*${kwh}~DTM*194*20260301*0015~SE*${Number(count) + 3}`,
    );
  expect(await book.ingest(measured(1) + measured(1) + measured(2))).toMatchObject({
    applied: 1,
    duplicate: 1,
    refused: 1,
  });
});

it('takes the same settings in another order for the same settings', async () => {
  const store = memoryStore();
  await createOrderBook({ store, deadlines: { recentPaymentDays: 3, sameMoveDays: 4 } }).ingest(
    toEdi(dnp('D1')),
  );
  expect(
    await createOrderBook({ store, deadlines: { sameMoveDays: 4, recentPaymentDays: 3 } }).settingsDiffer(),
  ).toBe(false);
});
