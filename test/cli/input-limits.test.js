import { expect, it, onTestFinished, vi } from 'vitest';
import { appendComments } from '../../src/edi/service-order.js';
import { hash53 } from '../../src/edi/x12/hash.js';
import { dnp, complete, toEdi } from '../../src/testing/builders.js';
import { codesOf, customer, esiId, fact, faultsOf, sentBy, testBook } from '../support/book.js';

const work = { ...customer, esiId, requestedDate: '2026-03-03' };

// Today is 2 March 2026.
it.each([
  ['30 days ahead is usual', '2026-04-01', []],
  ['31 days ahead has a warning', '2026-04-02', ['dateFarAhead? requestedDate']],
  ['365 days ahead still has only a warning', '2027-03-02', ['dateFarAhead? requestedDate']],
  ['366 days ahead is refused', '2027-03-03', ['dateFarAhead requestedDate']],
])('a disconnect %s', async (_, requestedDate, faults) => {
  expect(faultsOf(await testBook().disconnect({ ...work, requestedDate }))).toEqual(faults);
});

it('takes the corrected disconnect after one with a slip in its year', async () => {
  const book = testBook();
  await book.disconnect({ ...work, requestedDate: '2062-03-07' });
  expect(await book.disconnect(work)).toMatchObject({ outcome: 'queued' });
});

it('refuses a disconnect under a statement that lasts until 9999', async () => {
  const book = await testBook().take(
    fact('protected', '2026-03-01', { reason: 'medical', until: '9999-12-31' }),
  );
  expect(codesOf(await book.disconnect(work))).toEqual(['protected']);
});

it('mends an account that was cut off inside an emoji, and gives its fact the id that it always had', async () => {
  const [book, account] = [testBook(), 'A😀😀'.slice(0, -1)];
  const { id } = await book.record(fact('payment', '2026-01-05T00:00Z', { account }));
  const content = [esiId, Date.parse('2026-01-05T00:00Z'), false, null, account];
  expect(id).toBe(`payment-${hash53(JSON.stringify(content)).toString(36)}`);
  const { reference } = await book.disconnect({ ...work, account });
  expect([(await book.premise(esiId)).account, (await book.order(reference)).account]).toEqual([
    'A😀\uFFFD',
    'A😀\uFFFD',
  ]);
});

it('lists ten of 50,000 unknown keys or codes', async () => {
  const names = Array.from({ length: 50_000 }, (_, index) => `key${index}`);
  const keys = Object.fromEntries(names.map((name) => [name, 1]));
  const book = testBook();
  for (const { problems } of [
    await book.disconnect({ ...work, ...keys }),
    await book.record(fact('payment', '2026-03-01', keys)),
  ]) {
    expect([problems.length, problems.at(-1).message]).toEqual([
      11,
      '49990 more unknown keys are not listed.',
    ]);
  }
  expect((await book.disconnect({ ...work, confirmed: names })).problems).toHaveLength(10);
});

it('acknowledges each of two interchanges with the same numbers and time, but a repeat only once', async () => {
  const book = testBook();
  const [first, second] = ['D1', 'D2'].map((reference) =>
    toEdi(complete(dnp(reference)), { controlNumber: 7 }),
  );
  const inOtherDelimiters = first.replaceAll(first[3], '|');
  for (const edi of [first, second, first, inOtherDelimiters]) await book.ingest(edi, { acknowledge: true });
  expect((await sentBy(book)).map(({ type, group }) => [type, group])).toEqual([
    ['997', '7'],
    ['997', '7'],
  ]);
});

it('copies each comment of a long 650 once, and not once for each that follows', () => {
  const join = vi.spyOn(Array.prototype, 'join');
  onTestFinished(() => join.mockRestore());
  let comments = null;
  for (let count = 0; count < 1000; count++) comments = appendComments(comments, ['MTX', 'RPT', 'word']);
  const copied = join.mock.results.reduce((sum, { value }) => sum + value.length, 0);
  expect([comments, copied]).toEqual(['word '.repeat(1000).trim(), 4000]);
});
