import { describe, expect, it } from 'vitest';
import {
  accept,
  cancel,
  complete,
  dnp,
  holdUpdate,
  notice,
  permitRequired,
  reject,
  request,
  rnp,
  unexecutable,
} from '../../src/testing/builders.js';
import { bookWith, codesOf, esiId, fact, testBook } from '../support/book.js';

const [d1, r1, r2] = [dnp('D1'), rnp('R1', 'D1'), rnp('R2', 'D1')];
const off = [d1, complete(d1, '2026-03-02T09:00')];
const clearance = [
  request('DC002', 'D8'),
  complete('D8'),
  request('RC002', 'R8', { cites: 'D8', requestedDate: '2026-03-20' }),
];
const paid = fact('payment', '2026-03-02T10:00');
const held = [holdUpdate('U0', true, { date: '2026-02-02' })];
const planPaid = fact('planPaid', '2026-03-02T10:00');
const [add, remove] = [request('SH001', 'H1'), request('SH002', 'H2')];

it('strands a customer whose reconnect overtook the disconnect', async () => {
  const book = await bookWith(d1, r1, reject(r1, 'RWD'), complete(d1, '2026-03-03T09:19'));
  expect(await book.exceptions()).toEqual([
    {
      id: expect.any(String),
      account: null,
      kind: 'stranded',
      severity: 'critical',
      esiId,
      reference: 'D1',
      since: '2026-03-03T09:19:00-06:00',
      dueAt: null,
      message:
        'Disconnected 2026-03-03 09:19 although reconnect R1 was sent; R1 was rejected (RWD). Send a new reconnect, or ask Oncor for an emergency reconnect: call 888-313-6934. That needs no 650_01.',
    },
  ]);
});

