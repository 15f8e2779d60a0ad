import { describe, expect, it } from 'vitest';
import { cancel, complete, dnp, reject, request, rnp, usage } from '../../src/testing/builders.js';
import { bookWith, codesOf, customer, esiId, fact, sentBy, testBook, wholeFeed } from '../support/book.js';

const off = [dnp('D1'), complete('D1', '2026-03-02T09:00')];
const stranding = [...off, rnp('R1', 'D1'), reject('R1')];
const work = { ...customer, esiId, requestedDate: '2026-03-03' };

describe('a reconnect in the outbox', () => {
  it('leaves a stranded customer on the list, and the feed silent, until it has left', async () => {
    const book = await bookWith(...stranding);
    const [[{ id }], { length }] = [await book.exceptions(), await wholeFeed(book)];
    await book.reconnect({ esiId });
    expect(await book.at('2026-03-03T12:00').exceptions()).toMatchObject([
      { id, message: expect.stringContaining('Q1 is in the outbox') },
    ]);
    expect((await wholeFeed(book)).slice(length)).toMatchObject([{ type: 'status' }]);
    await book.send();
    expect(await book.kinds()).toEqual([]);
  });

  it('is due by itself, with no payment recorded', async () => {
    const book = await bookWith(...off);
    await book.reconnect({ esiId });
    expect(await book.exceptions()).toMatchObject([
      { kind: 'reconnectDue', dueAt: '2026-03-02T14:00:00-06:00' },
    ]);
  });

  it('raises nothing when it goes with a clearance', async () => {
    const book = testBook();
    await book.clearance(work);
    expect(await book.kinds()).toEqual([]);
  });
});

describe('reconnect()', () => {
  const oldTenant = {
    date: '2026-01-05',
    specialNeeds: true,
    customer: { ...dnp('D0').customer, name: 'OLD TENANT' },
  };
  const before = [
    dnp('D0', oldTenant),
    complete('D0', '2026-01-05T09:00'),
    fact('payment', '2026-01-02', { prepaid: true }),
    fact('movedOut', '2026-01-12'),
  ];

  it("cites the new customer's disconnect, and nothing of the old tenant", async () => {
    const book = await bookWith(...before, dnp('D1', { specialNeeds: null }));
    await book.reconnect({ esiId });
    expect(await sentBy(book)).toMatchObject([
      { cites: 'D1', customer: { name: 'SAMPLE CUSTOMER' }, priority: '01', specialNeeds: false },
    ]);
  });

  it("asks for the name of a new customer who is cut off by the old tenant's disconnect", async () => {
    const book = await bookWith(...before, fact('switchedIn', '2026-03-01'));
    expect(await book.reconnect({ esiId })).toMatchObject({ outcome: 'refused' });
    await book.reconnect({ ...customer, esiId });
    expect(await sentBy(book)).toMatchObject([{ purpose: 'RC003', customer: { name: 'SAMPLE CUSTOMER' } }]);
  });

  it("cites a parked response's disconnect", async () => {
    const book = await bookWith(complete(dnp('D1'), '2026-03-02T09:00'), fact('payment', '2026-03-02T10:00'));
    await book.reconnect({ ...customer, esiId });
    expect(await sentBy(book)).toMatchObject([{ purpose: 'RC001', cites: 'D1' }]);
    expect(await book.kinds()).toEqual(['unmatched']);
  });

  it('raises nothing when it fails for a DC005 that was never worked, although it cites none', async () => {
    const book = (await bookWith(request('DC005', 'D5'), reject('D5'))).at('2026-03-09T09:00');
    await book.reconnect({ esiId, reference: 'D5' });
    expect(await sentBy(book)).toMatchObject([{ purpose: 'RC005', cites: null }]);
    expect(await (await book.take(reject('Q1', 'RWD'))).kinds()).toEqual([]);
  });

  it('repeats a failed one whose disconnect the book lacks', async () => {
    const book = await bookWith(rnp('R1', 'OLD1'), reject('R1'));
    await book.reconnect({ esiId });
    expect(await sentBy(book)).toMatchObject([{ cites: 'OLD1', customer: { name: 'SAMPLE CUSTOMER' } }]);
  });
});

