import { describe, expect, it } from 'vitest';
import { Sample } from '../../src/survey/sample.js';
import * as build from '../../src/testing/builders.js';
import { initialRead, registrationMessage } from '../../src/testing/registration-builders.js';
import { centerPoint, contradicted, hold, premise, survey } from './support.js';

/** A request that is sent at 08:00 on Monday 2 March unless told otherwise, and its completion. */
function worked(purpose, at, fields = {}, reference = 'ORDER1') {
  const request = build.request(purpose, reference, fields);
  return [request, build.complete(request, at, { serviceOrderNumber: 'WORK1' })];
}
const moveIn = registrationMessage('814_16', 'MOVE1');
const schedule = (fields) =>
  registrationMessage('814_05', 'ANSWER1', { cites: 'MOVE1', scheduledDate: '2026-03-02', ...fields });
const remote = build.holdUpdate('UPDATE1', false, { remoteMeter: true, date: '2026-02-02' });
const timeOf = ({ times }, key) => times.find(({ id }) => id === `deadlines.${key}`);

it("holds no reconnect to a remote meter's hours once the meter is said to be manual", async () => {
  const manual = build.holdUpdate('UPDATE2', false, {
    otherSegments: [['REF', 'ZZ', 'AMSM']],
    date: '2026-02-09',
  });
  const found = await survey([...worked('RC001', '2026-03-02T11:30'), remote, manual]);
  expect(timeOf(found, 'remoteReconnectHours')).toBeUndefined();
});

it.each([
  ['reconnectHours', 50.5, 51, worked('RC001', '2026-03-04T10:30')],
  ['remoteReconnectHours', 3.5, 4, [...worked('RC001', '2026-03-02T11:30'), remote]],
  ['sameDayCutoffHour', 17.5, 15, worked('RC001', '2026-03-03T09:00', { priority: '02', time: '15:30:00' })],
  ['responseBusinessDays', 6, 6, worked('DC001', '2026-03-10T09:00')],
  ['meterTestResponseBusinessDays', 11, 11, worked('MT001', '2026-03-17T09:00')],
  ['holdConfirmationBusinessDays', 3, 3, hold('SH001', 1, 'Y', { date: '2026-03-05' })],
  ['registrationAnswerBusinessDays', 5, 5, [moveIn, schedule({ date: '2026-03-09' })]],
  ['registrationReadBusinessDays', 7, 7, [moveIn, schedule(), initialRead('MOVE1', '2026-03-11')]],
  ['moveInAnswerBusinessHours', 10, 10, [moveIn, schedule({ date: '2026-03-03', time: '08:30:00' })]],
])('times %s, mends it, and then confirms it', async (key, longest, value, traffic) => {
  const before = await survey(traffic);
  expect(timeOf(before, key)).toMatchObject({ tdsp: 'Oncor', count: 1, late: 1, longest });
  const { setting } = before.finding(`deadlines.${key}`);
  expect(setting).toEqual({ deadlines: { [key]: value } });
  expect((await survey(traffic, setting)).finding(`deadlines.${key}`).verdict).toBe('confirmed');
});

it('times the deadlines that are rules too', async () => {
  const bill = (action, date) => build.bill(action.toUpperCase(), [], { action, date, cites: 'BILL1' });
  const report = await survey(
    build.toEdi([
      ...worked('DC001', '2026-03-09T09:00'),
      ...worked('RC001', '2026-03-02T08:30', { priority: '05' }, 'ORDER2'),
      bill('cancel', '2026-03-06'),
      bill('replace', '2026-03-09'),
    ]) + build.toEdi(build.acknowledgement(1), { at: '2026-03-03T10:00' }),
  );
  expect(timeOf(report, 'overdueBusinessDays')).toMatchObject({ median: 5, late: 1 });
  expect(timeOf(report, 'prepaidReconnectHours')).toMatchObject({ median: 0.5, late: 0, deadline: '1 hour' });
  expect(timeOf(report, 'replacementBusinessDays')).toMatchObject({ median: 1, late: 0 });
  expect(timeOf(report, 'cancelBusinessDays')).toMatchObject({ median: 0, late: 0 });
  expect(timeOf(report, 'acknowledgementHours')).toMatchObject({ median: 26, late: 1 });
});

it('gives no setting where no cutoff would do', async () => {
  const report = await survey(worked('RC001', '2026-03-04T07:00', { priority: '02' }));
  expect(report.finding('deadlines.sameDayCutoffHour')).toMatchObject({
    verdict: 'contradicted',
    setting: null,
  });
});

it('leaves out an order that was changed, and does not mix two with one reference', async () => {
  const changed = worked('RD002', '2026-03-20T09:00', {}, 'ORDER2');
  const report = await survey([
    build.request('RD002', 'ORDER1', { date: '2025-03-03' }),
    ...worked('RD002', '2026-03-03T09:00'),
    ...worked('RD002', '2026-03-04T09:00', centerPoint),
    ...changed,
    build.change('CHANGE1', changed[0], { requestedDate: '2026-03-20' }),
  ]);
  expect(report.times).toMatchObject([
    { tdsp: 'CenterPoint', count: 1, longest: 2 },
    { tdsp: 'Oncor', count: 1, longest: 1 },
  ]);
});

