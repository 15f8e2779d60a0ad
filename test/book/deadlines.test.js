import { describe, expect, it } from 'vitest';
import { complete, dnp, holdUpdate, notice, request, rnp } from '../../src/testing/builders.js';
import { bookWith, fact, tdsps, testBook } from '../support/book.js';

const dueAt = async (book, kind) => (await book.exceptions({ kind }))[0]?.dueAt;

describe('the reconnect after a payment', () => {
  const offSinceJanuary = [dnp('D1', { date: '2026-01-05' }), complete('D1', '2026-01-05T09:00')];

  it.each([
    ['2026-03-03T00:00', '2026-03-03T14:00:00-06:00'],
    ['2026-03-03T12:00', '2026-03-03T14:00:00-06:00'],
    ['2026-03-03T12:00:01', '2026-03-03T19:00:00-06:00'],
    ['2026-03-03T17:00', '2026-03-03T19:00:00-06:00'],
    ['2026-03-03T17:00:01', '2026-03-03T21:00:00-06:00'],
    ['2026-03-03T19:00', '2026-03-03T21:00:00-06:00'],
    ['2026-03-03T19:00:01', '2026-03-04T14:00:00-06:00'],
    ['2026-03-03T23:59', '2026-03-04T14:00:00-06:00'],
    // Over a weekend, 48 hours can come before Monday at 14:00.
    ['2026-02-27T20:00', '2026-03-01T20:00:00-06:00'],
    ['2026-02-28T10:00', '2026-03-02T10:00:00-06:00'],
    ['2026-02-28T15:00', '2026-03-02T14:00:00-06:00'],
    ['2026-03-01T10:00', '2026-03-02T14:00:00-06:00'],
    // The clocks go forward, and back.
    ['2026-03-07T10:00', '2026-03-09T11:00:00-05:00'],
    ['2026-10-31T10:00', '2026-11-02T09:00:00-06:00'],
    // Thanksgiving week, Memorial Day, and the turn of the year.
    ['2026-11-25T18:00', '2026-11-25T21:00:00-06:00'],
    ['2026-11-25T20:00', '2026-11-27T20:00:00-06:00'],
    ['2026-11-26T10:00', '2026-11-28T10:00:00-06:00'],
    ['2026-11-29T10:00', '2026-11-30T14:00:00-06:00'],
    ['2026-05-24T16:00', '2026-05-26T14:00:00-05:00'],
    ['2026-05-25T09:00', '2026-05-26T14:00:00-05:00'],
    ['2026-12-31T19:30', '2027-01-02T19:30:00-06:00'],
  ])('paid %s is due %s', async (paid, due) => {
    const book = await bookWith(...offSinceJanuary, fact('payment', paid));
    expect(await dueAt(book.at(paid), 'reconnectDue')).toBe(due);
  });

  it.each([
    ['2026-03-03T10:00', '2026-03-03T11:00:00-06:00'],
    ['2026-03-08T01:30', '2026-03-08T03:30:00-05:00'],
    ['2026-11-26T23:30', '2026-11-27T00:30:00-06:00'],
  ])('prepaid %s is due %s', async (paid, due) => {
    const book = await bookWith(...offSinceJanuary, fact('payment', paid, { prepaid: true }));
    expect(await dueAt(book.at(paid), 'reconnectDue')).toBe(due);
  });

  it('counts from the first of several payments', async () => {
    const payments = ['2026-03-03T10:00', '2026-03-04T10:00'].map((at) => fact('payment', at));
    const book = await bookWith(...offSinceJanuary, ...payments);
    expect(await dueAt(book.at('2026-03-04T11:00'), 'reconnectDue')).toBe('2026-03-03T14:00:00-06:00');
  });

  it('is a warning up to its deadline, and critical after it', async () => {
    const book = await bookWith(...offSinceJanuary, fact('payment', '2026-03-03T10:00'));
    expect(await book.at('2026-03-03T14:00').exceptions()).toMatchObject([{ severity: 'warning' }]);
    expect(await book.at('2026-03-03T14:00:01').exceptions()).toMatchObject([{ severity: 'critical' }]);
  });
});