// The story, whether the premise is then off, and what is raised on the same day.
describe.each([
  ['a disconnect', off, true, []],
  ['a reconnect that is pending', [...off, r1], true, []],
  ['a reconnect that is done', [...off, r1, complete(r1, '2026-03-02T11:00')], false, []],
  ['a reconnect that could not be done', [...off, r1, unexecutable(r1, 'T018')], true, ['stranded']],
  ['a reconnect that needs a permit', [...off, r1, permitRequired(r1)], true, ['stranded', 'permitRequired']],
  ['a reconnect that was cancelled', [...off, r1, cancel('C1', r1), accept('C1')], true, []],
  ['a second try', [...off, r1, reject(r1), r2], true, []],
  [
    'a duplicate reconnect that was rejected',
    [...off, r1, r2, reject(r2), complete(r1, '2026-03-02T11:00')],
    false,
    [],
  ],
  [
    'a crew that came after the reconnect',
    [d1, r1, complete(r1, '2026-03-02T09:00'), complete(d1, '2026-03-02T10:00')],
    true,
    ['stranded'],
  ],
  ['work with no times', [d1, r1, complete(r1), complete(d1)], false, []],
  [
    'work in the same minute',
    [d1, r1, complete(r1, '2026-03-02T09:00'), complete(d1, '2026-03-02T09:00')],
    false,
    [],
  ],
  ['an averted disconnect', [d1, r1, unexecutable(r1), unexecutable(d1)], false, []],
  ['an averted disconnect whose own answer is on its way', [d1, r1, unexecutable(r1)], false, []],
  [
    'a rejected reconnect with the disconnect pending',
    [d1, r1, reject(r1, 'RWD')],
    false,
    ['disconnectStillLive'],
  ],
  ['a rejected reconnect and a rejected disconnect', [d1, r1, reject(r1, 'RWD'), reject(d1)], false, []],
  ['power restored by a move-in', [...off, r1, reject(r1), fact('energized', '2026-03-02T11:00')], false, []],
  ['power restored before the disconnect', [...off, fact('energized', '2026-03-01T11:00')], true, []],
  [
    'a stranded customer who moved out',
    [...off, r1, reject(r1), fact('movedOut', '2026-03-02T11:00')],
    true,
    [],
  ],
  [
    'a second disconnect',
    [...off, r1, complete(r1, '2026-03-02T10:00'), dnp('D2'), complete('D2', '2026-03-02T11:00')],
    true,
    [],
  ],
  [
    'a reconnect with no time, answered before the crew came',
    [d1, r1, complete(r1), complete(d1, '2026-03-04T09:19')],
    true,
    ['stranded'],
  ],
  [
    'an old stranding, and a disconnect worked since',
    [
      dnp('D0', { date: '2026-01-05' }),
      complete('D0', '2026-01-05T09:00'),
      rnp('R0', 'D0', { date: '2026-01-06' }),
      reject('R0'),
      fact('payment', '2026-01-06T09:00'),
      ...off,
    ],
    true,
    [],
  ],
  [
    'a reconnect that cites a rejected duplicate and fails',
    [...off, dnp('D2'), reject('D2'), rnp('R2', 'D2'), unexecutable('R2')],
    true,
    ['stranded'],
  ],
  [
    "a payment while a clearance's reconnect is pending",
    [...clearance, ...off, paid],
    true,
    ['reconnectDue'],
  ],
  [
    "a failed reconnect while a clearance's is pending",
    [...clearance, ...off, r1, reject(r1)],
    true,
    ['stranded'],
  ],
  [
    'two disconnects, a payment and one reconnect',
    [...off, dnp('D2'), complete('D2', '2026-03-02T09:30'), paid, r1],
    true,
    [],
  ],
  [
    "a plan paid off, with last year's removal never confirmed",
    [
      request('SH002', 'H0', { date: '2025-03-03' }),
      complete('H0'),
      fact('holdRemoved', '2025-03-04'),
      ...held,
      planPaid,
    ],
    false,
    ['holdRemovalDue'],
  ],
  [
    'a plan paid off just after its hold was asked for',
    [holdUpdate('U1', false, { date: '2026-02-02' }), add, planPaid],
    false,
    ['holdRemovalDue'],
  ],
  ['one meter removed', [request('DC003', 'F1'), complete('F1')], false, []],
  ['a termination notice', [notice('N1', 'terminate')], true, ['moveOutDue']],
  [
    'a termination notice and a move-out',
    [notice('N1', 'terminate'), fact('movedOut', '2026-03-02T11:00')],
    true,
    [],
  ],
  [
    'an RC003 that cites nothing',
    [...off, request('RC003', 'R3'), complete('R3', '2026-03-02T11:00')],
    false,
    [],
  ],
  [
    'an RC004 that cites nothing and fails',
    [request('DC004', 'D4'), complete('D4'), request('RC004', 'R4'), reject('R4')],
    true,
    ['stranded'],
  ],
  [
    'an RC005 that cites nothing and fails',
    [request('DC005', 'D5'), request('RC005', 'R5'), reject('R5')],
    false,
    ['disconnectStillLive'],
  ],
  ['a failed reconnect of an unknown disconnect', [r1, reject(r1)], false, ['reconnectFailed']],
  ['that, with another pending', [r1, reject(r1), r2], false, []],
  ['that, with another completed', [r1, reject(r1), r2, complete(r2)], false, []],
  ['a payment with the power off', [...off, paid], true, ['reconnectDue']],
  ['a payment and then a move-out', [...off, paid, fact('movedOut', '2026-03-02T11:00')], true, []],
  ['a payment and then a switch', [...off, paid, fact('switchedAway', '2026-03-02T11:00')], true, []],
  [
    'a termination notice that was cancelled',
    [notice('N1', 'terminate'), notice('N2', 'cancel', { cites: 'N1' })],
    false,
    [],
  ],
  ['a payment with a disconnect pending', [d1, paid], false, ['reconnectDue']],
  ["last month's payment", [...off, fact('payment', '2026-02-02T10:00')], true, []],
  ['a payment and its reconnect', [...off, paid, r1], true, []],
  [
    'a payment and a cancelled reconnect',
    [...off, paid, r1, cancel('C1', r1), accept('C1')],
    true,
    ['reconnectDue'],
  ],
  ['a payment after a rejected disconnect', [d1, reject(d1), paid], false, []],
  ['a payment during a clearance', [request('DC002', 'D2'), complete('D2'), paid], true, []],
  ['a plan paid off', [...held, planPaid], false, ['holdRemovalDue']],
  ['a plan paid off, with the hold unknown', [planPaid], false, ['holdRemovalDue']],
  [
    'a plan paid off, with the hold off',
    [holdUpdate('U1', false, { date: '2026-02-02' }), planPaid],
    false,
    [],
  ],
  ['a plan paid off and a removal sent', [...held, planPaid, remove], false, []],
  [
    'a plan paid off and a removal rejected',
    [...held, planPaid, remove, reject(remove)],
    false,
    ['holdRemovalDue'],
  ],
])('%s', (_, story, disconnected, kinds) => {
  it(`leaves the power ${disconnected ? 'off' : 'on'} and raises ${kinds.join(' and ') || 'nothing'}`, async () => {
    for (const items of [story, story.toReversed()]) {
      const book = await bookWith(...items);
      expect([(await book.premise(esiId)).disconnected, await book.kinds()]).toEqual([disconnected, kinds]);
    }
  });
});

