import { describe, expect, it } from 'vitest';
import { parseTransactions } from '../../src/edi/index.js';
import { disputesOf } from '../../src/index.js';
import {
  bill,
  charge,
  complete,
  dnp,
  reject,
  rnp,
  toEdi,
  unexecutable,
  usage,
} from '../../src/testing/builders.js';
import { bookWith, codesOf, tdsps, testBook } from '../support/book.js';
import { cancelOf, replacementOf } from '../support/invoices.js';

const findingsIn = async (book) =>
  (await book.invoices())
    .flatMap(({ findings }) => findings)
    .map(({ kind, amountCents }) => [kind, amountCents]);

const base = charge('BAS001', 500);
const one = (line, fields) => [bill('I1', [line], fields)];
const monthly = { invoiceType: 'PR', usageReference: 'U1' };
const original = bill('I1', [base]);

const [month, part] = [
  { from: '2026-02-01', to: '2026-03-01' },
  { from: '2026-02-01', to: '2026-02-10' },
];
const lights = usage('U1', 1330, {
  unmetered: [
    { period: month, deviceType: 'MV', devices: '20', kwhEach: '60', kwh: '1200' },
    { period: part, deviceType: 'MV', devices: '10', kwhEach: '13', kwh: '130' },
  ],
});
const lamps = (quantity, period) =>
  charge('DIS001', quantity * 250, { loop: 'RATE', rate: '2.50', quantity: String(quantity), period });
const energy = (quantity, period) =>
  charge('MSC022', quantity, { loop: 'RATE', rate: '.01', unit: 'KH', quantity: String(quantity), period });

const numbered = { serviceOrderNumber: 'S1' };
const service = charge('SER024', 900, numbered);
const credit = (cents) => charge('SER024', -cents, numbered);
const averted = (at) => {
  const [disconnect, reconnect] = [dnp('D1', at), rnp('R1', 'D1', at)];
  return [
    disconnect,
    reconnect,
    unexecutable(reconnect),
    unexecutable(disconnect, 'V005', numbered),
    bill('I1', [service], at),
  ];
};

describe('a sound invoice raises nothing', () => {
  it.each([
    ['a credit', one(charge('CRE001', -500, { rate: '5', quantity: '-1' }))],
    ['rounding down', one(charge('MSC024', 52, { rate: '.0005', quantity: '1050' }))],
    ['a cent off, exactly', one(charge('BAS001', 31, { rate: '.1', quantity: '3' }))],
    [
      'an amount past what a float can hold',
      one(charge('BAS001', 900719925474099, { rate: '0.01', quantity: '900719925474099' })),
    ],
    [
      'a late-payment invoice',
      one(charge('LPC001', 500, { loop: 'B2B', rate: '100.00', quantity: '.05' }), { invoiceType: 'BD' }),
    ],
    ['a line that is only shown', [bill('I1', [base, { ...base, charged: false }])]],
    [
      'taxes',
      one(base, {
        totalCents: 541,
        taxes: [
          { kind: 'ST', amountCents: 41, added: true },
          { kind: 'FR', amountCents: 7, added: false },
        ],
      }),
    ],
    ['a charge for a move-in', one(charge('SER019', 900, numbered))],
    [
      'metered usage that differs from the billed quantity',
      [usage('U1', 1000), ...one(energy(900, null), monthly)],
    ],
    [
      'prorated lights',
      [
        lights,
        bill('I1', [lamps(20, month), energy(1200, month), lamps(10, part), energy(130, part)], monthly),
      ],
    ],
    ['work that was done', [dnp('D1'), complete('D1', undefined, numbered), ...one(service)]],
    ['a crew that was turned away', [dnp('D1'), unexecutable('D1', 'T018', numbered), ...one(service)]],
    ['a stopped disconnect at a TDSP that charges for it', averted(tdsps.TNMP)],
    ['the same work on a replacement', [...one(service), replacementOf(bill('I1', [service]))]],
    [
      'a wrong charge that a later invoice credits',
      [dnp('D1'), reject('D1', 'A13', numbered), ...one(service), bill('I2', [credit(900)])],
    ],
    [
      'two materials for one job',
      [
        bill(
          'I1',
          ['POLE', 'WIRE'].map((description) => charge('SER056', 900, { ...numbered, description })),
        ),
      ],
    ],
    [
      'a crew that found tampering on the day of a reconnect',
      [dnp('D1'), rnp('R1', 'D1'), unexecutable('R1'), unexecutable('D1', 'T019', numbered), ...one(service)],
    ],
    ['a due date on day 35', one(base, { dueDate: '2026-04-06' })],
  ])('%s', async (_, story) => {
    const book = await bookWith(...story);
    expect((await book.invoices()).length).toBeGreaterThan(0);
    expect(await findingsIn(book)).toEqual([]);
  });
});

