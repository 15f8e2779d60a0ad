import { describe, expect, it } from 'vitest';
import { cancel, accept, complete, dnp, finalRead, request, rnp } from '../../src/testing/index.js';
import { moveOut } from '../rules/registration-stories.js';
import { bookWith, customer, esiId, fact, faultsOf, retailer, sentBy, testBook } from '../support/book.js';

const work = { ...customer, esiId, purpose: 'DC001', requestedDate: '2026-03-03' };
const moratorium = { kind: 'moratorium', county: 'Dallas', from: '2026-03-03', to: '2026-03-04' };
const off = [dnp('D1'), complete('D1', '2026-03-02T09:00')];

it.each([
  [[], { requestedDate: '2026-03-06' }, ['notStaffed requestedDate']],
  [[], { requestedDate: '2026-03-07', priority: 'prepaid' }, ['notStaffed requestedDate']],
  [[moratorium], { zip: '75221' }, ['countyRequired county']],
  [[moratorium], { county: 'Dallas' }, ['moratorium county']],
  [[], { noticeIssuedOn: '2026-03-01' }, ['noticePeriod noticeIssuedOn']],
  [[request('DC002', 'C1')], {}, []],
  [[request('DC002', 'C1')], { purpose: 'DC002' }, ['disconnectPending']],
  [[dnp('D1')], { purpose: 'DC002' }, []],
  [off, {}, ['alreadyDisconnected?']],
  [off, { purpose: 'SH001' }, []],
  [[fact('tamperingPaid', '2026-03-02')], { purpose: 'SH001' }, []],
  [[fact('planPaid', '2026-02-20')], { purpose: 'SH001' }, ['planPaid']],
  [[fact('movedOut', '2026-02-20')], { purpose: 'SH002' }, []],
  [[fact('payment', '2026-03-02T00:00', { prepaid: true })], {}, ['recentPayment']],
  [
    [fact('specialNeedsAdded', '2026-02-20')],
    { purpose: 'RD002', specialNeeds: false },
    ['specialNeedsKept? specialNeeds'],
  ],
])('a guard speaks only of its own case, and names its field (%#)', async (story, fields, faults) => {
  expect(faultsOf(await (await bookWith(...story)).request({ ...work, ...fields }))).toEqual(faults);
});

it.each([
  [fact('movedOut', '2026-02-20'), 'moved out'],
  [fact('switchedAway', '2026-02-20'), 'switched away'],
  [finalRead('X', '2026-02-20'), 'had a final read'],
  [fact('protected', '2026-02-20', { reason: 'pledge' }), 'If that is over'],
  [
    fact('protected', '2026-02-20', { reason: 'medical', until: '2026-03-09' }),
    'Ask for a day after 2026-03-09',
  ],
])('a refusal says what it knows (%#)', async (news, words) => {
  expect((await (await bookWith(news)).request(work)).problems[0].message).toContain(words);
});

it('refuses a prepaid disconnect for a weekend day, and no other day', async () => {
  const book = testBook({ retailer: { ...retailer, staffedOnWeekends: true } });
  const prepaid = { ...work, priority: 'prepaid' };
  expect(faultsOf(await book.request({ ...prepaid, requestedDate: '2026-03-07' }))).toEqual([
    'prepaidOnWeekend requestedDate',
  ]);
  expect(faultsOf(await book.request(prepaid))).toEqual([]);
});

describe('the last check before a disconnect leaves', () => {
  const RC003 = (time) => request('RC003', 'R1', { time });

  it.each([
    ['a reconnect that another system sent since', (book) => book.take(RC003('12:30:00')), true],
    ['one that it sent before', (book) => book.take(RC003('11:30:00')), false],
    ['one that cites it', (book) => book.take(rnp('R1', 'Q1', { time: '11:30:00' })), true],
    [
      'one that was cancelled',
      (book) => book.take(RC003('12:30:00'), cancel('C1', RC003('12:40:00')), accept('C1')),
      false,
    ],
    ['one that is queued behind it', (book) => book.request({ ...work, purpose: 'RC003' }), true],
    ['a request for a hold', (book) => book.take(request('SH001', 'H1', { time: '12:30:00' })), false],
    ['a move-out that was confirmed to be over', (book) => book.take(), false],
  ])('and %s: withdrawn is %3$s', async (_, happen, isWithdrawn) => {
    const book = (await bookWith(moveOut('O', 2, 3, { date: '2026-02-02' }))).at('2026-03-02T12:00');
    await book.request({ ...work, confirmed: ['responseMissing'] });
    await happen(book.at('2026-03-02T13:00'));
    expect((await book.send()).withdrawn.some(({ reference }) => reference === 'Q1')).toBe(isWithdrawn);
  });

  it('lets it follow a reconnect that was queued first', async () => {
    const book = testBook();
    await book.request({ ...work, purpose: 'RC003' });
    await book.request(work);
    expect((await book.send()).withdrawn).toEqual([]);
  });

  it('still sends its reconnect if another disconnect holds the power off', async () => {
    const book = await bookWith(...off);
    await book.request(work);
    await book.reconnect({ esiId, reference: 'Q1' });
    expect(await book.send()).toMatchObject({
      withdrawn: [{ reference: 'Q1' }],
      interchanges: [{ references: ['Q2'] }],
    });
  });
});