it.each([
  ['a reconnect whose disconnect was never worked', [d1, r1, unexecutable(d1)], []],
  [
    'a reconnect that cites an old disconnect',
    [dnp('D0', { date: '2026-02-02' }), complete('D0', '2026-02-02T09:00'), ...off, rnp('R1', 'D0')],
    ['reconnectLate'],
  ],
  ['a hold that was already on', [...held, add, complete(add)], []],
  ['a hold that is confirmed', [add, complete(add), holdUpdate('U1', true)], []],
  ['a reconnect with the power off', [...off, r1], ['reconnectLate']],
])('three days on, %s raises %j', async (_, story, kinds) => {
  expect(await (await bookWith(...story)).at('2026-03-05T12:00').kinds()).toEqual(kinds);
});

it.each([
  [[add, complete(add)], null],
  [[holdUpdate('U1', true)], true],
  [[holdUpdate('U1', true), holdUpdate('U0', false, { date: '2026-03-03' })], false],
  [[holdUpdate('U1', true), holdUpdate('U2', true, { date: '2026-03-03', switchHoldCode: 'Q' })], true],
  [[...held, ...off], true],
  [[...held, fact('movedOut', '2026-03-02T11:00')], false],
  [[...held, fact('holdRemoved', '2026-03-02T11:00')], false],
  [[fact('holdAdded', '2026-03-02T11:00')], true],
])('knows the switch hold only from an 814_20 or a fact (%#)', async (story, switchHold) => {
  expect(await (await bookWith(...story)).premise(esiId)).toMatchObject({ switchHold });
});

describe('the list', () => {
  const at = (number) => ({ esiId: `1044372000000000${number}` });
  const busy = () =>
    bookWith(
      dnp('D2', at(2)),
      rnp('R3', 'D0', at(3)),
      dnp('D4', at(4)),
      fact('payment', '2026-03-02T10:00', at(4)),
      ...off,
      r1,
      reject(r1),
    ).then((book) => book.at('2026-03-06T08:00'));

  it('has the stranded first, then the critical and the warnings, each by deadline', async () => {
    const list = await (await busy()).exceptions();
    expect(list.map(({ kind, reference }) => `${kind} ${reference}`)).toEqual([
      'stranded D1',
      'reconnectDue D4',
      'reconnectLate R3',
      'disconnectOverdue D2',
      'disconnectOverdue D4',
    ]);
  });

  it('is filtered, and refuses a filter that could match nothing', async () => {
    const book = await busy();
    expect(await book.exceptions({ severity: 'critical' })).toHaveLength(3);
    expect(await book.exceptions({ ...at(4), severity: 'warning' })).toMatchObject([
      { kind: 'disconnectOverdue' },
    ]);
    await expect(book.exceptions({ kind: 'strandd' })).rejects.toThrow('Did you mean "stranded"?');
  });

  it('leaves out the kinds that the settings turn off', async () => {
    const book = await testBook({ disabledExceptions: ['disconnectOverdue'] }).take(d1);
    expect(await book.at('2026-04-01').kinds()).toEqual(['responseMissing']);
    expect(await book.order('D1')).toMatchObject({ overdue: true });
  });
});

