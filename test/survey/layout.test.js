import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { defaultLayout } from '../../src/market/layout.js';
import * as build from '../../src/testing/builders.js';
import { centerPoint, contradicted, everyKind, hold, survey } from './support.js';

const usual = everyKind(defaultLayout);

/** Another value for each key that traffic can contradict, but for the lists of codes. */
const others = {
  serviceOrderNumber: 'WO',
  completion: '582',
  unexecutableReason: 'ZU',
  comments: 'DEP',
  notBefore: '007',
  callAhead: 'PHN',
  meterRead: '514',
  maintenanceAction: 'MU',
  switchHold: 'ZH',
  specialNeeds: 'ZN',
  noticeReactivate: 'RA',
  noticeCancel: 'CX',
  originalInvoice: 'IV',
  invoicedWork: '035',
  dueDateElement: 7,
  addedTax: 'Y',
  originalUsageElement: 10,
  registrationTypeElement: 9,
  registrationCitesElement: 10,
  registrationOutcomeElement: 9,
  registrationPermit: 'PR',
  registrationUnexecutable: 'UX',
  registrationAccepted: 'AC',
  registrationRejected: 'RJ',
  registrationReject: 'ZR',
  registrationStatus: 'ZS',
  senderMark: 'FR',
  moveInDate: '150',
  moveOutDate: '008',
  selfSelectedDate: '009',
  scheduledStart: '196',
  scheduledEnd: '197',
  iterationCounter: 'ITR',
  initialRead: 'IR',
  initialReadDate: '141',
  readOrder: 'ZT',
  finalUsageElement: 8,
  finalUsage: 'L',
};
const holdLists = ['held', 'notHeld', 'planHoldCodes', 'tamperingHoldCodes'];
const neverContradicted = ['remoteMeter', 'manualMeter', 'suspensionsThatCutPower'];

it('tries every key of the layout here', () => {
  expect([...Object.keys(others), ...holdLists, ...neverContradicted].sort()).toEqual(
    Object.keys(defaultLayout).sort(),
  );
});

it('confirms the layout from traffic that follows it', async () => {
  const layout = { ...defaultLayout, notHeld: ['N', 'RPS', 'RTS'], tamperingHoldCodes: ['RTS'] };
  const report = await survey(everyKind(layout), { layout });
  const unconfirmed = Object.keys(layout).filter(
    (key) => report.finding(`layout.${key}`).verdict !== 'confirmed',
  );
  expect(unconfirmed.sort()).toEqual(['manualMeter', 'suspensionsThatCutPower']);
  expect(contradicted(report)).toEqual([]);
  expect(report.unreadSegments.map(({ found }) => found)).toEqual(['650_02 MEA']);
});

it.each(Object.entries(others))('mends %s, and then confirms it', async (key, value) => {
  // An 814_20 is always written with its kind in BGN08.
  const messages = usual.filter(({ type }) => key !== 'registrationTypeElement' || type !== '814_20');
  const edi = build.toEdi(messages, { layout: { [key]: value } });
  const before = await survey(edi);
  const { verdict, setting } = before.finding(`layout.${key}`);
  expect({ verdict, setting }).toEqual({ verdict: 'contradicted', setting: { layout: { [key]: value } } });
  const mended = before.assumptions.filter(({ id, setting }) => setting && !id.endsWith('HoldCodes'));
  expect(mended.map(({ id }) => id)).toEqual([`layout.${key}`]);
  expect((await survey(edi, setting)).finding(`layout.${key}`).verdict).toBe('confirmed');
});

describe('the time of the work', () => {
  const done = (number, fields) => build.complete(build.dnp(`DNP${number}`, fields), '2026-03-03T09:19');
  const in582 = (messages) => build.toEdi(messages, { layout: { completion: '582' } });
  const finding = async (traffic) => (await survey(traffic)).finding('layout.completion');
  const undated = (...otherSegments) => build.complete(build.dnp('DNP1'), undefined, { otherSegments });

  it('counts by TDSP, and warns where one setting cannot fit both', async () => {
    const report = await survey(in582([done(1), done(2)]) + build.toEdi(done(3, centerPoint)));
    expect(report.finding('layout.completion')).toMatchObject({
      tdsps: [
        { tdsp: 'CenterPoint', verdict: 'confirmed', agree: 1, differ: 0 },
        { tdsp: 'Oncor', verdict: 'contradicted', differ: 2, instead: [{ found: 'DTM*582', count: 2 }] },
      ],
      setting: { layout: { completion: '582' } },
      note: expect.stringContaining('one layout for all'),
    });
    expect(report.settings).toEqual({});
  });

  it.each([
    [19, 'confirmed'],
    [18, 'contradicted'],
  ])('takes one slip beside %i sound sets as %s', async (sound, verdict) => {
    const edi = build.toEdi(Array.from({ length: sound }, (_, index) => done(index))) + in582(done(99));
    expect((await finding(edi)).tdsps).toMatchObject([{ verdict, agree: sound, differ: 1 }]);
  });

  it('prefers the DTM with a time, even to the assumed one', async () => {
    const response = undated(['DTM', '243', '20260303'], ['DTM', '582', '20260303', '0919']);
    expect((await finding([response])).setting).toEqual({ layout: { completion: '582' } });
  });

  it.each([
    ['nothing', [], 'No setting mends'],
    ['DTM*582 in another form', [['DTM', '582', '', '', '', 'DT', '202603030919']], 'No setting mends'],
    ['DTM*035', ['582', '035'].map((code) => ['DTM', code, '20260303']), 'equally well'],
  ])('gives no setting where it finds %s', async (found, segments, note) => {
    const { tdsps, ...rest } = await finding([undated(...segments)]);
    expect(tdsps[0].instead[0].found).toBe(found);
    expect(rest).toMatchObject({ setting: null, note: expect.stringContaining(note) });
  });
});