describe('many orders', () => {
  const pairs = Array.from({ length: 400 }, (_, index) =>
    worked('RC001', `2026-03-02T${index % 10 ? '09' : '18'}:00`, { esiId: premise(index) }, `ORDER${index}`),
  );
  const [requests, answers] = [0, 1].map((side) => pairs.map((pair) => pair[side]));

  it('gives the median and the 95th percentile, and counts a repeat once', async () => {
    const report = await survey([...answers, ...requests, ...answers]);
    expect(timeOf(report, 'reconnectHours')).toMatchObject({ count: 400, median: 1, percentile95: 10 });
    expect(report.sampledOneIn.orders).toBe(1);
  });

  it('matches the same sample of them in any order, once memory is full', async () => {
    const [first, second] = [
      await survey([...requests, ...answers], {}, 150),
      await survey(pairs.flat().reverse(), {}, 150),
    ];
    expect(first.sampledOneIn.orders).toBe(8);
    expect(timeOf(first, 'reconnectHours').count).toBeGreaterThan(30);
    expect(timeOf(second, 'reconnectHours')).toEqual(timeOf(first, 'reconnectHours'));
    expect(first.finding('layout.completion').tdsps[0].agree).toBe(400);
  });

  it('never holds more than its capacity', () => {
    const sample = new Sample(100);
    for (let key = 0; key < 10_000; key++) {
      sample.add(key, { id: 0, at: null });
      if (key % 97 === 0) expect([...sample.groups()].flat().length).toBeLessThanOrEqual(100);
    }
    expect(sample.oneIn).toBe(128);
  });
});

describe('what sets TDSPs apart', () => {
  const disconnectOn = (date, fields) =>
    worked('DC001', `${date}T09:00`, { date, ...fields }, `ON${date.slice(8)}`);
  const unlisted = { tdsp: { name: 'NEW WIRES', duns: '555666777' } };

  it('finds work on what we take for a holiday, and mends that year', async () => {
    const traffic = ['2026-07-01', '2026-07-03', '2026-09-02', '2026-09-08'].flatMap((date) =>
      disconnectOn(date),
    );
    const before = await survey(traffic);
    expect(before.finding('holidays').tdsps).toMatchObject([
      { agree: 1, instead: [{ found: 'work on 2026-07-03' }] },
    ]);
    expect(before.settings.tdsps['1039940674000'].holidays).toHaveLength(8);
    expect((await survey(traffic, before.settings)).finding('holidays').verdict).toBe('confirmed');
  });

  it('mends a prefix from what the TDSP sends, and not from a request', async () => {
    const traffic = disconnectOn('2026-03-03', { esiId: '10999990000000001' });
    expect(contradicted(await survey([traffic[0]]))).toEqual([]);
    const { settings } = await survey(traffic);
    expect(settings.tdsps['1039940674000'].esiIdPrefixes).toEqual(['1044372', '1017699', '1099999']);
    expect(contradicted(await survey(traffic, settings))).toEqual([]);
  });

  it('confirms a DUNS number once it is in the settings', async () => {
    const traffic = disconnectOn('2026-03-03', unlisted);
    expect((await survey(traffic)).finding('tdsps.duns').tdsps).toMatchObject([
      { tdsp: 'Unlisted TDSP', instead: [{ found: expect.stringContaining('at a premise of Oncor') }] },
    ]);
    expect((await survey(traffic, { tdsps: { 555666777: {} } })).finding('tdsps.duns').verdict).toBe(
      'confirmed',
    );
  });

  const early = build.rnp('ORDER1', 'DNP1', unlisted);
  const backdated = build.dnp('ORDER1', { requestedDate: '2026-02-27' });
  const noFlag = { date: '2026-03-06', fridayAuthorized: null };
  const unknownPurpose = build.toEdi(build.request('DC009', 'ORDER1'));
  it.each([
    [
      'tdsps.unlistedFridayFlag',
      disconnectOn('2026-03-06', unlisted),
      worked('DC001', '2026-03-06T09:00', unlisted),
    ],
    [
      'tdsps.unlistedEarlyReconnect',
      ...['08:10:00', '10:00:00'].map((time) => [early, build.reject(early, 'RWD', { time })]),
    ],
    ['readings.backdated', [backdated, build.reject(backdated)], [backdated, build.complete(backdated)]],
    [
      'readings.noFridayFlag',
      worked('DC001', '2026-03-09T09:00', noFlag),
      worked('DC001', '2026-03-06T09:00', noFlag),
    ],
    ['readings.purposeFamily', unknownPurpose, unknownPurpose.replace('*72*', '*79*')],
  ])('confirms and contradicts %s', async (id, agreeing, differing) => {
    expect((await survey(agreeing)).finding(id).verdict).toBe('confirmed');
    expect((await survey(differing)).finding(id).verdict).toBe('contradicted');
  });

  it.each([
    ['FORCE MAJEURE: ICE', 'confirmed'],
    ['ICE', 'notShown'],
  ])('takes FME with the text %s as %s', async (text, verdict) => {
    const rejection = build.reject('ORDER1', 'FME', { reasons: [{ code: 'FME', text }] });
    expect((await survey([rejection])).finding('reasons.FME').verdict).toBe(verdict);
  });
});
