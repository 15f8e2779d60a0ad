import { describe, expect, it } from 'vitest';
import { complete, dnp, rnp, usage } from '../../src/testing/builders.js';
import { codesOf, customer, testBook } from '../support/book.js';
import { seeded } from '../support/random.js';

const [real, rounded, stranger] = ['10443720000410137', '10443720000410100', '10443720000999991'];
const cutOff = (esiId, reference = 'D1') => [dnp(reference, { esiId }), complete(dnp(reference, { esiId }))];
const payment = (esiId, more) => ({ kind: 'payment', esiId, at: '2026-03-04T08:00', ...more });
const named = { kind: 'movedIn', esiId: real, at: '2025-01-05', account: 'A-71' };
const bookWith = (...items) => testBook({ now: '2026-03-04T09:00' }).take(...items);
const unmatched = (book) => book.exceptions({ kind: 'unmatched' });

describe.each([
  ['a rounded ESI ID', payment(rounded), ['esiIdRounded', 'premiseUnknown']],
  [
    'an unknown ESI ID, whose account is off elsewhere',
    payment(stranger, { account: 'a 71' }),
    ['premiseUnknown'],
  ],
])('a payment to %s', (_, stray, warnings) => {
  const history = [named, ...cutOff(real)];

  it('is recorded with a warning, and an exception names the likely premise', async () => {
    const book = await bookWith(...history);
    const result = await book.record(stray);
    expect([result.outcome, codesOf(result)]).toEqual(['recorded', warnings]);
    expect(await unmatched(book)).toMatchObject([
      { esiId: stray.esiId, message: expect.stringContaining(real) },
    ]);
  });

  it('raises the same exception in any order of arrival, and after a rebuild', async () => {
    const expected = await unmatched(await bookWith(...history, stray));
    for (let seed = 1; seed <= 40; seed++) {
      const book = await bookWith(...seeded(seed).shuffled([...history, stray]));
      expect(await unmatched(book)).toEqual(expected);
      expect(await book.rebuild()).toMatchObject({ changes: 0 });
    }
  });

  it.each([
    ['it is retracted', (book, id) => book.retract(id)],
    ['a person resolves it', async (book) => book.resolve((await unmatched(book))[0].id, 'Checked')],
    ['an order shows that its premise is real', (book) => book.take(dnp('D2', { esiId: stray.esiId }))],
    ['usage shows that', (book) => book.take(usage('U1', 500, { esiId: stray.esiId }))],
    ['an arrival shows that', (book) => book.take({ kind: 'movedIn', esiId: stray.esiId, at: '2026-01-05' })],
    [
      'the power is back',
      (book) =>
        book.take(
          rnp('R1', 'D1', { esiId: real }),
          complete(rnp('R1', 'D1', { esiId: real }), '2026-03-04T08:30'),
        ),
    ],
  ])('clears when %s', async (_, act) => {
    const book = await bookWith(...history);
    await act(book, (await book.record(stray)).id);
    expect(await unmatched(book)).toEqual([]);
    expect(await book.rebuild()).toMatchObject({ changes: 0 });
  });

  it('stays after another fact, which may come from the same bad list', async () => {
    const pledge = { kind: 'protected', reason: 'pledge', esiId: stray.esiId, at: '2026-03-04' };
    expect(await unmatched(await bookWith(...history, stray, pledge))).toHaveLength(1);
  });

  it('raises nothing if it is too old to have counted there', async () => {
    expect(await unmatched(await bookWith(...history, { ...stray, at: '2026-01-10' }))).toEqual([]);
  });
});

it('names a premise whose ESI ID was rounded up, and none that rounds to another', async () => {
  const [up, other] = ['10443720000410061', '10443720000410049'];
  const [{ message }] = await unmatched(
    await bookWith(...cutOff(up), ...cutOff(other, 'D2'), payment(rounded)),
  );
  expect([message.includes(up), message.includes(other)]).toEqual([true, false]);
});

it('says nothing of a payment to a real premise that ends in zeros', async () => {
  const book = await bookWith(...cutOff(real), ...cutOff(rounded, 'D2'));
  expect([codesOf(await book.record(payment(rounded))), await unmatched(book)]).toEqual([[], []]);
});

it('does not let a rounded payment vouch for a rounded disconnect', async () => {
  const esiId = '1044372000041010000';
  const book = await bookWith(payment(esiId, { at: '2026-01-10' }));
  expect(codesOf(await book.disconnect({ ...customer, esiId, requestedDate: '2026-03-05' }))).toEqual([
    'esiIdRounded',
  ]);
});

// The disconnect was asked for on 2 March, so the ten days of notice begin on 20 February.
describe('a payment at a premise that is off', () => {
  it.each([
    ['is from last year', [], { at: '2025-03-03' }, 'dated 2025-03-03, over 10 days before'],
    ['is a day too early', [], { at: '2026-02-19T23:59' }, 'over 10 days before'],
    ['is a top-up that ran out', [], { at: '2026-03-01T10:00', prepaid: true }, 'prepaid'],
    ['is for tampering', [], { kind: 'tamperingPaid' }, 'tampering'],
    [
      'is the last tenant’s',
      [{ kind: 'movedOut', esiId: real, at: '2026-02-27' }],
      { at: '2026-02-25' },
      'has left',
    ],
  ])('has a warning that says why, if it %s', async (_, facts, more, words) => {
    const book = await bookWith(...facts, ...cutOff(real));
    expect(await book.record(payment(real, more))).toMatchObject({
      outcome: 'recorded',
      problems: [{ code: 'paymentNotCounted', message: expect.stringContaining(words) }],
    });
  });

  it('has none if it counts, or if another in its list does', async () => {
    const book = await bookWith(...cutOff(real));
    const results = await book.recordAll([
      payment(real, { at: '2025-03-03' }),
      payment(real, { at: '2026-02-20' }),
    ]);
    expect(results.map(codesOf)).toEqual([[], []]);
  });
});
