import { describe, expect, it } from 'vitest';
import {
  complete,
  dnp,
  holdUpdate,
  notice,
  reject,
  request,
  rnp,
  unexecutable,
} from '../../src/testing/builders.js';
import {
  bookWith,
  codesOf,
  customer,
  esiId,
  fact,
  retailer,
  sentBy,
  testBook,
  wholeFeed,
} from '../support/book.js';

const work = { ...customer, esiId, requestedDate: '2026-03-03' };
const february = { date: '2026-02-02' };
const needs = (reference, specialNeeds, date = '2026-02-02') =>
  holdUpdate(reference, null, { specialNeeds, date });
const pledge = (more) => fact('protected', '2026-03-02T10:00', { reason: 'pledge', ...more });
const moratorium = (from, to, more) => ({ kind: 'moratorium', county: 'Dallas', from, to, ...more });
const codesFor = async (story, fields) =>
  codesOf(await (await bookWith(...story)).disconnect({ ...work, ...fields }));

describe('special needs', () => {
  it.each([
    ['a field order', [request('RD002', 'F1', { specialNeeds: true, ...february })]],
    [
      'an order, though a later one says N',
      [dnp('D1', { specialNeeds: true, ...february }), reject('D1'), request('SH001', 'H1')],
    ],
    ['a 650_04', [notice('N1', 'suspend', { specialNeeds: true, ...february })]],
    ['an 814_20', [needs('U1', true)]],
    ['a fact', [fact('specialNeedsAdded', '2026-02-02')]],
  ])('are known from %s, and a request that says N does not override them', async (_, story) => {
    const book = await bookWith(...story);
    const { outcome, problems } = await book.disconnect({ ...work, specialNeeds: false });
    expect([outcome, problems.at(-1).message]).toEqual([
      'refused',
      expect.stringMatching(/21 days.*emergency contact.*physician.*TDSP/),
    ]);
    expect(
      codesOf(await book.disconnect({ ...work, specialNeeds: false, confirmed: ['specialNeeds'] })),
    ).toEqual(['specialNeedsKept', 'specialNeeds']);
    expect(await sentBy(book)).toMatchObject([{ specialNeeds: true }]);
  });

  it.each([
    ["the TDSP's word", needs('U2', false, '2026-02-09')],
    ['a fact', fact('specialNeedsRemoved', '2026-02-09')],
    ['a new customer', fact('switchedIn', '2026-02-09')],
  ])('end by %s', async (_, ending) => expect(await codesFor([needs('U1', true), ending])).toEqual([]));

  it('do not end by a departure alone', async () => {
    expect(
      await codesFor([needs('U1', true), fact('movedOut', '2026-02-09')], { confirmed: ['premiseLeft'] }),
    ).toContain('specialNeeds');
  });

  it('withdraw a disconnect that was queued before they were known', async () => {
    const book = testBook();
    await book.disconnect(work);
    expect(await (await book.take(needs('U1', true))).send()).toMatchObject({
      interchanges: [],
      withdrawn: [{ reference: 'Q1' }],
    });
  });
});

describe('confirmed', () => {
  const story = [fact('movedOut', '2025-09-01'), fact('payment', '2026-03-01T21:00')];

  it.each([
    [[], 'refused'],
    [['premiseLeft'], 'refused'],
    [['premiseLeft', 'recentPayment'], 'queued'],
    [true, 'queued'],
  ])('as %j leaves a disconnect with two concerns %s', async (confirmed, outcome) => {
    expect(await (await bookWith(...story)).disconnect({ ...work, confirmed })).toMatchObject({ outcome });
  });

  it('warns of a code that it cannot overrule', async () => {
    expect(await codesFor([pledge()], { confirmed: ['protected'] })).toEqual([
      'cannotBeConfirmed',
      'protected',
    ]);
  });
});