it.each([
  ['lineArithmetic', -10, one(charge('MSC024', 3, { rate: '.0005', quantity: '260' }))],
  ['lineArithmetic', 2, one(charge('BAS001', 32, { rate: '.1', quantity: '3' }))],
  ['totalMismatch', 100, one(base, { totalCents: 600 })],
  ['totalMismatch', 500, [bill('I1', [base, { ...base, charged: false }], { totalCents: 1000 })]],
  ['dueDate', null, one(base, { dueDate: '2026-04-05' })],
  // Day 35 is a Saturday, so the earliest is the Monday.
  ['dueDate', null, one(base, { date: '2026-03-07', dueDate: '2026-04-11' })],
  ['dueDate', null, [original, cancelOf(original, { dueDate: '2026-04-20' })]],
  ['usageMissing', null, one(base, monthly)],
  ['usageMissing', null, [bill('U1', [base]), ...one(base, { ...monthly, invoiceType: 'FB' })]],
  ['usageMissing', null, [usage('U1', 5), cancelOf(usage('U1', 5)), ...one(base, monthly)]],
  ['prorationMismatch', null, [lights, ...one(lamps(10, { ...part, to: '2026-02-11' }), monthly)]],
  ['prorationMismatch', 500, [lights, ...one(lamps(12, part), monthly)]],
  ['prorationMismatch', 70, [lights, ...one(energy(200, part), monthly)]],
  [
    'prorationMismatch',
    null,
    [{ ...lights, summaries: [{ period: month, kwh: '1400' }] }, ...one(lamps(10, part), monthly)],
  ],
  ...['SER001', 'CRE030', 'CRE031'].map((code) => ['descriptionMissing', null, one(charge(code, 100))]),
  ['wrongLoop', null, one(charge('LPC001', 500))],
  ['wrongLoop', null, one({ ...base, period: part })],
  ['chargeWithoutWork', 900, [dnp('D1'), reject('D1', 'A13', numbered), ...one(service)]],
  ['chargeWithoutWork', 900, averted(tdsps.Oncor)],
  ['chargeWithoutWork', 900, averted(tdsps.CenterPoint)],
  ['duplicateCharge', 900, [...one(service), bill('I2', [service])]],
  ['duplicateCharge', 900, [bill('I1', [service, service])]],
  ['duplicateCharge', 899, [...one(service), bill('I2', [service, credit(1)])]],
  ['chargeWithoutWork', 500, [dnp('D1'), reject('D1', 'A13', numbered), bill('I1', [service, credit(400)])]],
])('finds %s, with %s cents at stake (%#)', async (kind, amountCents, story) => {
  expect(await findingsIn(await bookWith(...story))).toEqual([[kind, amountCents]]);
  expect(await findingsIn(await bookWith(...story.toReversed(), ...story))).toEqual([[kind, amountCents]]);
});

it('clears a finding when the missing piece arrives', async () => {
  const book = await bookWith(...one(base, monthly));
  expect(await findingsIn(await book.take(usage('U1', 5)))).toEqual([]);
});

it('lists no cancel, and keeps a missing replacement off the dispute list', async () => {
  const book = await bookWith(original, cancelOf(original));
  expect(await book.at('2026-03-03T23:59').invoices()).toMatchObject([
    { number: 'I1', status: 'cancelled', findings: [] },
  ]);
  const [invoice] = await book.at('2026-03-04').invoices();
  expect([invoice.findings, disputesOf(invoice)]).toMatchObject([[{ kind: 'replacementMissing' }], []]);
  await book.take(replacementOf(original));
  expect(await book.invoices()).toMatchObject([
    { status: 'replaced', findings: [] },
    { number: 'NI1', status: 'open', replaces: 'I1' },
  ]);
});

it('parks a cancel until its original comes, but not a replacement', async () => {
  const book = testBook();
  expect(await book.ingest(toEdi([cancelOf(original), replacementOf(original)]))).toMatchObject({
    applied: 1,
    parked: 1,
  });
  expect(await (await book.take(original)).kinds()).toEqual([]);
});

it("lists an order's charges", async () => {
  const book = await bookWith(dnp('D1'), complete('D1', undefined, numbered), bill('I1', [base, service]));
  expect((await book.order('D1')).charges).toMatchObject([
    { invoice: 'I1', code: 'SER024', amountCents: 900 },
  ]);
});

describe('a SAC as TDSPs write it', () => {
  const withSac = (sac) => toEdi(original).replace(/SAC[^~]*/, sac);

  it.each([
    ['SAC*C**EU*MSC041*300***.003*KH*1000', { code: 'MSC041', amountCents: 300 }, []],
    [
      'SAC*C**EU*DIS001*1530***.17*RA*90.00*85.00****DELIVERY',
      { demand: '85.00', unit: 'RA', description: 'DELIVERY' },
      [],
    ],
    ['SAC*C**EU*INT003*-250***50.00*EA*-.05', { amountCents: -250 }, []],
    ['SAC*C**EU*DIS001*17.5***3.50*EA*5', { amountCents: 1750 }, ['amountInDollars']],
    ['SAC*C**EU*NEW999*500***5*ZZ*1', { code: 'NEW999', unit: 'ZZ' }, ['unknownCode', 'unknownCode']],
    ['SAC*C**EU*DIS001*500***5*EA*1****DELIVERY', { description: null }, ['ruleViolation']],
  ])('%s', (sac, line, codes) => {
    const [item] = parseTransactions(withSac(sac));
    expect([item.message.lines, codesOf(item)]).toMatchObject([[line], codes]);
  });

  it('says when dollars stand where cents belong', async () => {
    const book = testBook();
    await book.ingest(withSac('SAC*C**EU*DIS001*152***7.60*EA*20'));
    expect((await book.invoices())[0].findings[0]).toMatchObject({
      kind: 'lineArithmetic',
      amountCents: -15048,
      message: expect.stringContaining('dollars'),
    });
  });
});

it('disputes a cancel that moved the due date, and nothing else on the cancelled invoice', async () => {
  const early = { ...original, dueDate: '2026-04-01', totalCents: 600 };
  const [invoice] = await (await bookWith(early, cancelOf(early, { dueDate: '2026-04-20' }))).invoices();
  expect(invoice.findings.map(({ kind }) => kind)).toEqual(['totalMismatch', 'dueDate', 'dueDate']);
  expect(disputesOf(invoice)).toEqual([invoice.findings[2]]);
});
