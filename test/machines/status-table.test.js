import { describe, expect, it } from 'vitest';
import { createActor } from 'xstate';
import {
  eventOf,
  fieldOrder,
  machineNameFor,
  nonPayReconnect,
  purposes,
  switchHold,
} from '../../src/index.js';
import {
  accept,
  cancel,
  change,
  complete,
  dnp,
  holdUpdate,
  permitRequired,
  reject,
  request,
  rnp,
  unexecutable,
} from '../../src/testing/builders.js';
import { bookWith } from '../support/book.js';

// The expected values here are written out from the guide, and owe nothing to the machines.
const answers = { none: () => [], 51: complete, 9: unexecutable, U: reject, PT: permitRequired };
const table = [
  ['none', 'pending', 'cancelled'],
  ['51', 'completed', 'completed'],
  ['9', 'unexecutable', 'cancelled'],
  ['U', 'rejected', 'rejected'],
  ['PT', 'permitRequired', 'permitRequired'],
];
const conflictsIn = (book) => book.exceptions({ kind: 'conflict' });

it('knows the 76 purpose codes of the guide, and SH003', () => {
  expect(Object.keys(purposes)).toHaveLength(77);
});

describe.each(Object.keys(purposes))('%s', (purpose) => {
  const original = request(purpose, 'O1', { cites: /RC00[12]/.test(purpose) ? 'D0' : null });
  const worded = (status) => (status === 'completed' && purpose.startsWith('SH') ? 'acknowledged' : status);
  const mayBeCancelled = !['DC001', 'DC005'].includes(purpose);
  const mayBeChanged = mayBeCancelled && !['RC001', 'RC005'].includes(purpose);

  it('follows the status table', async () => {
    for (const [code, plain, afterCancel] of table) {
      const book = await bookWith(original, ...[answers[code](original)].flat());
      expect([code, await book.statusOf('O1')]).toEqual([code, worded(plain)]);
      expect(await book.exceptions({ kind: 'ruleViolation' })).toEqual([]);

      await book.take(cancel('C1', original), accept('C1'));
      expect([code, await book.statusOf('O1')]).toEqual([code, worded(mayBeCancelled ? afterCancel : plain)]);
      expect(await conflictsIn(book)).toHaveLength(mayBeCancelled && code === '51' ? 1 : 0);
      expect(await book.exceptions({ kind: 'ruleViolation' })).toHaveLength(mayBeCancelled ? 0 : 1);
    }
  });

  it(mayBeChanged ? 'takes an accepted change' : 'takes no change', async () => {
    const book = await bookWith(
      original,
      change('C1', original, { requestedDate: '2026-03-12' }),
      accept('C1'),
    );
    expect(await book.order('C1')).toMatchObject({
      reference: 'O1',
      status: 'pending',
      requestedDate: mayBeChanged ? '2026-03-12' : '2026-03-02',
    });
    expect(await book.kinds()).toEqual(mayBeChanged ? [] : ['ruleViolation']);
  });
});

describe('amendments', () => {
  const original = request('RD002', 'O1');

  it.each(
    [change, cancel].flatMap((amend) => [
      [amend, reject],
      [amend, unexecutable],
    ]),
  )('that fail leave the order alone', async (amend, answer) => {
    const book = await bookWith(
      original,
      amend('C1', original, { requestedDate: '2026-03-12' }),
      answer('C1'),
    );
    expect(await book.order('O1')).toMatchObject({
      status: 'pending',
      requestedDate: '2026-03-02',
      reasons: [],
      exceptions: [],
    });
  });

  it.each(
    [change, cancel].flatMap((amend) => [
      [amend, complete],
      [amend, permitRequired],
    ]),
  )('answered like an original change nothing', async (amend, answer) => {
    const book = await bookWith(original, amend('C1', original), answer('C1'));
    expect(await book.order('O1')).toMatchObject({ status: 'pending', exceptions: [{ kind: 'conflict' }] });
  });

  it('leave the latest accepted change standing, whichever was answered last', async () => {
    const [first, second, third] = ['03', '04', '05'].map((day) =>
      change(`C${9 - day}`, original, { date: `2026-03-${day}`, requestedDate: `2026-04-${day}` }),
    );
    const book = await bookWith(original, third, second, first, reject(third), accept(second), accept(first));
    expect(await book.order('O1')).toMatchObject({ requestedDate: '2026-04-04' });
  });
});

it('takes a WQ to an original for a conflict', async () => {
  const book = await bookWith(dnp('D1'), accept('D1'));
  expect(await book.order('D1')).toMatchObject({ status: 'pending', exceptions: [{ kind: 'conflict' }] });
});

it.each([
  [reject, complete, 'completed'],
  [complete, reject, 'completed'],
  [reject, unexecutable, 'rejected'],
  [unexecutable, reject, 'unexecutable'],
  [permitRequired, reject, 'permitRequired'],
])('of two responses, lets a 51 stand, or else the earlier', async (earlier, later, status) => {
  const book = await bookWith(
    dnp('D1'),
    { ...later('D1'), reference: 'A', date: '2026-03-04' },
    { ...earlier('D1'), reference: 'B', date: '2026-03-03' },
  );
  expect(await book.statusOf('D1')).toBe(status);
  expect(await conflictsIn(book)).toHaveLength(1);
});

it.each([
  ['SH001', true, '2026-03-02', 'confirmed'],
  ['SH002', false, '2026-03-03', 'confirmed'],
  ['SH003', false, '2026-03-03', 'confirmed'],
  ['SH001', false, '2026-03-03', 'acknowledged'],
  ['SH002', true, '2026-03-03', 'acknowledged'],
  ['SH001', true, '2026-03-01', 'acknowledged'],
])('%s with an 814_20 that says held is %s, dated %s, is %s', async (purpose, held, date, status) => {
  const book = await bookWith(request(purpose, 'H1'), complete('H1'), holdUpdate('U1', held, { date }));
  expect(await book.statusOf('H1')).toBe(status);
});

it('puts an unlisted purpose code with its family', () => {
  expect(['SH009', 'DC009', 'ZZ001'].map(machineNameFor)).toEqual(['switchHold', 'fieldOrder', 'fieldOrder']);
});

describe('a machine run by itself', () => {
  const orders = (items) =>
    items.length < 2
      ? [items]
      : items.flatMap((item) =>
          orders(items.filter((other) => other !== item)).map((rest) => [item, ...rest]),
        );
  const statusAfter = (machine, events) => {
    const actor = createActor(machine).start();
    for (const event of events) actor.send(event);
    const { value } = actor.getSnapshot();
    return typeof value === 'string' ? value : Object.keys(value)[0];
  };

  it.each([
    [fieldOrder, request('RD002', 'O1'), {}],
    [nonPayReconnect, rnp('O1', 'D1'), {}],
    [switchHold, request('SH001', 'O1'), { completed: 'confirmed' }],
  ])('reaches one status in every order of answers', (machine, original, worded) => {
    for (const [code, , afterCancel] of table) {
      const events = [
        ...[answers[code](original)].flat().map((message) => eventOf(message)),
        eventOf(accept('C1'), { action: 'cancel' }),
        eventOf(reject('C2'), { action: 'cancel' }),
        eventOf(holdUpdate('U1', true), original),
      ].filter(Boolean);
      expect(new Set(orders(events).map((order) => statusAfter(machine, order)))).toEqual(
        new Set([worded[afterCancel] ?? afterCancel]),
      );
    }
  });
});