describe('resolving', () => {
  it('closes an exception through a rebuild, until it has a new cause', async () => {
    const book = await bookWith(...off, r1, reject(r1));
    const [{ id }] = await book.exceptions();
    expect(await book.resolve(id, 'Called Oncor')).toEqual({ outcome: 'recorded', id, problems: [] });
    expect(await book.resolve(id, 'Again')).toMatchObject({ outcome: 'duplicate' });
    await book.rebuild();
    expect(await book.kinds()).toEqual([]);
    expect((await book.premise(esiId)).history).toMatchObject([{ summary: 'Taken in hand: Called Oncor' }]);
    await book.take(r2, reject(r2));
    expect(await book.kinds()).toEqual(['stranded']);
  });

  it("closes one of an order's deadlines and not the next", async () => {
    const book = (await bookWith(d1)).at('2026-03-06T08:00');
    await book.resolve((await book.exceptions())[0].id, 'Due Monday');
    expect(await book.kinds()).toEqual([]);
    expect(await book.at('2026-04-01').kinds()).toEqual(['responseMissing']);
  });

  it.each([
    ['another payment', [...off, paid], fact('payment', '2026-03-02T11:00'), 'reconnectDue'],
    ['the power going off', [d1, paid], complete(d1), 'reconnectDue'],
    ['another plan', [...held, fact('planPaid', '2026-02-10')], planPaid, 'holdRemovalDue'],
  ])('does not hide %s', async (_, story, news, kind) => {
    const book = await bookWith(...story);
    await book.resolve((await book.exceptions())[0].id, 'Only part was paid');
    expect(await book.kinds()).toEqual([]);
    expect(await (await book.take(news)).kinds()).toEqual([kind]);
  });

  it('needs a note and an exception that is open', async () => {
    const book = await bookWith(r1, reject(r1));
    expect(codesOf(await book.resolve((await book.exceptions())[0].id, ' '))).toEqual(['invalidField']);
    expect(codesOf(await book.resolve('stranded-1', 'Done'))).toEqual(['notFound']);
  });
});

describe('a recorded fact', () => {
  it('brings a warning if it is dated in the future', async () => {
    expect(await testBook().record(fact('movedOut', '2026-03-31'))).toMatchObject({
      outcome: 'recorded',
      problems: [{ code: 'inTheFuture' }],
    });
  });

  it('can be repeated and retracted, and survives a rebuild', async () => {
    const book = await bookWith(...off);
    const { id } = await book.record(paid);
    expect(await book.record({ ...paid, at: new Date('2026-03-02T16:00Z') })).toEqual({
      outcome: 'duplicate',
      id,
      queued: [],
      problems: [],
    });
    await book.rebuild();
    expect(await book.kinds()).toEqual(['reconnectDue']);
    expect(await book.retract(id)).toMatchObject({ outcome: 'recorded' });
    expect(await book.retract(id)).toMatchObject({ outcome: 'duplicate' });
    expect(codesOf(await book.record(paid))).toEqual(['retracted']);
    await book.rebuild();
    expect(await book.kinds()).toEqual([]);
  });

  it.each([
    ['at', fact('payment', 'yesterday')],
    ['esiId', fact('payment', '2026-03-02', { esiId: 1044372000000001 })],
    ['at', fact('payment', 1772460000000)],
    ...['Haris', 'Dallas, Tarrant'].map((county) => [
      'county',
      { kind: 'moratorium', county, from: '2026-03-02', to: '2026-03-02' },
    ]),
    ['kind', fact('paid', '2026-03-02')],
    ['prepaid', fact('energized', '2026-03-02', { prepaid: true })],
    ['to', { kind: 'moratorium', county: 'Dallas', from: '2026-03-05', to: '2026-03-02' }],
  ])('is refused for a bad %s', async (field, bad) => {
    expect(await testBook().record(bad)).toMatchObject({
      outcome: 'refused',
      id: null,
      problems: [{ field }],
    });
  });
});
