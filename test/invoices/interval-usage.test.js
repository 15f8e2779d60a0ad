import { expect, it } from 'vitest';
import { parseTransactions } from '../../src/edi/index.js';
import { defaultLayout } from '../../src/market/layout.js';
import { decodeSet } from '../../src/edi/decode.js';
import { readAllSets } from '../../src/edi/x12/set-reader.js';
import { admit } from '../../src/rules/admission.js';
import { entryOfTransaction } from '../../src/rules/journal/entry.js';
import { bill, charge, toEdi, usage } from '../../src/testing/builders.js';
import { testBook } from '../support/book.js';
import { findingsIn } from '../support/invoices.js';

const loop = (kind, kwh) => [
  ['PTD', kind],
  ['DTM', '150', '20260201'],
  ['DTM', '151', '20260301'],
  ['QTY', 'QD', kwh],
];
const intervals = [['PTD', 'PM'], ...Array(500).fill(['QTY', 'QD', '1.5'])];
const reportWith = (otherSegments, reference = 'U1') => usage(reference, 0, { summaries: [], otherSegments });

it.each([
  ['before the intervals', [...loop('IA', '750'), ...intervals]],
  ['after them', [...intervals, ...loop('IA', '750')]],
  ['beside a monthly summary', [...loop('IA', '750'), ...loop('SU', '750')]],
])('reads an interval summary %s', (_, segments) => {
  const [{ message, problems }] = parseTransactions(toEdi(reportWith(segments)));
  expect([message.summaries, problems]).toEqual([
    [{ period: { from: '2026-02-01', to: '2026-03-01' }, kwh: '750' }],
    [],
  ]);
});

it("finds an interval account's period billed twice", async () => {
  const billed = (reference) => [
    reportWith([...intervals, ...loop('IA', '750')], reference),
    bill(`I${reference}`, [charge('BAS001', 500)], { invoiceType: 'PR', usageReference: reference }),
  ];
  expect(await findingsIn(await testBook().take(...billed('U1'), ...billed('U2')))).toEqual([
    ['IU2', 'duplicateInvoice', 500],
  ]);
});

it('knows a report again that was stored without its interval summary', () => {
  const ediOf = (kwh) => toEdi(reportWith([...intervals, ...loop('IA', kwh)]));
  let unread = 0;
  const asInFormatOne = ([tag]) =>
    tag === 'SE' || (unread === 0 && tag !== 'PTD') || ++unread <= 200 ? 'text' : 'fingerprint';
  const set = readAllSets(ediOf('750'), null, () => asInFormatOne).find((item) => item.code === '867');
  const stored = entryOfTransaction(decodeSet(set, defaultLayout));
  const outcomeOf = (edi) =>
    admit({ under: () => [stored] }, entryOfTransaction(parseTransactions(edi)[0])).outcome;

  expect(stored.content.summaries).toEqual([]);
  expect([outcomeOf(ediOf('750')), outcomeOf(ediOf('751'))]).toEqual(['duplicate', 'refused']);
});

it('takes a tampering invoice with no usage and no warning', async () => {
  const book = testBook();
  const { problems } = await book.ingest(toEdi(bill('I1', [charge('SER072', 900)], { invoiceType: 'A5' })));
  expect([problems, await findingsIn(book)]).toEqual([[], []]);
});
