import { describe, expect, it } from 'vitest';
import { disputesOf } from '../../src/index.js';
import { registrationMessage } from '../../src/testing/index.js';
import {
  bill,
  charge,
  complete,
  dnp,
  notice,
  reject,
  request,
  rnp,
  unexecutable,
  usage,
} from '../../src/testing/builders.js';
import { bookWith, esiId, fact, tdsps } from '../support/book.js';
import { cancelOf, findingsIn, replacementOf } from '../support/invoices.js';

const base = charge('BAS001', 500);
const monthly = { invoiceType: 'PR', usageReference: 'U1' };
const neighbour = { esiId: '10443720000000002' };
const S1 = { serviceOrderNumber: 'S1' };
const service = charge('SER024', 900, S1);
const found = async (items) =>
  (await findingsIn(await bookWith(...items))).map((finding) => finding.join(' ').trim());
const tell = (stories) =>
  it.each(stories)('%s', async (_, items, expected) => expect(await found(items)).toEqual(expected));

describe('a disconnect that was not worked', () => {
  const [D1, R1] = [dnp('D1'), rnp('R1', 'D1')];
  const billed = bill('I1', [base, service]);
  const ended = (...codes) =>
    unexecutable(D1, '', { ...S1, reasons: codes.map((code) => ({ code, text: null })) });
  const late = { ...R1, date: '2026-03-03' };
  const free = ['I1 chargeWithoutWork 900'];
  tell([
    [
      'is free if its reconnect came back unworked too',
      [D1, R1, unexecutable(R1), ended('T018'), billed],
      free,
    ],
    [
      'is free if one of two did',
      [D1, R1, reject(R1), rnp('R2', 'D1'), unexecutable('R2'), ended('T018'), billed],
      free,
    ],
    ['is billable if the reconnect was rejected', [D1, R1, reject(R1), ended('T018'), billed], []],
    [
      'is billable if the reconnect came a day later',
      [D1, late, unexecutable(late), ended('T018'), billed],
      [],
    ],
    [
      'is billable if the crew was turned away as well',
      [D1, R1, unexecutable(R1), ended('T018', 'T019'), billed],
      [],
    ],
    ['is billable with no reconnect', [D1, ended('V005'), billed], []],
    [
      'is billable if it was for a clearance',
      [
        request('DC002', 'D1'),
        request('RC002', 'R1', { cites: 'D1' }),
        unexecutable('D1', 'V005', S1),
        billed,
      ],
      [],
    ],
    [
      'is billable if a duplicate shares its number',
      [D1, complete(D1, undefined, S1), dnp('D2'), reject('D2', 'A13', S1), billed],
      [],
    ],
    [
      'is found beside an invoice with no service charge',
      [D1, reject(D1, 'A13', S1), bill('I0', [base]), billed],
      free,
    ],
  ]);
});

describe('two service charges', () => {
  const on = (workDate, cents = 900) => charge('SER024', cents, { workDate });
  const item = (code, description, cents = 900) => charge(code, cents, { ...S1, description });
  const both = (...lines) => [bill('I1', lines)];
  tell([
    [
      'with no number are the same work on the same day',
      both(on('2026-02-10'), on('2026-02-10')),
      ['I1 duplicateCharge 900'],
    ],
    ['but not on two days', both(on('2026-02-10'), on('2026-02-11')), []],
    ['or for two amounts', both(on('2026-02-10'), on('2026-02-10', 800)), []],
    ['or with no day', both(on(null), on(null)), []],
    ['for two orders are two', both(service, charge('SER024', 900, { serviceOrderNumber: 'S2' })), []],
    ['may itemize a job', both(item('SER024', 'WIRE'), item('SER024', 'POLE')), []],
    [
      'but not over two invoices',
      [bill('I1', [item('SER024', 'WIRE')]), bill('I2', [item('SER024', 'POLE')])],
      ['I2 duplicateCharge 900'],
    ],
    [
      'unless they are miscellaneous',
      [bill('I1', [item('SER001', 'WIRE')]), bill('I2', [item('SER001', 'POLE')])],
      [],
    ],
    ['are one if the second is for nothing', both(service, charge('SER024', 0, S1)), []],
    [
      'are one if credits add up to the second',
      both(service, service, item('SER024', null, -400), item('SER024', null, -500)),
      [],
    ],
    [
      'leave what a large credit does not cover',
      both(service, service, service, item('SER024', null, -1000)),
      ['I1 duplicateCharge 800'],
    ],
    [
      'are no duplicate if they are not for service',
      both(charge('BAS001', 500, S1), charge('BAS001', 500, S1)),
      [],
    ],
  ]);
});