describe('a protection', () => {
  it.each([
    [[pledge()], ['protected']],
    [[pledge({ until: '2026-03-03' })], ['protected']],
    [[pledge({ until: '2026-03-02' })], []],
    [[pledge(), fact('movedIn', '2026-03-02T11:00')], ['newCustomer']],
    [
      [pledge({ reason: 'masterMeter' }), fact('movedIn', '2026-03-02T11:00')],
      ['protected', 'newCustomer'],
    ],
  ])('bars a non-pay disconnect while it lasts, whatever is confirmed (%#)', async (story, codes) => {
    expect(await codesFor(story, { confirmed: true })).toEqual(codes);
  });

  it('bars no clearance', async () => {
    expect(await (await bookWith(pledge())).clearance(work)).toMatchObject({
      disconnect: { outcome: 'queued' },
    });
  });

  it('withdraws a queued one, and raises nothing', async () => {
    const book = testBook();
    await book.disconnect(work);
    expect(await (await book.take(pledge())).kinds()).toEqual([]);
    expect(await book.send()).toMatchObject({
      interchanges: [],
      withdrawn: [{ reason: expect.stringContaining('pledge') }],
    });
  });

  it.each([
    ['reason', fact('protected', '2026-03-02')],
    ['reason', fact('payment', '2026-03-02', { reason: 'pledge' })],
    ['until', pledge({ until: '2026-03-01' })],
  ])('is refused for a bad %s', async (field, bad) => {
    expect(await testBook().record(bad)).toMatchObject({ outcome: 'refused', problems: [{ field }] });
  });
});

describe.each([
  ['a protection', pledge({ until: '2026-03-04' })],
  ['a moratorium', moratorium('2026-03-03', '2026-03-04')],
  ['the two days after a heat advisory', moratorium('2026-03-01', '2026-03-02', { cause: 'heat' })],
])('%s against a disconnect that has left', (_, bar) => {
  async function barred() {
    const book = testBook();
    await book.disconnect({ ...work, county: 'Dallas County' });
    await book.send();
    return Object.assign(book, { barId: (await book.record(bar)).id });
  }

  it('says how to stop it, until a reconnect has left', async () => {
    const book = await barred();
    await book.reconnect({ esiId });
    expect(await book.exceptions({ kind: 'disconnectBarred' })).toMatchObject([
      { severity: 'warning', reference: 'Q1', message: expect.stringContaining('to stop it') },
    ]);
    await book.send();
    expect(await book.kinds()).toEqual([]);
    expect(await (await book.take(reject('Q2', 'RWD'))).kinds()).toEqual(['disconnectStillLive']);
  });

  it('stays and is critical if it is worked all the same, until the power is back', async () => {
    const book = await barred();
    const [{ id }] = await book.exceptions();
    await book.take(complete('Q1', '2026-03-04T09:00'));
    expect(await book.at('2026-04-01').exceptions()).toMatchObject([
      { id, severity: 'critical', message: expect.stringContaining('888-313-6934') },
    ]);
    expect((await wholeFeed(book)).flatMap(({ event }) => event ?? [])).toEqual(['raised', 'escalated']);
    expect(await book.premise(esiId)).toMatchObject({ powerOwed: true });
    expect(await (await book.take(fact('energized', '2026-03-04T12:00'))).kinds()).toEqual([]);
  });

  it.each([
    ['it comes back unworked', (book) => book.take(unexecutable('Q1', 'V001'))],
    ['it is worked after the last day', (book) => book.take(complete('Q1', '2026-03-05T09:00'))],
    ['the last day passes', (book) => book.at('2026-03-05T00:00').tick()],
    ['it is retracted', (book) => book.retract(book.barId)],
  ])('clears, on the feed too, when %s', async (_, happen) => {
    const book = await barred();
    await happen(book);
    expect([await book.kinds(), (await wholeFeed(book)).flatMap(({ event }) => event ?? [])]).toEqual([
      [],
      ['raised', 'cleared'],
    ]);
    expect(await book.rebuild()).toMatchObject({ changes: 0 });
  });
});

