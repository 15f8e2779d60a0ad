import { describe, expect, it } from 'vitest';
import { disputesOf } from '../../src/index.js';
import { addDays } from '../../src/market/dates.js';
import { bill, charge, usage } from '../../src/testing/builders.js';
import { testBook, tdsps } from '../support/book.js';
import { cancelOf, findingsIn, replacementOf } from '../support/invoices.js';
import { seeded } from '../support/random.js';

const base = charge('BAS001', 500);
const service = charge('SER024', 900, { serviceOrderNumber: 'S1' });
const monthly = (number, lines = [base], fields = {}) =>
  bill(number, lines, { invoiceType: 'PR', usageReference: 'U1', ...fields });
const nextDay = { date: '2026-03-03', dueDate: '2026-04-07' };
const report = (reference, from, to) =>
  usage(reference, 5, { summaries: [{ period: { from, to }, kwh: '5' }] });
const later = (...story) => testBook({ now: '2026-06-01' }).take(...story);
const [february, first] = [usage('U1', 5), monthly('I1')];
const second = (lines, fields) => monthly('I0', lines, { ...nextDay, ...fields });

it.each([
  ['one usage report billed twice', [second()], [['I0', 'duplicateInvoice', 500]]],
  [
    'two reports of one period',
    [usage('U2', 6), second([base], { usageReference: 'U2', invoiceType: 'FB' })],
    [['I0', 'duplicateInvoice', 500]],
  ],
  [
    'a period billed three times',
    [monthly('I2'), second()],
    [
      ['I2', 'duplicateInvoice', 500],
      ['I0', 'duplicateInvoice', 500],
    ],
  ],
  [
    'a second replacement while the first stands',
    [cancelOf(first), replacementOf(first), replacementOf(first, { reference: 'N2', ...nextDay })],
    [['N2', 'duplicateInvoice', 500]],
  ],
  [
    'the next period, which begins on the day that this one ends',
    [report('U2', '2026-03-01', '2026-04-01'), second([base], { usageReference: 'U2' })],
    [],
  ],
  ['another premise', [{ ...february, ...tdsps.TNMP }, second([base], tdsps.TNMP)], []],
  ['service charges alone', [second([service])], []],
  ['a late charge and a credit', [second([charge('LPC001', 9, { loop: 'B2B' }), charge('RRR006', -5)])], []],
  ['tampering', [second([base], { invoiceType: 'A5', usageReference: null })], []],
  ['a duplicate that was cancelled', [second(), cancelOf(second())], []],
  ['a replacement with no cancel', [replacementOf(first)], [['I1', 'cancelMissing', 500]]],
  [
    'a cancel for less',
    [cancelOf(monthly('I1', [charge('BAS001', 400)])), replacementOf(first)],
    [['I1', 'cancelMismatch', 100]],
  ],
  [
    'a cancel with the other sign',
    [cancelOf(monthly('I1', [charge('BAS001', -500)])), replacementOf(first)],
    [['I1', 'cancelMismatch', 1000]],
  ],
  [
    'a cancel with the right total and other lines',
    [cancelOf(monthly('I1', [charge('BAS003', 500)])), replacementOf(first)],
    [['I1', 'cancelMismatch', null]],
  ],
  [
    "a cancel with the replacement's amounts",
    [cancelOf(monthly('I1', [base, base])), replacementOf(monthly('I1', [base, base]))],
    [['I1', 'cancelMismatch', -500]],
  ],
  ['a cancel with only a total', [cancelOf(first, { lines: [] }), replacementOf(first)], []],
  [
    'a wrong cancel, and then a right one',
    [cancelOf(first, { totalCents: 1 }), cancelOf(first, { reference: 'C2' }), replacementOf(first, nextDay)],
    [],
  ],
  [
    'one cancel sent under two numbers',
    [cancelOf(first), cancelOf(first, { reference: 'C2' }), replacementOf(first)],
    [],
  ],
])("judges, beside the month's invoice, %s", async (_, more, findings) => {
  const story = [february, first, ...more];
  expect(await findingsIn(await later(...story))).toEqual(findings);
  expect(await findingsIn(await later(...story.toReversed(), ...story))).toEqual(findings);
});

it('finds a duplicate before its usage has come', async () => {
  expect(await findingsIn(await later(first, second()))).toContainEqual(['I0', 'duplicateInvoice', 500]);
});

it('waits five business days for a cancel, and disputes its absence', async () => {
  const book = await later(february, first, replacementOf(first, nextDay));
  expect(await findingsIn(book.at('2026-03-10T23:59'))).toEqual([]);
  const [original] = await book.at('2026-03-11').invoices();
  expect(disputesOf(original)).toMatchObject([{ kind: 'cancelMissing' }]);
  expect(original).toMatchObject({ status: 'replaced', atStakeCents: 500, nextStep: { action: 'dispute' } });
  expect(await findingsIn(await book.take(cancelOf(first)))).toEqual([]);
});