describe('a non-pay disconnect', () => {
  it.each([
    ['2001-06-01', '2001-06-06', '2001-06-07'],
    ['2026-03-02', '2026-03-05', '2026-03-06'],
    ['2026-03-05', '2026-03-10', '2026-03-11'],
    ['2026-03-07', '2026-03-12', '2026-03-13'],
    ['2026-05-21', '2026-05-27', '2026-05-28'],
    ['2026-11-23', '2026-11-30', '2026-12-01'],
    ['2026-12-30', '2027-01-05', '2027-01-06'],
  ])('requested for %s is on time through %s and overdue from %s', async (date, lastDay, firstDay) => {
    const book = await bookWith(dnp('D1', { date }));
    expect(await book.at(`${lastDay}T23:59:59`).order('D1')).toMatchObject({
      overdue: false,
      exceptions: [],
    });
    expect(await book.at(firstDay).order('D1')).toMatchObject({
      overdue: true,
      exceptions: [{ kind: 'disconnectOverdue' }],
    });
  });

  const [friday, monday] = ['2026-03-06', '2026-03-09'];
  it.each([
    ['Oncor', monday],
    ['CenterPoint', friday],
    ['AEP Central', monday],
    ['AEP North', monday],
    ['TNMP', monday],
    ['Lubbock', monday],
    ['Unlisted', friday],
  ])('at %s, on time on a Friday with flag N, may be worked %s', async (name, onTimeWithN) => {
    const next = async (date, fridayAuthorized) => {
      const book = await bookWith(dnp('D1', { ...tdsps[name], date, fridayAuthorized }));
      return (await book.at(`${friday}T08:00`).order('D1')).nextWorkDate;
    };
    expect(await next('2026-03-05', false)).toBe(onTimeWithN);
    expect(await next('2026-03-05', true)).toBe(friday);
    expect(await next('2026-03-02', false)).toBe(monday);
    expect(await next('2026-03-02', true)).toBe(friday);
  });

  it.each([
    ['2026-03-04', '2026-03-02T08:00', '2026-03-04'],
    ['2026-03-02', '2026-03-02T05:00', '2026-03-02'],
    ['2026-03-02', '2026-03-02T16:59', '2026-03-02'],
    ['2026-03-02', '2026-03-02T17:00', '2026-03-03'],
    ['2026-03-06', '2026-03-07T10:00', '2026-03-09'],
    // Never on the business day just before a holiday.
    ['2026-11-24', '2026-11-24T18:00', '2026-11-30'],
    ['2026-05-22', '2026-05-22T08:00', '2026-05-26'],
    ['2026-12-31', '2026-12-30T08:00', '2027-01-04'],
  ])('requested for %s, at %s, may next be worked %s', async (date, now, next) => {
    const book = await bookWith(dnp('D1', { date, fridayAuthorized: true }));
    expect((await book.at(now).order('D1')).nextWorkDate).toBe(next);
  });

  it("goes by its TDSP's own holidays", async () => {
    const book = await testBook({ tdsps: { 103994067: { holidays: ['2026-03-03'] } } }).take(dnp('D1'));
    expect(await book.order('D1')).toMatchObject({ nextWorkDate: '2026-03-04' });
    expect(await dueAt(book.at('2026-03-20'), 'disconnectOverdue')).toBe('2026-03-07T00:00:00-06:00');
  });
});

it.each([
  [{}, '2026-03-03T00:00:00-06:00'],
  [{ priority: '05' }, '2026-03-02T09:00:00-06:00'],
  [{ time: '14:00:00' }, '2026-03-03T00:00:00-06:00'],
  [{ time: '14:00:01' }, '2026-03-04T00:00:00-06:00'],
  [{ purpose: 'RC002' }, '2026-03-04T08:00:00-06:00'],
  [{ requestedDate: '2026-03-07' }, '2026-03-09T01:00:00-05:00'],
  [{ priority: '05', ...tdsps.Nueces }, '2026-03-03T00:00:00-06:00'],
])('a reconnect sent Monday 08:00 with %j is late after %s', async (fields, due) => {
  const book = await bookWith(rnp('R1', 'D1', fields));
  expect(await book.at(due).kinds()).toEqual([]);
  expect(await book.at(new Date(Date.parse(due) + 1000)).exceptions()).toMatchObject([
    { kind: 'reconnectLate', dueAt: due },
  ]);
});

it.each([
  ['2026-03-03T22:00', '2026-03-04T12:00:00-06:00'],
  ['2026-03-03T22:01', '2026-03-05T12:00:00-06:00'],
  ['2026-03-06T10:00', '2026-03-09T12:00:00-05:00'],
  ['2026-03-07T10:00', '2026-03-10T12:00:00-05:00'],
  ['2026-11-25T10:00', '2026-11-30T12:00:00-06:00'],
])('a plan paid off %s needs its removal by %s', async (paid, due) => {
  const book = await bookWith(holdUpdate('U1', true), fact('planPaid', paid));
  expect(await dueAt(book.at(paid), 'holdRemovalDue')).toBe(due);
});

it.each([
  ['responseMissing', [request('RD002', 'F1')], '2026-03-10T00:00:00-05:00'],
  ['responseMissing', [request('MT001', 'F1')], '2026-03-17T00:00:00-05:00'],
  ['holdUnconfirmed', [request('SH001', 'H1'), complete('H1')], '2026-03-05T00:00:00-06:00'],
])('%s begins at midnight after its last business day', async (kind, messages, due) => {
  const book = await bookWith(...messages);
  expect(await book.at(new Date(Date.parse(due) - 1000)).kinds()).toEqual([]);
  expect(await book.at(due).exceptions()).toMatchObject([{ kind, dueAt: due, severity: 'warning' }]);
});

it('gives ten business days for the move-out after a termination notice', async () => {
  const book = await bookWith(notice('N1', 'terminate'));
  expect(await book.exceptions()).toMatchObject([
    { kind: 'moveOutDue', severity: 'warning', dueAt: '2026-03-17T00:00:00-05:00' },
  ]);
  expect(await book.at('2026-03-17T00:01').exceptions()).toMatchObject([{ severity: 'critical' }]);
});