it("raises nothing for another county's moratorium, and no ruleViolation for what was only observed", async () => {
  const book = testBook();
  await book.disconnect({ ...work, county: 'Tarrant' });
  await book.send();
  const elsewhere = { esiId: '10443720000000002', fridayAuthorized: true, requestedDate: '2026-03-06' };
  await book.take(
    moratorium('2026-03-03', '2026-03-04'),
    fact('specialNeedsAdded', '2026-02-02', { esiId: elsewhere.esiId }),
    dnp('D2', { ...elsewhere, specialNeeds: true }),
  );
  expect(await book.kinds()).toEqual([]);
});

it.each([
  ['2026-02-28', ['moratorium']],
  ['2026-02-27', []],
])('holds a heat advisory that ends on %s for two more days', async (to, codes) => {
  expect(await codesFor([moratorium('2026-02-26', to, { cause: 'heat' })], { county: 'Dallas' })).toEqual(
    codes,
  );
});

describe('notice', () => {
  it.each([
    ['2026-02-20', false, ['noticePeriod']],
    ['2026-02-19', false, []],
    ['2026-02-09', true, ['noticePeriod', 'specialNeeds']],
    ['2026-02-08', true, ['specialNeeds']],
  ])('of %s, with special needs %s, gives %j', async (noticeIssuedOn, specialNeeds, codes) => {
    expect(await codesFor([], { noticeIssuedOn, specialNeeds, confirmed: true })).toEqual(codes);
  });

  it('can be made compulsory, except for prepaid service', async () => {
    const book = testBook({ retailer: { ...retailer, requireNotice: true } });
    expect(codesOf(await book.disconnect({ ...work, confirmed: true }))).toEqual(['noticeRequired']);
    await book.disconnect({ ...work, priority: 'prepaid' });
    expect(await sentBy(book)).toHaveLength(1);
  });
});

it('refuses Friday flag Y without weekend staff', async () => {
  expect((await testBook().disconnect({ ...work, fridayAuthorized: true })).problems).toMatchObject([
    { code: 'notStaffed', field: 'fridayAuthorized' },
  ]);
});

it.each(['10443720000000001', '10138300000000001'])(
  'sends no prepaid disconnect on a weekend day, whatever its date (%s)',
  async (premise) => {
    const book = testBook({ now: '2026-03-06T16:00' });
    const monday = { ...work, esiId: premise, requestedDate: '2026-03-09', priority: 'prepaid' };
    expect(await book.disconnect(monday)).toMatchObject({ outcome: 'queued' });
    expect(await book.at('2026-03-07T09:00').send()).toMatchObject({
      interchanges: [],
      withdrawn: [{ reference: 'Q1' }],
    });
    expect(codesOf(await book.disconnect(monday))).toContain('prepaidOnWeekend');
  },
);

describe.each([
  ['planPaid', fact('planPaid', '2026-03-02T10:00')],
  ['premiseLeft', fact('switchedAway', '2026-03-02T10:00')],
])('a request for a hold that meets %s', (code, news) => {
  const hold = { ...work, purpose: 'SH001' };

  it('is refused, unless that is confirmed', async () => {
    const book = await bookWith(news);
    expect(codesOf(await book.request(hold))).toEqual([code]);
    await book.request({ ...hold, confirmed: [code] });
    expect(await sentBy(book)).toMatchObject([{ purpose: 'SH001' }]);
  });

  it('is withdrawn', async () => {
    const book = testBook();
    await book.request(hold);
    expect(await (await book.take(news)).send()).toMatchObject({ interchanges: [] });
    expect(await book.statusOf('Q1')).toBe('cancelled');
  });
});

it('holds for a new plan long after the last was paid off, and never guards a reconnect', async () => {
  const book = await bookWith(
    fact('planPaid', '2026-01-05'),
    pledge(),
    dnp('D1'),
    rnp('R1', 'D1'),
    reject('R1'),
  );
  expect(await book.request({ ...work, purpose: 'SH001' })).toMatchObject({ outcome: 'queued' });
  expect(await book.reconnect({ esiId })).toMatchObject({ outcome: 'queued', problems: [] });
});
