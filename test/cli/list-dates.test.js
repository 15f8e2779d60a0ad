import { describe, expect, it } from 'vitest';
import { parseInstant } from '../../src/market/central-time.js';
import { codesOf, esiId, testBook } from '../support/book.js';
import { readFacts, readOne } from './read-list.js';

const payments = (headings, ...rows) =>
  readFacts([`ESI ID,${headings}`, ...rows.map((cells) => `${esiId},${cells}`)].join('\n'), 'payment');
const inUtc = ({ fields }) => new Date(parseInstant(fields.at)).toISOString().slice(0, 16);

// Texas is six hours behind UTC on 3 March, and five from 8 March until 2 AM on 1 November.
describe('a payment at 2:30 PM in Texas on 3 March', () => {
  it.each([
    ['Paid At', '3/3/2026 2:30 p.m.'],
    ['Paid At', '3/3/2026 2:30 PM Central'],
    ['Paid At', '3/3/2026 2:30 PM (Central Standard Time)'],
    ['Paid At', '3/3/2026 14:30 America/Chicago'],
    ['Paid At', '"March 3, 2026 at 2:30 PM"'],
    ['Paid At', '20260303143000'],
    ['Paid At', '20260303T203000Z'],
    ['Paid At', '3/3/2026 3:30 PM Eastern'],
    ['Paid At (UTC)', '2026-03-03 20:30:00'],
    ['paid_at_utc', '2026-03-03T20:30:00.000'],
    ['UTC Timestamp', '3/3/2026 8:30 PM'],
    ['Paid At [EST]', '3/3/2026 15:30'],
    ['Paid At (UTC)', '2026-03-03T14:30-06:00'],
    ['Paid At,Time Zone', '2026-03-03 20:30:00,UTC'],
    ['Paid At,TZ', '2026-03-03 13:30,America/Denver'],
    ['Paid At,UTC Offset', '2026-03-03 20:30,0'],
    ['Paid At (UTC),Time Zone', '2026-03-03 20:30,America/Chicago'],
    ['Payment Date,Payment Time', '3/3/2026,2:30 PM'],
    ['Time,Date', '1430,3/3/2026'],
    ['Date,Time (UTC)', '2026-03-03,20:30'],
    ['Date,Time,Time Zone', '2026-03-03 00:00:00,1899-12-30 20:30,GMT'],
    ['Payment Time', '3/3/2026 14:30'],
  ])('is read from %s: %s', async (headings, cells) => {
    const { rows, problems } = await payments(headings, cells);
    expect([inUtc(rows[0]), problems, rows[0].problems]).toEqual(['2026-03-03T20:30', [], []]);
  });
});

it.each([
  ['an hour needs no minutes', '3/3/2026 2 PM', '2026-03-03T20:00'],
  ['CST is the second 1:30 of the night when clocks go back', '11/1/2026 1:30 AM CST', '2026-11-01T07:30'],
  ['24:00 ends its day', '3/3/2026 24:00 UTC', '2026-03-04T00:00'],
  ['CDT is the first', '11/1/2026 1:30 AM CDT', '2026-11-01T06:30'],
  ['CST in summer is still the clock in Texas', '7/1/2026 1:30 PM CST', '2026-07-01T18:30'],
  ['a region keeps summer time', '7/1/2026 1:30 PM ET', '2026-07-01T17:30'],
])('%s', async (_, cell, expected) => {
  expect(inUtc((await payments('Paid At', cell)).rows[0])).toBe(expected);
});

it('reads the closer of two dates, and not the time of the other', async () => {
  const file = await payments('Posted Date,Posted Time,Payment Date', '3/3/2026,9:00,3/2/2026');
  expect([file.rows[0].fields.at, codesOf(file)]).toEqual(['2026-03-02', ['unknownColumn', 'unknownColumn']]);
});

it('says which columns compete, when neither date is the closer', async () => {
  const { problems } = await payments('Posted Date,Received Date', '3/3/2026,3/2/2026');
  expect(problems[0].message).toContain('could both give at');
});