it('takes an unread date for an optional one only if that never comes, and then as a guess', async () => {
  const other = build.dnp('DNP1', { otherSegments: [['DTM', '007', '20260303']] });
  const alone = await survey([other]);
  expect(alone.finding('layout.notBefore').note).toContain('check it against your guide');
  expect(alone.settings).toEqual({});
  const both = await survey([other, build.dnp('DNP2', { notBefore: '2026-03-03' })]);
  expect(both.finding('layout.notBefore').tdsps).toMatchObject([{ verdict: 'confirmed', differ: 0 }]);
});

it('gives no setting that the settings would refuse', async () => {
  const edi = build.toEdi(build.bill('BILL1', []), { layout: { dueDateElement: 4 } });
  expect((await survey(edi)).finding('layout.dueDateElement')).toMatchObject({
    tdsps: [{ instead: [{ found: 'ITD04' }] }],
    setting: null,
  });
});

describe('the codes for a hold', () => {
  it('learns them from the requests that they follow', async () => {
    const traffic = [...hold('SH001', 1, 'APS'), ...hold('SH002', 2, 'RP1'), ...hold('SH003', 3, 'RT1')];
    const { settings } = await survey(traffic);
    expect(settings.layout).toEqual({
      held: ['Y', 'SHA', 'APS'],
      notHeld: ['N', 'SHR', 'RPS', 'RP1', 'RT1'],
      planHoldCodes: ['RPS', 'RP1'],
      tamperingHoldCodes: ['RT1'],
    });
    const after = await survey(traffic, settings);
    expect(holdLists.map((key) => after.finding(`layout.${key}`).verdict)).toEqual(
      Array(4).fill('confirmed'),
    );
  });

  it('does not give a hold a code that both share', async () => {
    expect(contradicted(await survey([...hold('SH002', 1, 'N'), ...hold('SH003', 2, 'N')]))).toEqual([]);
  });

  it('moves a listed code that keeps meaning the opposite', async () => {
    const removals = [1, 2, 3].map((number) => hold('SH002', number, 'SHA'));
    expect((await survey(removals[0])).settings).toEqual({});
    expect((await survey(removals.flat())).settings.layout).toEqual({
      held: ['Y'],
      notHeld: ['N', 'SHR', 'RPS', 'SHA'],
    });
  });

  it('learns from a 650_02 alone, and nothing from a request that was rejected', async () => {
    const [request, update] = hold('SH001', 1, 'APS');
    expect((await survey([build.complete(request), update])).settings.layout.held).toContain('APS');
    expect((await survey([request, build.reject(request), update])).finding('layout.held')).toMatchObject({
      verdict: 'contradicted',
      setting: null,
    });
  });
});

it.each([
  ['invoice.loop', 'IT107', 'SV*EL*C3*ACCOUNT', 'C3*ACCOUNT'],
  ['invoice.total', 'dollars', 'TDS*974', 'TDS*9.74'],
  ['invoice.tax', 'cents', 'TXI*ST*0.74', 'TXI*ST*74'],
])('contradicts %s with %s', async (id, found, from, to) => {
  const edi = build.toEdi(usual.find(({ type }) => type === '810_02'));
  expect((await survey(edi)).finding(id).verdict).toBe('confirmed');
  expect((await survey(edi.replace(from, to))).finding(id).tdsps).toMatchObject([{ instead: [{ found }] }]);
});

it('has a finding for each assumption in the manual', async () => {
  const idsByOpening = {
    'A Saturday holiday': ['holidays'],
    "No TDSP's own": ['tdsps.holidays'],
    'A tampering hold': ['deadlines.tamperingHoldRemoval'],
    "Lubbock's ESI IDs": ['tdsps.duns', 'tdsps.esiIdPrefixes'],
    'A TDSP that is not listed': ['tdsps.unlistedFridayFlag', 'tdsps.unlistedEarlyReconnect'],
    'FME and T022': ['reasons.FME', 'reasons.T022', 'reasons.T018'],
    'The three days': ['readings.overdueFromRequestedDate'],
    'A payment or a new customer counts': ['readings.recentPayment'],
    'The rule against': ['readings.prepaidWeekend'],
    'A hold that the TDSP': ['readings.unaskedHold'],
    'A payment at exactly': ['readings.paymentOnTheHour'],
    'An observed request': ['readings.backdated'],
    'An observed disconnect': ['readings.noFridayFlag'],
    'A same-day reconnect fee': ['readings.sameDayFee'],
    'A cancel or replacement': ['readings.invoiceChain'],
    'A purpose code': ['readings.purposeFamily'],
  };
  const [, section] = /## Assumptions\n([^]*)### Layout/.exec(readFileSync('docs/rules.md', 'utf8'));
  const listed = [...section.matchAll(/^[|-] (?!Assumption|---)(.*)/gm)].flatMap(([, row]) => {
    const [, ids = [row]] = Object.entries(idsByOpening).find(([opening]) => row.startsWith(opening)) ?? [];
    const deadlines = row.match(/deadlines\.\w+/g) ?? [];
    return deadlines.length > 0 ? deadlines : ids;
  });
  const layout = Object.keys(defaultLayout).map((key) => `layout.${key}`);
  const { assumptions } = await survey('');
  expect(assumptions.map(({ id }) => id).sort()).toEqual(
    [...listed, ...layout, 'invoice.loop', 'invoice.total', 'invoice.tax'].sort(),
  );
  expect(assumptions.filter(({ verdict, note }) => verdict !== 'notShown' || !note)).toEqual([]);
});
