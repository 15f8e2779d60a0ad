import { describe, expect, it } from 'vitest';
import { complete, dnp, reject, rnp } from '../../src/testing/builders.js';
import { bookWith, codesOf, esiId, fact, wholeFeed } from '../support/book.js';

const off = [dnp('D1'), complete('D1', '2026-03-02T09:00')];
const paid = fact('payment', '2026-03-02T10:00');
const stranding = [...off, paid, rnp('R1', 'D1'), reject('R1')];

async function resolved(story, options, now = '2026-03-02T12:00') {
  const book = (await bookWith(...story)).at(now);
  const [{ id }] = await book.exceptions();
  expect(await book.resolve(id, 'Left voicemail', options)).toEqual({
    outcome: 'recorded',
    id,
    problems: [],
  });
  return Object.assign(book, { id });
}

describe('with no outcome', () => {
  it('an exception about power is back in 24 hours, on the feed too, and can be put off again', async () => {
    const book = await resolved(stranding);
    expect(await book.at('2026-03-03T11:59').kinds()).toEqual([]);
    expect(await book.premises({ powerOwed: true })).toMatchObject([{ power: 'off' }]);
    expect(await book.at('2026-03-03T12:00').exceptions()).toMatchObject([{ id: book.id }]);
    await book.tick();
    const events = (await wholeFeed(book)).filter(({ exception }) => exception?.id === book.id);
    expect(events.map(({ event }) => event)).toEqual(['raised', 'cleared', 'raised']);
    expect(await book.resolve(book.id, 'Again')).toMatchObject({ outcome: 'recorded' });
    expect([await book.kinds(), await book.at('2026-03-04T12:00').kinds()]).toEqual([[], ['stranded']]);
  });

  it('it stays away if the power comes back', async () => {
    const book = await (await resolved(stranding)).take(fact('energized', '2026-03-02T15:00'));
    expect(await book.at('2026-03-05').kinds()).toEqual([]);
  });

  it('another payment brings it back at once', async () => {
    const book = await (await resolved(stranding)).take(fact('payment', '2026-03-02T11:00'));
    expect(await book.kinds()).toEqual(['stranded']);
  });

  it('whoever is working on it can still say what they found', async () => {
    const book = await resolved(stranding);
    expect(await book.resolve(book.id, 'It bounced', { outcome: 'notOwed' })).toMatchObject({
      outcome: 'recorded',
    });
    expect(await book.resolve(book.id, 'It bounced', { outcome: 'notOwed' })).toMatchObject({
      outcome: 'duplicate',
    });
    expect(await book.at('2026-04-01').kinds()).toEqual([]);
  });
});

describe('as not owed', () => {
  const notOwed = { outcome: 'notOwed' };

  it('it stays closed, even when the payment is then retracted, and the premise stays on the list of those that are off', async () => {
    const book = await resolved(stranding, notOwed);
    await book.retract((await book.record(paid)).id);
    await book.rebuild();
    expect(await book.at('2026-04-01').kinds()).toEqual([]);
    expect(await book.premises({ power: 'off' })).toMatchObject([{ esiId, powerOwed: false }]);
  });

  it('a payment a week later makes power owed anew, with its own deadline', async () => {
    const book = (await resolved([...off, paid], notOwed)).at('2026-03-09T10:30');
    await book.take(fact('payment', '2026-03-09T10:00'));
    expect(await book.exceptions()).toMatchObject([
      {
        kind: 'reconnectDue',
        severity: 'warning',
        since: '2026-03-09T10:00:00-05:00',
        dueAt: '2026-03-09T14:00:00-05:00',
      },
    ]);
  });

  it.each([
    ['a payment that is dated before it', stranding, [fact('payment', '2026-03-02T11:00')], 'stranded'],
    ['another failed reconnect', stranding, [rnp('R2', 'D1'), reject('R2')], 'stranded'],
    ['a new customer', stranding, [fact('switchedIn', '2026-03-03')], 'stranded'],
  ])('it is reopened by %s', async (_, story, news, kind) => {
    const book = await resolved(story, notOwed);
    expect(await book.kinds()).toEqual([]);
    expect(await (await book.take(...news)).kinds()).toEqual([kind]);
  });

  it.each([
    ['the crew cuts it', [dnp('D1'), paid], complete('D1', '2026-03-05T15:00')],
    ['a late reconnect fails', [...off, rnp('R1', 'D1')], reject('R1', 'A13', { date: '2026-03-05' })],
  ])('it stays closed when %s, since the power should be off', async (_, story, news) => {
    const book = await (await resolved(story, notOwed, '2026-03-05T12:00')).take(news);
    expect(await book.premise(esiId)).toMatchObject({ power: 'off', powerOwed: false, exceptions: [] });
  });
});

