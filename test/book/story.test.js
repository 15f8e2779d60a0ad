import { describe, expect, it } from 'vitest';
import { periodWords } from '../../src/rules/deadlines/wording.js';
import { complete, dnp, rnp, toEdi } from '../../src/testing/builders.js';
import { nameOfEvent, sourceOfEvent, standingOfStory } from '../../src/rules/story/wording.js';
import { bookWith, codesOf, customer, esiId, fact, testBook } from '../support/book.js';

const [D1, R1] = [dnp('D1'), rnp('R1', 'D1', { date: '2026-03-04', time: '13:00' })];
const paid = [D1, complete(D1, '2026-03-03T09:00'), fact('payment', '2026-03-04T08:00')];
const work = { ...customer, esiId, requestedDate: '2026-03-05' };

it('tells what was known when and from whom, what was sent, and what followed', async () => {
  const book = testBook({ now: '2026-03-03T18:00' });
  await book.ingest(toEdi(paid.slice(0, 2)), { file: 'day.edi', by: 'loop' });
  await book.at('2026-03-04T08:05').record(paid[2], { by: 'billing' });
  await book.reconnect({ esiId }, { by: 'Desk 2' });
  await book.at('2026-03-04T08:30').drainOutbox(() => {}, { by: 'gateway' });
  await book
    .at('2026-03-04T20:00')
    .take(complete(rnp('Q1', 'D1', { date: '2026-03-04' }), '2026-03-04T11:00'));

  const { events } = await book.story(esiId, { from: '2026-03-03', to: '2026-03-04' });
  expect(
    events.map(({ at, type, learntAt, by }) =>
      [at.slice(8, 16), type, learntAt?.slice(8, 16), by].filter(Boolean).join(' '),
    ),
  ).toEqual([
    '03T09:00 650_02 03T18:00 loop',
    '03T09:00 power',
    '04T08:00 fact 04T08:05 billing',
    '04T08:00 power',
    '04T08:30 650_01 04T08:05 Desk 2',
    '04T08:30 outbox',
    '04T11:00 650_02 04T20:00',
    '04T11:00 power',
    '04T11:00 power',
  ]);
  expect([events[0], events[4], events[5]]).toMatchObject([
    { file: 'day.edi', order: 'D1' },
    { edi: expect.stringContaining('RC001') },
    { summary: 'Queued 2026-03-04 08:05, and handed to the gateway by gateway.' },
  ]);
  expect([
    await book.story('10443720000000099'),
    (await book.story(esiId, { to: '2026-03-01' })).deadlines,
  ]).toEqual([null, []]);
  await expect(book.story(esiId, { from: '2026-03-05', to: '2026-03-04' })).rejects.toThrow('before');
});

it('is divided by customer', async () => {
  const { events } = await (
    await bookWith(...paid, fact('movedIn', '2026-03-09T10:00'))
  ).story(esiId, { from: '2026-03-04' });
  expect(events.map(({ customer: number, type }) => `${number} ${type}`)).toEqual([
    '1 fact',
    '1 power',
    '2 customer',
    '2 fact',
    '2 power',
    '2 power',
  ]);
});

it('keeps what a confirmation overruled', async () => {
  const book = await testBook({ now: '2026-03-04T09:00' }).take(paid[2]);
  expect(
    codesOf(await book.disconnect({ ...work, confirmed: ['recentPayment'] }, { by: 'Collections' })),
  ).toEqual(['recentPayment']);
  expect((await book.story(esiId)).events.slice(1)).toMatchObject([
    { type: '650_01', by: 'Collections' },
    {
      type: 'confirmation',
      summary: expect.stringMatching(/^Confirmed in spite of recentPayment\. .*2026-03-04 08:00/),
    },
  ]);
});

describe('an account', () => {
  it('is shown and searched for, passes to the reconnect, and is never sent', async () => {
    const book = testBook({ now: '2026-03-04T09:00' });
    await book.disconnect({ ...work, account: 'AB-1001' });
    const { interchanges } = await book.send();
    await book
      .at('2026-03-05T12:00')
      .take(
        complete('Q1', '2026-03-05T09:00'),
        fact('payment', '2026-03-05T11:00'),
        dnp('D9', { esiId: '10443720000000022' }),
      );
    await book.reconnect({ esiId });
    expect(interchanges[0].edi).not.toContain('1001');
    const account = 'ab 1001';
    expect(await book.orders({ account })).toMatchObject([
      { reference: 'Q1', account: 'AB-1001' },
      { reference: 'Q2', account: 'AB-1001' },
    ]);
    expect(await book.exceptions({ account })).toMatchObject([{ kind: 'reconnectDue', account: 'AB-1001' }]);
    expect(await book.premises({ account })).toMatchObject([{ esiId, account: 'AB-1001' }]);
    expect(await book.premises({ endsWith: '0022' })).toMatchObject([{ account: null }]);
    expect((await book.changes()).findLast(({ exception }) => exception).exception.account).toBe('AB-1001');
  });

  it('comes from a fact too, and a new customer does not inherit it', async () => {
    const book = await bookWith(...paid.slice(0, 2), { ...paid[2], account: 'OLD' });
    expect(await book.at('2026-03-05').exceptions()).toMatchObject([{ account: 'OLD' }]);
    await book.take(fact('switchedIn', '2026-03-04T20:00'));
    expect([await book.exceptions(), await book.premises({ account: 'OLD' })]).toMatchObject([
      [{ kind: 'stranded', account: null }],
      [{ account: null }],
    ]);
  });
});

