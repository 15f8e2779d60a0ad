import { describe, expect, it } from 'vitest';
import { complete, dnp, holdUpdate, notice, reject, request, rnp } from '../../src/testing/builders.js';
import { bookWith, codesOf, customer, esiId, fact, tdsps, testBook } from '../support/book.js';

const offAt = (where = {}) => [dnp('D1', where), complete(dnp('D1', where), '2026-03-02T07:30')];

describe("a TDSP's own holiday", () => {
  const withHoliday = () => testBook({ tdsps: { 103994067: { holidays: ['2026-03-03'] } } });

  it("moves none of the retailer's deadlines", async () => {
    const evening = '2026-03-02T20:00';
    const book = await withHoliday().take(
      ...offAt(),
      fact('payment', evening),
      fact('planPaid', evening),
      notice('N1', 'terminate'),
    );
    expect((await book.exceptions()).map(({ kind, dueAt }) => `${kind} ${dueAt.slice(5, 16)}`)).toEqual([
      'holdRemovalDue 03-03T12:00',
      'reconnectDue 03-03T14:00',
      'moveOutDue 03-17T00:00',
    ]);
  });

  it.each(['2026-03-03', '2026-05-25'])(
    "makes a day unstaffed, and so does the market's (%s)",
    async (requestedDate) => {
      expect(codesOf(await withHoliday().disconnect({ ...customer, esiId, requestedDate }))).toEqual([
        'notStaffed',
      ]);
    },
  );
});

it.each([
  ['standard', { priority: '01' }, [], '03-03T00:00', '03-04T09:00'],
  ['prepaid', { priority: '05' }, [], null, '03-02T10:00'],
  ['same-day', { priority: '02' }, [], '03-03T00:00', '03-04T09:00'],
  ['same-day, sent after 17:00', { priority: '02', time: '17:30:00' }, [], '03-04T00:00', '03-04T17:30'],
  [
    'weekend, for a later date',
    { priority: '03', requestedDate: '2026-03-04', time: '18:00:00' },
    [],
    '03-05T00:00',
    '03-06T00:00',
  ],
  [
    'standard, at a remote meter',
    { priority: '01' },
    [holdUpdate('U1', null, { remoteMeter: true })],
    '03-02T11:00',
    '03-04T09:00',
  ],
])('makes a reconnect late by its priority and meter: %s', async (_, fields, more, warning, critical) => {
  const book = await bookWith(...offAt(), rnp('R1', 'D1', { time: '09:00:00', ...fields }), ...more);
  const severityAt = async (time) =>
    (await book.at(`2026-${time}`).exceptions({ kind: 'reconnectLate' }))[0]?.severity;
  expect([
    await severityAt(warning ?? critical),
    await severityAt(`${warning ?? critical}:01`),
    await severityAt(critical),
    await severityAt(`${critical}:01`),
  ]).toEqual(
    warning ? [undefined, 'warning', 'warning', 'critical'] : [undefined, 'critical', undefined, 'critical'],
  );
});

it.each([
  ['2026-03-05T15:59', '2026-03-05'],
  ['2026-03-05T16:00', '2026-03-09'],
])('has Nueces stop at 16:00 and skip Friday, whatever the flag (%s)', async (now, nextWorkDate) => {
  const book = await bookWith(dnp('D1', { ...tdsps.Nueces, fridayAuthorized: true }));
  expect(await book.at(now).order('D1')).toMatchObject({ nextWorkDate });
});

it.each([
  ['Lubbock', '2026-03-02T15:00', null],
  ['Lubbock', '2026-03-02T15:01', '866-949-5862'],
  ['Lubbock', '2026-03-07T10:00', '806-775-2509'],
  ['Nueces', '2026-03-02T14:01', '361-387-2581'],
  ['Nueces', '2026-03-03T07:30', '361-387-2581'],
  ['Oncor', '2026-03-07T22:00', null],
])('says that a reconnect at %s at %s needs a call to %s', async (name, now, number) => {
  const book = (await bookWith(...offAt(tdsps[name]))).at(now);
  const { problems } = await book.reconnect({ esiId: tdsps[name].esiId });
  expect(problems).toMatchObject(
    number ? [{ code: 'callRequired', message: expect.stringContaining(number) }] : [],
  );
  expect((await book.exceptions())[0].message.includes('phone call')).toBe(name !== 'Oncor');
});

it.each([
  ['Oncor', /888-313-6934\. That needs no 650_01/],
  ['CenterPoint', /800-332-7143\. It needs a 650_01 as well/],
  ['AEP North', /CR Relations team\. That needs no 650_01/],
  ['TNMP', /888-866-7456\. That needs no/],
  ['Lubbock', /866-949-5862.*It needs a 650_01/],
  ['Nueces', /361-387-2581\. It needs a 650_01/],
])("gives %s's number for an emergency reconnect", async (name, advice) => {
  const reconnect = rnp('R1', 'D1', tdsps[name]);
  expect(
    (await (await bookWith(...offAt(tdsps[name]), reconnect, reject(reconnect))).exceptions())[0].message,
  ).toMatch(advice);
});

describe('the three-letter hold codes', () => {
  const shown = (switchHoldCode) => holdUpdate('U1', null, { switchHoldCode });

  it.each([
    ['SHA', true],
    ['SHR', false],
    ['RPS', false],
  ])('read %s as %s', async (code, switchHold) => {
    expect(await (await bookWith(shown(code))).premise(esiId)).toMatchObject({ switchHold });
  });

  it('take RPS for the payment-plan hold alone', async () => {
    const book = await bookWith(
      fact('holdAdded', '2026-02-02', { hold: 'tampering' }),
      request('SH003', 'H3'),
      shown('RPS'),
    );
    expect([(await book.premise(esiId)).switchHold, await book.statusOf('H3')]).toEqual([true, 'pending']);
  });
});