describe('a disconnect', () => {
  const left = [
    dnp('D0', { date: '2025-08-04', specialNeeds: true }),
    reject('D0', 'A13', { date: '2025-08-04' }),
    fact('movedOut', '2025-09-01'),
  ];
  const period = { summaries: [{ period: { from: '2026-01-01', to: '2026-02-01' }, kwh: '500' }] };

  it.each([
    ['a move-in', [...left, fact('movedIn', '2025-10-01')]],
    ['their usage', [...left, usage('U1', 500, period)]],
  ])('goes for a new customer who is known by %s', async (_, story) => {
    const book = await bookWith(...story);
    expect(await book.disconnect(work)).toMatchObject({ outcome: 'queued', problems: [] });
    expect(await sentBy(book)).toMatchObject([{ specialNeeds: false }]);
  });

  it('is not blocked by an old one whose reconnect was done, and which is no longer called overdue', async () => {
    const book = await bookWith(dnp('D1', { date: '2026-01-05' }));
    await book.tick();
    expect(await book.kinds()).toEqual(['disconnectOverdue', 'responseMissing']);
    await book.take(rnp('R1', 'D1', { date: '2026-01-06' }), complete('R1', '2026-01-06T12:00'));
    expect(await book.kinds()).toEqual(['responseMissing']);
    expect((await wholeFeed(book)).filter(({ event }) => event === 'cleared')).toContainEqual(
      expect.objectContaining({ exception: expect.objectContaining({ kind: 'disconnectOverdue' }) }),
    );
    expect(await book.disconnect(work)).toMatchObject({ outcome: 'queued', problems: [] });
  });

  it('that no claim has taken is never critical, though the customer has paid', async () => {
    const book = testBook();
    await book.disconnect(work);
    await book.take(fact('payment', '2026-03-02T12:00'));
    expect(await book.at('2026-03-03T09:00').exceptions()).toMatchObject([
      { kind: 'reconnectDue', severity: 'warning' },
    ]);
  });

  it("is refused on Tuesday for Saturday's payment", async () => {
    const book = (await bookWith(fact('payment', '2026-02-28T10:00'))).at('2026-03-03T09:00');
    expect(codesOf(await book.disconnect(work))).toEqual(['recentPayment']);
  });

  it.each([
    ['a payment from last week that is recorded late', fact('payment', '2026-02-24T10:00'), 'paid'],
    ['a move-in that comes to light', fact('movedIn', '2026-03-01'), 'new customer'],
  ])('is withdrawn by %s', async (_, news, words) => {
    const book = testBook();
    await book.disconnect(work);
    await book.take(news);
    expect(await book.send()).toMatchObject({
      interchanges: [],
      withdrawn: [{ reason: expect.stringContaining(words) }],
    });
  });
});

it('lists premises, those that are owed power first', async () => {
  const at = (number) => ({ esiId: `1044372000000000${number}` });
  const book = await bookWith(
    request('RD002', 'F2', at(2)),
    dnp('D3', at(3)),
    complete('D3', '2026-03-02T08:30'),
    rnp('R4', 'OLD', at(4)),
    fact('payment', '2026-03-02T10:00', at(5)),
    ...off,
    fact('payment', '2026-03-02T10:00'),
  );
  const numbers = async (filter) =>
    (await book.premises(filter)).map((premise) => premise.esiId.at(-1)).join('');
  expect([await numbers(), await numbers({ power: 'off' }), await numbers({ power: 'on' })]).toEqual([
    '41325',
    '13',
    '25',
  ]);
  expect([await numbers({ powerOwed: true }), await numbers({ powerOwed: false, power: 'off' })]).toEqual([
    '41',
    '3',
  ]);
  expect(await book.premises({ power: 'off', powerOwed: true })).toEqual([
    {
      esiId,
      account: null,
      power: 'off',
      disconnected: true,
      since: '2026-03-02T09:00:00-06:00',
      powerDueAt: null,
      powerOwed: true,
      owedSince: '2026-03-02T10:00:00-06:00',
      switchHold: null,
    },
  ]);
  await expect(book.premises({ power: 'maybeoff' })).rejects.toThrow('Did you mean "mayBeOff"?');
});

it("gives an order's path in the order in which it happened", async () => {
  const original = request('RD002', 'F1');
  const late = cancel('C1', original, { date: '2026-03-04' });
  const book = await bookWith(original, late, reject(late, 'WIP'), complete(original, '2026-03-03T10:00'));
  expect((await book.order('F1')).path.map(({ event, to }) => `${event} ${to}`)).toEqual([
    'response.complete completed.asRequested',
    'cancel.requested completed.asRequested',
    'cancel.rejected completed.asRequested',
  ]);
});
