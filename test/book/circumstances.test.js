import { expect, it } from 'vitest';
import { complete, dnp, holdUpdate, notice, reject, request, rnp } from '../../src/testing/builders.js';
import { bookWith, esiId, fact } from '../support/book.js';

const offBy = (cut) => [cut, complete(cut, '2026-03-02T09:00')];
const off = offBy(dnp('D1'));
const R1 = rnp('R1', 'D1', { time: '10:00:00' });
const remote = holdUpdate('U1', null, { remoteMeter: true });
const manual = holdUpdate('U2', null, { time: '08:30:00', otherSegments: [['REF', 'ZZ', 'AMSM']] });
const premiseAfter = async (...items) => (await bookWith(...items)).premise(esiId);

it.each([
  ['no reconnect', off, null],
  ['a standard one', [...off, R1], '03-03T00:00'],
  ['a prepaid one', [...off, { ...R1, priority: '05' }], '03-02T11:00'],
  ['one at a remotely switched meter', [remote, ...off, R1], '03-02T12:00'],
  [
    'the same, where the cut was at the pole',
    [remote, ...offBy(dnp('D1', { location: 'PDL' })), R1],
    '03-03T00:00',
  ],
  ['the same, once the mark has ended', [remote, manual, ...off, R1], '03-03T00:00'],
  [
    'two, of which the sooner counts',
    [...off, R1, rnp('R2', 'D1', { time: '10:30:00', priority: '05' })],
    '03-02T11:30',
  ],
  ['one that was rejected', [...off, R1, reject(R1)], null],
  ['one that was worked', [...off, R1, complete(R1, '2026-03-02T11:00')], null],
  [
    'one that leaves a clearance in force',
    [...off, request('DC002', 'C1'), complete(request('DC002', 'C1'), '2026-03-02T09:30'), R1],
    null,
  ],
])('says when the power is due back after %s', async (_, items, due) => {
  const book = await bookWith(...items);
  const [premise, [listed]] = [await book.premise(esiId), await book.premises()];
  expect([premise.powerDueAt, listed.powerDueAt]).toEqual(Array(2).fill(due && `2026-${due}:00-06:00`));
});

it('promises no time for a reconnect that has not left', async () => {
  const book = await bookWith(...off);
  await book.reconnect({ esiId });
  expect(await book.premise(esiId)).toMatchObject({
    powerDueAt: null,
    cuts: [{ endsWith: expect.stringContaining('outbox') }],
  });
  await book.send();
  expect(await book.premise(esiId)).toMatchObject({ powerDueAt: '2026-03-03T00:00:00-06:00' });
});

it.each([
  ['nonPay', 'D1', 'A payment', off],
  ['nonPay', 'D1', 'owed and has not been asked for', [...off, fact('payment', '2026-03-02T10:00')]],
  ['nonPay', 'D1', 'R1, which Oncor should work by 2026-03-03 00:00', [...off, R1]],
  ['nonPay', 'D1', 'the last one failed', [...off, R1, reject(R1)]],
  ['clearance', 'C1', 'RC002', offBy(request('DC002', 'C1'))],
  [
    'suspended',
    'N1',
    "TDSP's own reconnect",
    [notice('N1', 'suspend', { reason: 'TM001', time: '09:00:00' })],
  ],
  ['terminated', 'N1', 'reactivation', [notice('N1', 'terminate', { time: '09:00:00' })]],
])(
  'says that the power is off for %s by %s, and what ends it: %s',
  async (cause, reference, words, items) => {
    expect((await premiseAfter(...items)).cuts).toMatchObject([
      { cause, reference, since: '2026-03-02T09:00:00-06:00', endsWith: expect.stringContaining(words) },
    ]);
  },
);

it('names each hold, and one that nobody has explained once', async () => {
  const added = (hold, day) => fact('holdAdded', `2026-02-${day}T09:00`, { hold });
  expect(
    (await premiseAfter(added('tampering', 10), added('paymentPlan', 12), added('tampering', 14))).holds,
  ).toEqual([
    { hold: 'paymentPlan', since: '2026-02-12T09:00:00-06:00' },
    { hold: 'tampering', since: '2026-02-10T09:00:00-06:00' },
  ]);
  const book = await bookWith(holdUpdate('U1', true), dnp('D2', { esiId: '10443720000000002' }));
  expect((await book.premise(esiId)).holds).toEqual([{ hold: null, since: '2026-03-02T08:00:00-06:00' }]);
  expect(await book.premises({ switchHold: true })).toMatchObject([{ esiId }]);
});

it("gives the present customer's protections, needs and service, and none of the last one's", async () => {
  const book = await bookWith(
    fact('protected', '2026-02-01T09:00', { reason: 'dispute', until: '2026-03-01' }),
    fact('protected', '2026-02-02T09:00', { reason: 'pledge', until: '2026-03-02' }),
    fact('specialNeedsAdded', '2026-02-03T09:00'),
    fact('payment', '2026-02-04T09:00', { prepaid: true }),
  );
  expect(await book.premise(esiId)).toMatchObject({
    cuts: [],
    protections: [{ reason: 'pledge', from: '2026-02-02T09:00:00-06:00', until: '2026-03-02' }],
    specialNeeds: true,
    prepaid: true,
  });
  await book.take(fact('movedIn', '2026-03-02T10:00'));
  expect(await book.premise(esiId)).toMatchObject({ protections: [], specialNeeds: false, prepaid: false });
});
