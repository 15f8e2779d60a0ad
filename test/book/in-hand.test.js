import { describe, expect, it } from 'vitest';
import { esiId } from '../support/book.js';
import { played } from '../support/story.js';

const stranded = '02T09:00 DC001 D1; 03T09:00 D1 worked; 03T10:00 RC001 R1 cites=D1; 03T11:00 R1 rejected';

async function takenInHand() {
  const { book } = await played(stranded);
  const [{ id }] = await book.exceptions();
  await book.at('2026-03-03T12:00').resolve(id, 'Calling Oncor', { by: 'day desk' });
  return { book, id };
}

describe('an exception in hand', () => {
  it('is listed with who has it, their note and when it returns, and still counts as owed', async () => {
    const { book, id } = await takenInHand();
    const inHand = {
      by: 'day desk',
      note: 'Calling Oncor',
      since: '2026-03-03T12:00:00-06:00',
      until: '2026-03-04T12:00:00-06:00',
    };
    expect(await book.exceptions({ inHand: true })).toMatchObject([{ id, severity: 'critical', inHand }]);
    expect([await book.kinds(), (await book.status()).powerOwed]).toEqual([[], 1]);
    expect((await book.premise(esiId)).history.at(-1).summary).toMatch(/^Taken in hand/);
  });

  it('is in one list or the other, and never in both', async () => {
    const { book } = await takenInHand();
    book.at('2026-03-04T12:00');
    expect([await book.exceptions({ inHand: true }), await book.kinds()]).toEqual([[], ['stranded']]);
    expect((await book.exceptions())[0]).not.toHaveProperty('inHand');
  });

  it("comes back in hand if a colleague's later resolution alone is retracted", async () => {
    const { book, id } = await takenInHand();
    await book.resolve(id, 'It bounced', { outcome: 'notOwed', by: 'night desk' });
    expect(await book.exceptions({ inHand: true })).toEqual([]);
    expect((await book.retract(id, { serial: 2 })).outcome).toBe('recorded');
    expect(await book.exceptions({ inHand: true })).toMatchObject([{ inHand: { by: 'day desk' } }]);
    expect((await book.retract(id, { serial: 2 })).outcome).toBe('duplicate');
    await book.retract(id);
    expect(await book.kinds()).toEqual(['stranded']);
  });
});

it.each([
  ['special needs', '03T12:00 specialNeedsAdded', 'specialNeeds'],
  ["a physician's statement", '03T12:00 protected reason=medical', 'specialNeeds'],
  ['a pledge', '03T12:00 protected reason=pledge', 'protected'],
  ['needs that have ended', '03T12:00 specialNeedsAdded; 03T13:00 specialNeedsRemoved', undefined],
])('a customer in the dark with %s is marked as that says', async (_, more, care) => {
  const { book } = await played(`${stranded}; ${more}`);
  const marked = [await book.exceptions({ needsCare: true }), await book.premises({ needsCare: true })];
  expect(marked.map((list) => list[0]?.care)).toEqual([care, care]);
  expect(JSON.stringify(await book.changes())).not.toContain('"care"');
});
