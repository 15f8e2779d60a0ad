import { describe, expect, it } from 'vitest';
import { codesOf, esiId, retailer } from '../support/book.js';
import { folderWith, txset, txsetJson } from '../support/command.js';
import { read } from './read-list.js';

const fields = {
  purpose: 'DC001',
  esiId,
  requestedDate: '2026-03-04',
  customerName: 'Peña, Sample',
  specialNeeds: false,
  priority: 'sameDay',
};
const header = 'purpose,esiId,requestedDate,customerName,specialNeeds,priority';
const row = `DC001,${esiId},2026-03-04,"Peña, Sample",false,sameDay`;
const csv = `${header}\n${row}\n`;
const separated = (separator) => csv.replace(/,(?! )/g, separator);

it.each(
  Object.entries({
    plain: csv,
    CRLF: csv.replaceAll('\n', '\r\n'),
    CR: csv.replaceAll('\n', '\r'),
    semicolons: `sep=;\n${separated(';')}`,
    tabs: separated('\t'),
    bars: separated('|'),
    'spaces after commas': separated(', '),
    'a byte-order mark': `\uFEFF${csv}`,
    'UTF-16': Buffer.from(`\uFEFF${separated('\t')}`, 'utf16le'),
    'Windows-1252': Buffer.from(csv, 'latin1'),
    'headings as people write them': `Purpose Code, ESI ID ,REQUESTED_DATE,Customer-Name,Special Needs?,Priority\n${row}`,
    'a title and empty rows': `Disconnects, week 10\n,,,,,\n\n${header}\n\n,,,,,\n${row}\n \n\x1a`,
    'two exports joined': `${header}\n${csv}`,
    'an ESI ID kept as text by a formula': csv.replace(esiId, `"=""${esiId}"""`),
    'an ESI ID kept as text by an apostrophe': csv.replace(esiId, `'${esiId}`),
    'words for values': csv.replace('false,sameDay', 'No,Same Day'),
    ...Object.fromEntries(
      [
        '3/4/2026',
        '03/04/26',
        '3-4-2026',
        '20260304',
        '3/4/2026 12:00:00 AM',
        '4-Mar-26',
        '"March 4, 2026"',
      ].map((date) => [date, csv.replace('2026-03-04', date)]),
    ),
    'JSON Lines': `\uFEFF\r\n${JSON.stringify(fields)}\r\n\r\n`,
    'a JSON array': JSON.stringify([fields], null, 2),
    'one JSON object over several lines': JSON.stringify(fields, null, 2),
  }),
)('reads %s', async (_, content) => {
  expect(await read(content)).toEqual({
    rows: [{ row: expect.any(Number), fields, problems: [] }],
    problems: [],
  });
});

describe('one bad row stops no other', () => {
  it.each([
    ['a quote left open', `${csv}DC001,${esiId},2026-03-04,"Open,false,sameDay\n${row}`, 'badRow'],
    ['a separator in a value', `${csv}${row.replaceAll('"', '')}\n${row}`, 'badRow'],
    ['a row over the limit', `${csv}${'x'.repeat(3_000_000)}\n${row}`, 'limitExceeded'],
    ['broken JSON', `\n${JSON.stringify(fields)}\n{"purpose": DC001}\n${JSON.stringify(fields)}`, 'badRow'],
  ])('%s', async (_, content, code) => {
    expect((await read(content, 50_000)).rows).toMatchObject([
      { row: 2, fields },
      { row: 3, fields: null, problems: [{ code }] },
      { row: 4, fields },
    ]);
  });
});

it('numbers rows as a spreadsheet does when a cell has several lines', async () => {
  const { rows } = await read(`${header}\n${row.replace(', ', ',\n')}\n${row}`);
  expect(rows).toMatchObject([{ row: 2, fields: { customerName: 'Peña,\nSample' } }, { row: 3 }]);
});

it.each([
  [`${header},Balance\n${row},12.50`, ['unknownColumn'], fields],
  [csv.replace('specialNeeds', 'Special Need'), ['misspeltColumn'], null],
  [`${header},ESI ID\n${row},1`, ['repeatedColumn'], null],
])('says what it makes of a doubtful header (%#)', async (content, codes, expected) => {
  const file = await read(content);
  expect([codesOf(file), file.rows[0].fields]).toEqual([codes, expected]);
});

it.each([
  ['PK\x03\x04\x14\x00', 'workbook'],
  [row, 'No row names the columns'],
  ['', 'empty'],
])('explains a file with no requests (%#)', async (content, words) => {
  expect(await read(content)).toMatchObject({
    rows: [],
    problems: [{ file: 'list.csv', message: expect.stringContaining(words) }],
  });
});

it('queues the good rows of a credit list, names the bad ones, and only checks in a dry run', async () => {
  const line = (id) =>
    `DC001;${id};3/4/2026;Sample Customer;1 Example St;Dallas;TX;75201-0001;Sample Customer;(214) 555-0100;k${id}`;
  const folder = folderWith({
    'txset.config.json': JSON.stringify({ retailer }),
    'list.csv': [
      'Credit list',
      'Purpose;ESI ID;Requested Date;Customer Name;Address;City;State;ZIP;Contact Name;Phone;Idempotency Key',
      line('1.04437E+16'),
      line(esiId),
      line(esiId),
    ].join('\r\n'),
  });
  const request = 'request list.csv --now 2026-03-02T09:00';
  const dry = await txset(folder, `${request} --dry-run`);
  expect([dry.status, dry.stderr.split('\n').at(-2)]).toEqual([
    1,
    'error: list.csv: row 3, esiId: "1.04437E+16" has lost its digits in a spreadsheet. Format the column as text and export it again.',
  ]);
  expect(await txsetJson(folder, 'orders')).toEqual([]);
  const results = await txsetJson(folder, request);
  const [{ reference }] = await txsetJson(folder, 'orders');
  expect(results).toMatchObject([
    { outcome: 'refused', reference: null },
    { outcome: 'queued', reference, problems: [] },
    { outcome: 'duplicate', reference },
  ]);
});