it('keeps a date with no time on its day, whatever the zone', async () => {
  expect((await payments('Paid On (UTC)', '3/3/2026')).rows[0].fields.at).toBe('2026-03-03');
});

it('warns of a time with no zone among times in UTC', async () => {
  const { rows } = await payments('Paid At,Time Zone', '3/3/2026 9:00,UTC', '3/3/2026 9:00,');
  expect([rows.map(inUtc), rows.map(codesOf)]).toEqual([
    ['2026-03-03T09:00', '2026-03-03T15:00'],
    [[], ['zoneAssumed']],
  ]);
});

it.each([
  ['Paid At', '3/3/2026 teatime', 'teatime'],
  ['Paid At', '3/3/2026 14:30 AM', '14:30 AM'],
  ['Paid At', '2/30/2026 14:30 UTC', '2/30/2026'],
  ['Paid At,Time Zone', '3/3/2026 14:30,IST', 'IST'],
  ['Date,Time', '3/3/2026,0.604', '0.604'],
  ['Date,Time', '3/3/2026 9:00,14:30', '14:30'],
  ['Date,Time', '3/3/2026,3/4/2026 14:30', '3/4/2026'],
])('does not guess at %s: %s, and quotes it', async (headings, cells, quoted) => {
  const [row] = (await payments(headings, cells)).rows;
  const { problems } = row.fields ? await testBook().record(row.fields) : row;
  expect(problems).toMatchObject([
    { severity: 'error', field: 'at', message: expect.stringContaining(quoted) },
  ]);
});

describe('one date with its day first puts every date in doubt', () => {
  it.each([
    ['Paid At', '03/04/2026 09:00', '25/03/2026 09:00'],
    ['Paid At', '03.04.26', '25.03.26'],
    ['Paid At,Posted Date', '03/04/2026,', '03/04/2026,13/04/2026'],
    ['Paid At', '03/04/2026', '25/03/2026,too wide'],
  ])('under %s: %s and %s', async (headings, ...cells) => {
    const { rows, problems } = await payments(headings, ...cells);
    expect(rows.map(({ fields }) => fields)).toEqual([null, null]);
    expect(problems.at(-1)).toMatchObject({ code: 'dayFirst', row: 3, severity: 'error' });
  });

  it('in JSON and in requests too', async () => {
    const { rows } = await readFacts('{"at":"03/04/2026"}\n{"at":"25/03/2026"}', 'payment');
    expect(rows.map(codesOf)).toEqual([['dayFirst'], ['dayFirst']]);
    expect(await readOne('Requested Date,Notice Date', '03/04/2026,18/03/2026')).toMatchObject({
      fields: null,
    });
  });

  it('but an account or a receipt is no date', async () => {
    const { rows } = await payments('Paid At,Account,Receipt', '3/4/2026,25-03-2026,26-03-04');
    expect(rows[0].fields.at).toBe('2026-03-04');
  });
});

it.each([
  ['Requested Date (UTC)', '2026-03-04 03:00'],
  ['Requested Date,Time Zone', '2026-03-04 03:00,UTC'],
])('refuses a disconnect that %s puts on the day before in Texas', async (headings, cells) => {
  expect(await readOne(headings, cells)).toMatchObject({
    fields: null,
    problems: [{ field: 'requestedDate' }],
  });
});

it('does not put off a reconnect until a disconnect date that has a zone', async () => {
  expect((await readOne('Disconnect Date (CT)', '3/9/2026', 'RC001')).fields).toEqual({
    purpose: 'RC001',
    esiId,
  });
});

it.each(['9999-12-31', '12/31/9999', '9999-12-31 23:59:59 UTC'])(
  'a protection until %s has no end',
  async (until) => {
    const { rows } = await readFacts(
      `Kind,ESI ID,At,Reason,Until\nprotected,${esiId},3/1/2026,medical,${until}`,
    );
    const book = testBook();
    const { id } = await book.record(rows[0].fields);
    expect(await book.record({ ...rows[0].fields, until: undefined })).toMatchObject({
      outcome: 'duplicate',
      id,
    });
  },
);