it('records many facts at once, and warns of an account number in the place of an ESI ID', async () => {
  const book = (await bookWith(...paid.slice(0, 2))).at('2026-03-05');
  const many = Array.from({ length: 250 }, (_, index) => ({
    ...paid[2],
    esiId: `104437200000${10_000 + index}`,
  }));
  const facts = [paid[2], { kind: 'paid' }, null, paid[2], { ...paid[2], esiId: '1000123456' }, ...many];
  const results = await book.recordAll(facts);
  expect(results.slice(0, 5).map((result) => [result.outcome, codesOf(result)[0]])).toEqual([
    ['recorded', undefined],
    ['refused', 'invalidField'],
    ['refused', 'invalidField'],
    ['duplicate', undefined],
    ['recorded', 'notAnEsiId'],
  ]);
  expect([results.at(-1).outcome, await book.kinds()]).toEqual(['recorded', ['reconnectDue']]);
  expect((await book.recordAll(facts)).filter(({ outcome }) => outcome === 'recorded')).toEqual([]);
});

it('says that a reconnect was late if it was queued in time and left late', async () => {
  const book = await testBook({ now: '2026-03-03T10:05' }).take(
    dnp('D1'),
    complete('D1', '2026-03-03T09:19'),
    fact('payment', '2026-03-03T10:00'),
  );
  await book.reconnect({ esiId });
  await book.at('2026-03-03T15:00').send();

  expect((await book.story(esiId)).deadlines).toMatchObject([
    { owner: 'retailer', endedAt: '2026-03-03T15:00:00-06:00', outcome: 'missed' },
    { owner: 'tdsp', since: '2026-03-03T15:00:00-06:00', outcome: 'open' },
    { kind: 'workDisconnect' },
  ]);
});

it("tells of a moratorium in the premise's county, the notice, and a response whose request is missing", async () => {
  const book = testBook({ now: '2026-03-04T09:00' });
  await book.disconnect({ ...work, county: 'Dallas', noticeIssuedOn: '2026-02-10' });
  const days = { kind: 'moratorium', from: '2026-03-05', to: '2026-03-06' };
  await book.record({ ...days, county: 'Harris' }, { by: 'south' });
  await book.record({ ...days, county: 'Dallas' }, { by: 'north' });
  await book.take(complete(rnp('R9', 'D9', { date: '2026-03-02' })));
  const story = await book.story(esiId, { from: '2026-03-01', to: '2026-03-31' });
  expect(
    story.events.map((event) => [event.type, nameOfEvent(event), sourceOfEvent(event), event.summary]),
  ).toEqual([
    [
      '650_02',
      '650_02 COMR9',
      'Entered 2026-03-04 09:00.',
      'Reconnect after non-pay R9 is completed, though the book lacks its request',
    ],
    ['650_01', '650_01 Q1', 'Entered 2026-03-04 09:00.', 'Disconnect for non-pay queued for 2026-03-05'],
    ['outbox', '', '', "The customer's notice was issued on 2026-02-10."],
    [
      'fact',
      expect.stringMatching(/^moratorium-/),
      'Entered 2026-03-04 09:00 by north.',
      'Weather moratorium in Dallas County, until 2026-03-06',
    ],
  ]);
  expect(story).toMatchObject({
    from: '2026-03-01',
    to: '2026-03-31',
    states: expect.arrayContaining(['pair.threatened.unopposed', 'owed.no']),
  });
});

it('is headed with its dates and with where the premise stands', async () => {
  const book = await bookWith(...paid);
  const headingOf = async (dates) => periodWords(await book.story(esiId, dates));
  const [from, to] = ['2026-03-01', '2026-03-09'];
  expect(await Promise.all([{ from, to }, { from }, { to }, {}].map(headingOf))).toEqual([
    `from ${from} to ${to}`,
    `from ${from} on`,
    `up to ${to}`,
    'from the beginning',
  ]);
  expect(standingOfStory(await book.story(esiId))).toBe('The power is off, and is owed.');
  expect(standingOfStory(await (await bookWith(D1)).story(esiId))).toBe('The power is on.');
  expect(sourceOfEvent({ learntAt: null, by: null, file: 'day.edi' })).toBe('Entered from day.edi.');
});

it('keeps the deadlines that were running on its first or last day', async () => {
  const book = (await bookWith(...paid, R1)).at('2026-03-10');
  const ownersIn = async (dates) => (await book.story(esiId, dates)).deadlines.map(({ owner }) => owner);
  expect([await ownersIn({ to: '2026-03-04' }), await ownersIn({ from: '2026-03-05' })]).toEqual([
    ['retailer', 'tdsp', 'tdsp'],
    ['tdsp'],
  ]);
});

it('still tells of a missed deadline once a person has found the power on', async () => {
  const book = (await bookWith(...paid)).at('2026-03-05T09:00');
  await book.resolve((await book.exceptions())[0].id, 'Phoned Oncor', { outcome: 'powerOn' });
  expect((await book.story(esiId)).deadlines).toMatchObject([
    { owner: 'retailer', endedAt: '2026-03-05T09:00:00-06:00', outcome: 'missed' },
    { kind: 'workDisconnect' },
  ]);
});