it('ends on replacements that cite each other', async () => {
  const book = await later(
    replacementOf(bill('A', [base]), { reference: 'B' }),
    replacementOf(bill('B', [base]), { reference: 'A' }),
  );
  expect((await book.invoices()).map(({ status }) => status)).toEqual(['replaced', 'replaced']);
});

describe('a chain of rebills', () => {
  /** Its numbers are in no order, several rounds may share a date, and each message cites the first or the last. */
  function chainOf(rounds, random) {
    const number = () => random.text('ABCDEFGH', 12);
    const versions = [monthly(number())];
    const cancels = [];
    for (let round = 1; round <= rounds; round++) {
      const last = versions.at(-1);
      const date = addDays(last.date, random.pick([0, 0, 3]));
      const citing = () => ({ reference: number(), date, cites: random.pick([versions[0], last]).reference });
      const lines = [charge('BAS001', 500 + random.pick([0, round]))];
      cancels.push(cancelOf(last, citing()));
      versions.push(replacementOf(monthly('', lines), { ...citing(), dueDate: addDays(date, 40) }));
    }
    return { versions, cancels };
  }
  const lengths = [1, 2, 3, 4, 5, 8, 30];

  it.each(lengths)('raises nothing in %i rounds, in any order and with repeats', async (rounds) => {
    for (let seed = 0; seed < 15; seed++) {
      const random = seeded(100 * rounds + seed);
      const { versions, cancels } = chainOf(rounds, random);
      const story = [february, ...versions, ...cancels];
      const book = await later(...random.shuffled([...story, random.pick(story)]));
      const invoices = await book.invoices();

      expect(await findingsIn(book), `seed ${seed}`).toEqual([]);
      expect(invoices.filter(({ status }) => status !== 'replaced')).toMatchObject([
        { status: 'open', totalCents: versions.at(-1).totalCents },
      ]);
    }
  });

  it.each(lengths)('misses one replacement if the last of %i is cancelled too', async (rounds) => {
    const random = seeded(rounds);
    const { versions, cancels } = chainOf(rounds, random);
    const book = await later(
      ...random.shuffled([february, ...versions, ...cancels, cancelOf(versions.at(-1))]),
    );
    expect((await findingsIn(book)).map(([, kind]) => kind)).toEqual(['replacementMissing']);
  });
});

describe('no amount is counted twice', () => {
  it('on a duplicate that repeats service charges and has faults of its own', async () => {
    const book = await later(
      february,
      monthly('I1', [base, service]),
      second([{ ...base, amountCents: 700 }, service]),
    );
    expect(await findingsIn(book)).toEqual([
      ['I0', 'duplicateInvoice', 1600],
      ['I0', 'lineArithmetic', null],
    ]);
  });

  it('on a doubled charge that is also miscalculated', async () => {
    const book = await later(bill('I1', [service, { ...service, amountCents: 1000 }]));
    expect(await findingsIn(book)).toEqual([
      ['I1', 'lineArithmetic', null],
      ['I1', 'duplicateCharge', 1000],
    ]);
  });

  it('on a wrong line under a right total', async () => {
    const book = await later(bill('I1', [{ ...base, amountCents: 700 }], { totalCents: 500 }));
    expect(await book.invoices()).toMatchObject([{ findings: [{}, {}], atStakeCents: 0 }]);
  });
});

describe('what to do', () => {
  const wrong = bill('I1', [base], { totalCents: 600 });

  it.each([
    ['2026-03-09T23:59', 'reject', '2026-03-09', '824'],
    ['2026-03-10', 'dispute', '2026-04-06', 'before it is due'],
    ['2026-04-07', 'dispute', '2026-04-06', 'late charges'],
  ])('on %s is to %s', async (now, action, by, words) => {
    const book = (await later(wrong, bill('I2', [base]))).at(now);
    expect(await book.invoices()).toMatchObject([
      { rejectBy: '2026-03-09', nextStep: { action, by, message: expect.stringContaining(words) } },
      { rejectBy: '2026-03-09', nextStep: null },
    ]);
    expect(await book.invoices({ rejectable: true })).toHaveLength(action === 'reject' ? 1 : 0);
  });

  it("counts the market's holidays, and not the TDSP's", async () => {
    const book = testBook({ tdsps: { [wrong.tdsp.duns]: { holidays: ['2026-05-21', '2026-05-22'] } } });
    await book.take({ ...wrong, date: '2026-05-20' });
    expect(await book.invoices()).toMatchObject([{ rejectBy: '2026-05-28' }]);
  });

  it('does not depend on the words of a message', async () => {
    const early = { ...wrong, dueDate: '2026-04-01' };
    const [invoice] = await (await later(early, cancelOf(early, { dueDate: '2026-04-20' }))).invoices();
    const findings = invoice.findings.map((finding) => ({ ...finding, message: 'Cancel' }));
    expect(disputesOf({ ...invoice, findings })).toEqual([findings[2]]);
  });
});