it('with the power on, it clears as after an energized fact, and says who found that', async () => {
  const book = await resolved(stranding, { outcome: 'powerOn', by: 'night desk' });
  const premise = await book.at('2026-04-01').premise(esiId);
  expect(premise).toMatchObject({
    power: 'on',
    powerOwed: false,
    exceptions: [],
    pairs: [{ state: 'restored' }],
  });
  expect(premise.history.at(-1).summary).toBe('Resolved, with the power on: Left voicemail (by night desk)');
});

it.each([
  [stranding, { outcome: 'powerOn' }, 'stranded'],
  [stranding, { outcome: 'notOwed' }, 'stranded'],
  [stranding, {}, 'stranded'],
  [[complete('F9')], {}, 'unmatched'],
])('any resolution can be retracted, and made again (%#)', async (story, options, kind) => {
  const book = await resolved(story, options);
  expect([(await book.retract(book.id)).outcome, (await book.retract(book.id)).outcome]).toEqual([
    'recorded',
    'duplicate',
  ]);
  expect(await book.kinds()).toEqual([kind]);
  await book.resolve(book.id, 'It was right after all', options);
  expect(await book.kinds()).toEqual([]);
  await book.retract(book.id);
  expect(await book.kinds()).toEqual([kind]);
});

it('refuses an outcome for what is not about power, and one that it does not know', async () => {
  const book = await bookWith(complete('F9'));
  const [{ id }] = await book.exceptions();
  expect(codesOf(await book.resolve(id, 'Done', { outcome: 'powerOn' }))).toEqual(['invalidField']);
  await expect(book.resolve(id, 'Done', { outcome: 'on' })).rejects.toMatchObject({
    code: 'invalidArgument',
  });
});

describe('resolveAll', () => {
  const old = (number, date) => dnp(`D${number}`, { date, esiId: `1044372000000000${number}` });
  const history = () =>
    bookWith(old(2, '2025-06-02'), old(3, '2025-11-03'), old(4, '2026-02-02'), ...stranding);
  const filter = { kind: 'responseMissing', before: '2026-01-01' };

  it('closes one kind before a date, after a dry run that closes none', async () => {
    const book = await history();
    expect(await book.resolveAll(filter, 'Old history', { dryRun: true })).toEqual({ resolved: 2 });
    expect(await book.exceptions({ kind: 'responseMissing' })).toHaveLength(3);
    expect(await book.resolveAll(filter, 'Old history')).toEqual({ resolved: 2 });
    expect(await book.exceptions({ kind: 'responseMissing' })).toMatchObject([{ reference: 'D4' }]);
    expect(await book.exceptions()).toHaveLength(5);
    expect(await book.resolveAll(filter, 'Old history')).toEqual({ resolved: 0 });
  });

  it('takes an outcome', async () => {
    const book = await history();
    expect(await book.resolveAll({ kind: 'stranded' }, 'Checked', { outcome: 'powerOn' })).toEqual({
      resolved: 1,
    });
    expect(await book.premises({ power: 'off' })).toEqual([]);
  });

  it.each([
    [{ before: '2026-01-01' }, 'Old', {}, 'kind: is required'],
    [{ kind: 'strandd' }, 'Old', {}, 'Did you mean'],
    [{ ...filter, before: 'last year' }, 'Old', {}, 'before'],
    [filter, ' ', {}, 'note'],
    [filter, 'Old', { outcome: 'notOwed' }, 'not about power'],
    [filter, 'Old', { dryrun: true }, 'dryRun'],
  ])('closes nothing when it is called wrongly (%#)', async (which, note, options, words) => {
    const book = await history();
    await expect(book.resolveAll(which, note, options)).rejects.toThrow(words);
    expect(await book.exceptions()).toHaveLength(7);
  });
});

it('after several resolutions, a retraction takes back the last and all before it', async () => {
  const book = await resolved(stranding);
  for (const now of ['2026-03-03T13:00', '2026-03-04T14:00']) await book.at(now).resolve(book.id, 'Again');
  await book.resolve(book.id, 'It bounced', { outcome: 'notOwed' });
  expect(await book.resolve(book.id, 'It bounced', { outcome: 'notOwed' })).toEqual({
    outcome: 'duplicate',
    id: book.id,
    problems: [],
  });
  await book.retract(book.id);
  expect(await book.kinds()).toEqual(['stranded']);
});