describe('unmetered lines', () => {
  const period = { from: '2026-02-01', to: '2026-03-01' };
  const loop = (devices, kwh, more) => ({ period, deviceType: 'MV', devices, kwhEach: null, kwh, ...more });
  const lights = usage('U1', 300, { unmetered: [loop('2', '100'), loop('3', '200')] });
  const line = (unit, quantity, more) =>
    charge('DIS001', quantity * 100, {
      loop: 'RATE',
      rate: '1',
      unit,
      quantity: String(quantity),
      period,
      ...more,
    });
  const billing = (used, ...lines) => [used, bill('I1', lines, monthly)];
  tell([
    ['may bill each kind of device', billing(lights, line('EA', 2), line('EA', 3), line('KH', 200)), []],
    ['or all together', billing(lights, line('EA', 5), line('KH', 300)), []],
    ['are not compared in another unit', billing(lights, line('MO', 7)), []],
    ['or with no quantity', billing(lights, line('EA', 7, { quantity: null })), []],
    [
      'or where the usage gives no count',
      billing(usage('U1', 100, { unmetered: [loop(null, '100')] }), line('EA', 7)),
      [],
    ],
    [
      'must have the first day of their loop',
      billing(lights, line('EA', 2, { period: { ...period, from: '2026-02-02' } })),
      ['I1 prorationMismatch'],
    ],
    [
      'outside a RATE loop are one fault, however many charges',
      billing(
        lights,
        line('EA', 7, { loop: 'ACCOUNT', subline: 1 }),
        line('KH', 7, { loop: 'ACCOUNT', subline: 1 }),
      ),
      ['I1 wrongLoop'],
    ],
    ['need no summary', billing({ ...lights, summaries: [] }, line('EA', 2)), []],
    [
      'may add up to one of two summaries',
      billing(
        {
          ...lights,
          summaries: [
            { period, kwh: '300' },
            { period, kwh: '50' },
          ],
        },
        line('EA', 2),
      ),
      [],
    ],
  ]);
});

describe('usage', () => {
  const cancelled = (cites) => usage('U9', 9, { action: 'cancel', cites });
  const over = (reference, ...periods) =>
    usage(reference, 9, {
      summaries: periods.map(([from, to]) => ({
        period: { from: `2026-${from}`, to: `2026-${to}` },
        kwh: '9',
      })),
    });
  const billOf = (reference, usageReference, lines = [base]) =>
    bill(reference, lines, { ...monthly, usageReference });
  tell([
    ['must be named', [billOf('I1', null), billOf('I2', null)], ['I1 usageMissing', 'I2 usageMissing']],
    ['is not its cancel', [cancelled('U0'), billOf('I1', 'U9')], ['I1 usageMissing']],
    ['stands when other usage is cancelled', [usage('U1', 9), cancelled('U0'), billOf('I1', 'U1')], []],
    [
      'that is missing is still one period',
      [billOf('I1', 'U1'), billOf('I2', 'U1'), billOf('I3', 'U3')],
      ['I1 usageMissing', 'I2 duplicateInvoice 500', 'I2 usageMissing', 'I3 usageMissing'],
    ],
    [
      'in two parts is the period that they span',
      [
        over('U1', ['02-15', '03-01'], ['02-01', '02-15']),
        usage('U2', 9),
        billOf('I1', 'U1'),
        billOf('I2', 'U2'),
      ],
      ['I2 duplicateInvoice 500'],
    ],
    [
      'is not billed again by a line for nothing',
      [usage('U1', 9), billOf('I1', 'U1'), billOf('I2', 'U1', [charge('BAS001', 0)])],
      [],
    ],
  ]);

  it.each([
    ['for a later period', [usage('U1', 9)], true],
    [
      'that is unmetered',
      [
        usage('U1', 9, {
          summaries: [],
          unmetered: [
            {
              period: { from: '2026-02-01', to: '2026-03-01' },
              deviceType: 'MV',
              devices: '1',
              kwhEach: '9',
              kwh: '9',
            },
          ],
        }),
      ],
      true,
    ],
    ['that began before they left', [over('U1', ['02-01', '03-01'], ['01-05', '02-01'])], false],
    ['with no dates', [usage('U1', 9, { summaries: [{ period: null, kwh: '9' }] })], false],
    ['that was cancelled', [usage('U1', 9), cancelled('U1')], false],
  ])('%s shows a new customer: %3$s', async (_, reports, shows) => {
    const book = await bookWith(fact('movedOut', '2026-01-12'), notice('N1', 'terminate'), ...reports);
    expect(await book.kinds()).toEqual(shows ? ['moveOutDue'] : []);
  });
});