describe('a second offer', () => {
  it('holds back a disconnect once the customer has paid, and says so in its history', async () => {
    const book = testBook();
    await book.request(work);
    await book.claimOutbox();
    await book.at('2026-03-02T15:00').take(fact('payment', '2026-03-02T14:00'));
    expect((await book.send()).interchanges).toEqual([]);
    expect((await book.order('Q1')).history).toContainEqual(
      expect.objectContaining({
        type: 'outbox',
        summary: expect.stringMatching(/Not offered again.*customer paid/),
      }),
    );
  });

  it.each([dnp('D2'), dnp('D2', { date: '2026-02-02' })])(
    'leaves a duplicate disconnect for the TDSP to reject (%#)',
    async (other) => {
      const book = testBook();
      await book.request(work);
      await book.claimOutbox();
      await book.at('2026-03-02T15:00').take(other);
      expect((await book.send()).interchanges).toMatchObject([{ references: ['Q1'] }]);
    },
  );
});

describe('a bar on a disconnect that has left', () => {
  const pledge = (from, until) =>
    fact('protected', `2026-03-${from}`, { reason: 'pledge', until: `2026-03-${until}` });
  const dispute = fact('protected', '2026-03-04', { reason: 'dispute', until: '2026-03-05' });

  it('names the longest of several, and lasts until the last is over', async () => {
    const book = await bookWith(dnp('D1'), dispute, pledge('03', '09'));
    expect(await book.at('2026-03-09T23:00').exceptions({ kind: 'disconnectBarred' })).toMatchObject([
      { message: expect.stringContaining('pledge') },
    ]);
    expect(await book.at('2026-03-10').exceptions({ kind: 'disconnectBarred' })).toEqual([]);
  });

  it.each([
    ['2026-03-31', 1],
    ['2026-04-01', 0],
  ])('is a moratorium within four weeks of its date (%s)', async (from, count) => {
    const book = testBook();
    await book.request({ ...work, county: 'Dallas' });
    await book.send();
    await book.take({ ...moratorium, from, to: '2026-04-02' });
    expect(await book.at('2026-04-02').exceptions({ kind: 'disconnectBarred' })).toHaveLength(count);
  });
});

it.each([
  [
    'the last top-up',
    [fact('payment', '2026-02-02', { prepaid: true }), fact('tamperingPaid', '2026-02-03')],
    '05',
  ],
  [
    'one made as they came',
    [fact('movedIn', '2026-02-02'), fact('payment', '2026-02-02', { prepaid: true })],
    '05',
  ],
  [
    "no top-up of the last customer's",
    [fact('payment', '2026-02-02', { prepaid: true }), finalRead('X', '2026-02-09')],
    '01',
  ],
])('takes a reconnect for prepaid by %s', async (_, story, priority) => {
  const book = await bookWith(...story, ...off);
  await book.reconnect({ esiId });
  expect(await sentBy(book)).toMatchObject([{ priority }]);
});

describe('a reconnect that was claimed and never confirmed', () => {
  const afterItsDate = async (book) =>
    (await sentBy(book.at('2026-03-06T09:00'))).map(
      ({ reference, requestedDate }) => `${reference} ${requestedDate}`,
    );

  it('goes again under a new reference, as the same request, and keeps its idempotency key with the first', async () => {
    const book = await bookWith(...off);
    await book.reconnect({ esiId, idempotencyKey: 'k', account: 'A1' });
    await book.claimOutbox();
    expect(await afterItsDate(book)).toEqual(['Q2 2026-03-06']);
    expect(await book.order('Q2')).toMatchObject({ account: 'A1', retailer: retailer.duns });
    expect(await book.reconnect({ esiId, idempotencyKey: 'k' })).toMatchObject({ reference: 'Q1' });
  });

  it('goes no more once it has an answer, and is not called held back', async () => {
    const book = await bookWith(...off);
    await book.reconnect({ esiId });
    await book.claimOutbox();
    await book.take(complete('Q1', '2026-03-02T15:00'));
    expect(await book.at('2026-03-06T09:00').send()).toEqual({ interchanges: [], withdrawn: [] });
  });
});

it('after a restore, holds back what may have left, and renews a reconnect with its own date', async () => {
  const book = await bookWith(...off, rnp('R1', 'D1'));
  await book.request({ ...work, purpose: 'RD002' });
  await book.cancel({ reference: 'R1' });
  await book.reconnect({ esiId, requestedDate: '2026-03-05' });
  expect(await book.recover()).toMatchObject({
    heldBack: [{ reference: 'Q1', reason: expect.stringContaining('may have left') }, { reference: 'Q2' }],
    withdrawn: [{ reference: 'Q3' }],
  });
  expect(await sentBy(book)).toMatchObject([{ reference: 'Q4', requestedDate: '2026-03-05' }]);
});
