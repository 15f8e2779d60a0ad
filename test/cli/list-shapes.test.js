import { parse } from 'csv-parse/sync';
import { expect, it, vi } from 'vitest';
import { codesOf, esiId } from '../support/book.js';
import { read, readFacts, readOne } from './read-list.js';

vi.mock('csv-parse/sync', { spy: true });

it('refuses a row whose yes for critical care has slid under the next heading', async () => {
  const result = await readOne('Address,Meter,Critical Care,Comments', '1 Example St, Apt 4,,Y,');
  expect([result.fields, codesOf(result)]).toEqual([null, ['badRow']]);
});

it('leaves out a Type column that is about something else, since the command has named the kind', async () => {
  const csv = `ESI ID,Paid At,Type\n${esiId},3/3/2026,Card\n${esiId},3/3/2026,Cash`;
  const json = JSON.stringify({ esiId, at: '2026-03-03', type: 'Card' });
  for (const text of [csv, json]) {
    const file = await readFacts(text, 'payment');
    expect([file.rows[0].fields, codesOf(file)]).toEqual([
      { kind: 'payment', esiId, at: '2026-03-03' },
      ['unknownColumn'],
    ]);
  }
});

it('does not take a refund for a payment, where the Type column does give kinds', async () => {
  const { rows } = await readFacts(
    `ESI ID,At,Type\n${esiId},3/3/2026,Refund\n${esiId},3/3/2026,Payment`,
    'payment',
  );
  expect(rows.map(({ fields }) => fields.kind)).toEqual(['Refund', 'payment']);
});

it('keeps an empty Prepaid cell absent, since a no ends prepaid service', async () => {
  const lines = ['', 'NULL', 'N'].map((cell) => `${esiId},3/3/2026,${cell}`);
  const { rows } = await readFacts(['ESI ID,At,Prepaid', ...lines].join('\n'), 'payment');
  expect(rows.map(({ fields }) => fields.prepaid)).toEqual([undefined, undefined, false]);
});

it('holds each item of a one-line JSON array to the limit of a row, and not the line', async () => {
  const items = Array.from({ length: 2000 }, (_, index) => ({
    esiId,
    at: '2026-03-03',
    account: `A${index}`,
  }));
  const text = JSON.stringify([...items, { esiId, note: 'x'.repeat(65_537) }]);
  const { rows } = await readFacts(`\uFEFF${text}\n`, 'payment');
  expect(rows.map(({ fields }) => fields)).toEqual([
    ...items.map((one) => ({ kind: 'payment', ...one })),
    null,
  ]);
  expect((await readFacts(text.slice(0, -1), 'payment')).rows).toMatchObject([
    { fields: null, problems: [{ message: expect.stringContaining('no whole JSON array') }] },
  ]);
});

it('refuses more than 500 columns or keys with one problem', async () => {
  const names = Array.from({ length: 499 }, (_, index) => `c${index}`);
  expect(codesOf(await read(`Purpose,ESI ID,${names}\nDC001,${esiId}`))).toEqual(['limitExceeded']);
  const json = JSON.stringify(Object.fromEntries([...names, 'a', 'b'].map((name) => [name, 1])));
  expect((await read(json)).rows.map(codesOf)).toEqual([['limitExceeded']]);
});

it.each([
  ['an unclosed quote', `DC001,${esiId},"Open`, 0, 1000],
  ['an empty row', '"",,""', 0, 0],
  ['a stray quote', `DC001,${esiId},"Open" 2" "gate`, 1, 0],
])('starts the slow parser at most once for %s, whatever follows it', async (_, line, most, refused) => {
  parse.mockClear();
  const { rows } = await read(`Purpose,ESI ID,Comments\n${`${line}\n`.repeat(1000)}`, 5000);
  expect(rows.filter(({ fields }) => !fields)).toHaveLength(refused);
  expect(parse.mock.calls.length).toBeLessThanOrEqual(most * 1000);
});