describe('a gap in an invoice', () =>
  tell([
    [
      'is no fault of arithmetic',
      [bill('I1', [charge('BAS001', 500, { rate: null }), charge('BAS001', 500, { quantity: null })])],
      [],
    ],
    [
      'is no wrong total or date',
      [bill('I1', [base], { totalCents: null, dueDate: null }), cancelOf(bill('I1', [base]))],
      [],
    ],
    [
      'is no wrong date in its cancel',
      [bill('I1', [base]), cancelOf(bill('I1', [base]), { dueDate: null })],
      [],
    ],
    [
      'still leaves a total to compare',
      [bill('I1', [base]), cancelOf(bill('I1', [base]), { lines: [], totalCents: 400 })],
      ['I1 cancelMismatch 100'],
    ],
  ]));

it.each([
  [
    [bill('I1', [charge('BAS001', 600, { rate: '5' })])],
    'BAS001 (line 1) bills $6.00, but 5 × 1 is $5.00. Ask for a corrected invoice.',
  ],
  [
    [bill('I1', [charge('BAS001', 0, { rate: '.3' })])],
    'BAS001 (line 1) bills $0.00, but .3 × 1 is $0.30. Ask for a corrected invoice.',
  ],
  [[bill('I1', [charge('LPC001', 500)])], 'LPC001 (line 1, $5.00) is in the ACCOUNT loop'],
  [[bill('I1', [base], { invoiceType: 'PR' })], 'BIG05 names no usage'],
  [[bill('I1', [service, service])], 'also charged as SER024 on this invoice'],
  [[bill('I1', [service]), bill('I2', [service])], 'also charged as SER024 on invoice I1'],
  [
    [bill('I1', [base]), cancelOf(bill('I1', [charge('DIS001', 500)]))],
    'other amounts than this invoice for BAS001, DIS001',
  ],
  [
    [bill('I1', [base]), cancelOf(bill('I1', [charge('BAS001', 400)]))],
    'is for $4.00, but this invoice is for $5.00',
  ],
])('a finding says what is wrong, and where (%#)', async (items, words) => {
  const invoices = await (await bookWith(...items)).invoices();
  expect(invoices.flatMap(({ findings }) => findings)[0].message).toContain(words);
});

it.each([
  ['2026-04-06', '2026-04-06', 'Dispute it before it is due on 2026-04-06.'],
  [null, '2026-04-06', 'Dispute it now.'],
])('one that is due %s says on %s: %s', async (dueDate, today, message) => {
  const book = await bookWith(bill('I1', [base], { totalCents: 600, dueDate }));
  expect(await book.at(today).invoices()).toMatchObject([{ nextStep: { action: 'dispute', message } }]);
});

it('lists invoices by premise, by number and by whether they have findings', async () => {
  const I1 = bill('I1', [base], { date: '2026-03-01', cites: 'I2' });
  const book = await bookWith(
    bill('I3', [base], { totalCents: 600 }),
    bill('I2', [base], neighbour),
    I1,
    replacementOf(I1, { ...neighbour, date: '2026-03-02' }),
  );
  const listed = async (filter) =>
    (await book.invoices(filter)).map(({ number, status, replaces }) =>
      [number, status, replaces].join(' ').trim(),
    );
  expect(await listed()).toEqual(['I1 replaced', 'I2 open', 'I3 open', 'NI1 open I1']);
  expect(await listed({ esiId })).toEqual(['I1 replaced', 'I3 open']);
  expect(await listed({ number: 'I2' })).toEqual(['I2 open']);
  expect(await listed({ number: 'I2', esiId })).toEqual([]);
  expect(await listed({ hasFindings: true })).toEqual(['I3 open']);
  expect(await listed({ esiId, hasFindings: false })).toEqual(['I1 replaced']);
});

it.each([
  ["another TDSP's invoice", cancelOf(bill('I1', [base]), { tdsp: tdsps.TNMP.tdsp }), []],
  ['a cancel', cancelOf(cancelOf(bill('I0', [base]))), [cancelOf(bill('I0', [base])), bill('I0', [base])]],
])('takes no cancel for %s', async (_, cancel, others) => {
  const book = await bookWith(bill('I1', [base]), ...others, cancel);
  expect([await book.kinds(), await book.invoices({ number: 'I1' })]).toMatchObject([
    ['unmatched'],
    [{ status: 'open' }],
  ]);
});

it('takes the findings of an invoice that an earlier release saved as disputed while it is open', () => {
  const findings = [{ kind: 'dueDate' }];
  expect([disputesOf({ status: 'open', findings }), disputesOf({ status: 'cancelled', findings })]).toEqual([
    findings,
    [],
  ]);
});

it("takes a dispute, and no 824, while its premise's move-in has no response", async () => {
  const wrong = bill('I1', [charge('BAS001', 100)], { totalCents: 200 });
  const book = await bookWith(wrong, registrationMessage('814_16', 'M1'));
  expect(await book.invoices()).toMatchObject([{ nextStep: { action: 'dispute' } }]);
  await book.take(registrationMessage('814_05', 'A1', { cites: 'M1' }));
  expect(await book.invoices()).toMatchObject([{ nextStep: { action: 'reject' } }]);
});
