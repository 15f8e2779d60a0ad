import { describe, expect, it } from 'vitest';
import * as build from '../../src/testing/index.js';
import { esiId, fact, testBook } from '../support/book.js';

const named = (name, phone) => ({
  customer: { ...build.dnp('').customer, name, contactName: name, phones: [phone] },
});
const [ann, ben] = [named('ANN FIRST', '2145550111'), named('BEN SECOND', '2145550122')];
const now = '2026-04-01T09:00';

const disconnect = build.dnp('D1', { ...ann, date: '2026-03-03' });
const removal = build.request('SH002', 'H1', { ...ann, date: '2026-03-17' });
const moveIn = (reference, date, who) =>
  build.registrationMessage('814_16', reference, {
    date,
    requestedDate: '2026-03-16',
    specialNeeds: true,
    ...who,
  });
/** Ben asks to come on the 10th, while Ann lives there. Her hold is removed after he has come. */
const turnover = [
  disconnect,
  build.complete(disconnect, '2026-03-04T09:00'),
  fact('payment', '2026-03-05T09:00', { account: 'A-1', note: 'Ann rang' }),
  moveIn('M1', '2026-03-10', ben),
  fact('movedOut', '2026-03-16T15:00', { note: 'Ann has gone' }),
  build.initialRead('M1', '2026-03-16'),
  removal,
  build.complete(removal, '2026-03-18T09:00'),
  build.request('RD002', 'F1', { ...ben, date: '2026-03-20' }),
  fact('specialNeedsAdded', '2026-03-21T09:00', { account: 'B-2', note: 'Ben uses oxygen' }),
  fact('planPaid', '2026-03-25T09:00', { account: 'A-1' }),
];
const textOf = async (book, options) => JSON.stringify(await book.story(esiId, options));

describe("one customer's story", () => {
  it('has all that was for them, whatever its date, and nothing of the other', async () => {
    const book = await testBook({ now }).take(...turnover);
    const [first, second] = [await textOf(book, { customer: 1 }), await textOf(book, { customer: 2 })];

    for (const own of ['ANN FIRST', 'A-1', 'Ann rang', 'Ann has gone', '"H1"', 'COMH1', 'sendReconnect']) {
      expect([own, first.includes(own), second.includes(own)]).toEqual([own, true, false]);
    }
    for (const own of ['BEN SECOND', 'B-2', 'oxygen', '"M1"', 'REF*SU*Y', '2145550122']) {
      expect([own, first.includes(own), second.includes(own)]).toEqual([own, false, true]);
    }
  });

  it('opens with the power as they had it, and between them they have every event once', async () => {
    const book = await testBook({ now }).take(...turnover);
    const [first, second, whole] = await Promise.all(
      [1, 2, undefined].map((customer) => book.story(esiId, { customer })),
    );

    expect([first.premise, second.premise]).toMatchObject([
      { power: 'off', account: 'A-1' },
      { power: 'on', account: 'B-2' },
    ]);
    expect(first.events.length + second.events.length).toBe(whole.events.length);
    expect(first.deadlines.length + second.deadlines.length).toBe(whole.deadlines.length);
    await expect(book.story(esiId, { customer: 3 })).rejects.toThrow('knows of 2');
  });

  it('has nothing of someone who asked to come and has not', async () => {
    const book = await testBook({ now }).take(disconnect, moveIn('M1', '2026-03-10', ben));
    expect(await textOf(book, { customer: 1 })).not.toContain('BEN');
    expect((await book.story(esiId)).events.at(-1)).toMatchObject({ reference: 'M1', customer: 0 });
  });

  it('gives a disconnect from a stale list to the customer whom it names', async () => {
    const book = await testBook({ now }).take(
      build.request('RD002', 'F1', ann),
      fact('movedIn', '2026-03-10T09:00'),
      build.dnp('D2', { ...ann, date: '2026-03-12' }),
    );
    expect(await textOf(book, { customer: 2 })).not.toContain('ANN');
  });

  it('goes by the dates where two customers have one name', async () => {
    const book = await testBook({ now }).take(
      build.request('RD002', 'F1', ann),
      fact('movedIn', '2026-03-10T09:00'),
      build.request('RD002', 'F2', { ...ann, date: '2026-03-12' }),
    );
    expect((await book.story(esiId, { customer: 2 })).events.map(({ order }) => order)).toContain('F2');
  });
});

it('marks a time of day that it had to assume, and no other', async () => {
  const book = await testBook({ now }).take(
    build.dnp('D1', { time: '07:00:00' }),
    build.complete('D1', '2026-03-02'),
    fact('payment', '2026-03-03'),
    fact('energized', '2026-03-04T09:00'),
  );
  const { events, deadlines } = await book.story(esiId);
  expect(events.filter(({ assumed }) => assumed).map(({ summary }) => summary)).toEqual([
    'The power is off',
    'Payment received',
    'Power is owed',
  ]);
  expect(deadlines.find(({ kind }) => kind === 'sendReconnect').assumedTimes).toEqual(['since']);
});

it("tells a customer's story although a reconnect is known only by its answer", async () => {
  const book = testBook({ now });
  await book.take(
    build.dnp('D1'),
    build.complete('D1', '2026-03-02T10:00'),
    build.complete(build.rnp('R1', 'D1'), '2026-03-03T10:00'),
  );
  expect((await book.story(esiId, { customer: 1 })).premise.power).toBe('on');
});
