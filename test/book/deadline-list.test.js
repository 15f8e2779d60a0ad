import { describe, expect, it } from 'vitest';
import {
  complete,
  dnp,
  holdUpdate,
  notice,
  reject,
  request,
  rnp,
  unexecutable,
} from '../../src/testing/builders.js';
import { bookWith, customer, esiId, fact, tdsps, testBook } from '../support/book.js';

// 2026-03-02 is a Monday, and the builders send at 08:00.
const D1 = dnp('D1');
const off = [D1, complete(D1, '2026-03-03T09:00')];
const paid = [...off, fact('payment', '2026-03-04T08:00')];
const sentAt = (time, date = '2026-03-04', more) => rnp('R1', 'D1', { date, time: `${time}:00`, ...more });
const R1 = sentAt('13:00');
const held = [
  fact('holdAdded', '2026-03-01T09:00', { hold: 'paymentPlan' }),
  fact('planPaid', '2026-03-02T07:00'),
];
const removalAt = (time, date = '2026-03-02') => request('SH002', 'H1', { date, time: `${time}:00` });
const lifted = (date, time = null) => holdUpdate('U1', false, { date, time });
const brief = ({ dueAt, outcome, assumed }) => `${dueAt.slice(5, 16)}${assumed ? '*' : ''} ${outcome}`;

describe.each(
  Object.entries({
    sendReconnect: [
      ['no reconnect', paid, '03-04T14:00 missed'],
      ['one at the last second', [...paid, sentAt('14:00')], '03-04T14:00 met'],
      ['one a minute late', [...paid, sentAt('14:01')], '03-04T14:00 missed'],
      [
        'a second payment, which gives no more time',
        [...paid, fact('payment', '2026-03-04T13:00'), sentAt('15:00')],
        '03-04T14:00 missed',
      ],
      [
        'a prepaid top-up',
        [...off, fact('payment', '2026-03-10T08:30', { prepaid: true })],
        '03-10T09:30 open',
      ],
      [
        'a disconnect that came back unworked',
        [
          D1,
          fact('payment', '2026-03-02T19:30'),
          unexecutable(D1, 'T018', { date: '2026-03-03', time: '09:00' }),
        ],
        '03-03T14:00 lapsed',
      ],
    ],
    workReconnect: [
      ['work on the day', [...paid, R1, complete(R1, '2026-03-04T23:00')], '03-05T00:00* met'],
      ['work on the day, with no time', [...paid, R1, complete(R1, '2026-03-04')], '03-05T00:00* met'],
      [
        'work on the next day, with no time',
        [...paid, R1, complete(R1, '2026-03-05')],
        '03-05T00:00* missed',
      ],
      ['no answer', [...paid, R1], '03-05T00:00* missed'],
      ['a rejection', [...paid, R1, reject(R1, 'A13')], '03-05T00:00* failed'],
      ['one sent after 14:00', [...paid, sentAt('15:00', '2026-03-09')], '03-11T00:00* open'],
      [
        'one sent late on a Friday, when the 48 hours end first',
        [...paid, sentAt('15:00', '2026-03-06')],
        '03-08T16:00* missed',
      ],
      [
        'prepaid work with no time',
        [...paid, sentAt('13:00', '2026-03-04', { priority: '05' }), complete(R1, '2026-03-04')],
        '03-04T14:00 unknown',
      ],
      [
        'one for a later date, which the TDSP need not work sooner',
        [...paid, sentAt('13:00', '2026-03-04', { requestedDate: '2026-03-12' })],
        '03-13T00:00* open',
      ],
      [
        'one that stopped its disconnect, however late we heard',
        [D1, R1, unexecutable(R1, 'V005', { date: '2026-03-06' })],
        '03-05T00:00* lapsed',
      ],
    ],
    workDisconnect: [
      ['work in three business days', off, '03-06T00:00 met'],
      ['work on the fourth', [D1, complete(D1, '2026-03-06T09:00')], '03-06T00:00 missed'],
      ['a reconnect that calls it off', [D1, R1], '03-06T00:00 lapsed'],
      ['a rejection', [D1, reject(D1)], '03-06T00:00 failed'],
      [
        'one for a Saturday, from which we assume how to count',
        [dnp('D1', { requestedDate: '2026-03-07' })],
        '03-13T00:00* open',
      ],
    ],
    askHoldRemoval: [
      [
        'a request by noon of the next business day',
        [...held, removalAt('12:00', '2026-03-03')],
        '03-03T12:00 met',
      ],
      ['none', held, '03-03T12:00 missed'],
      [
        'tampering charges, for which we assume the same time',
        [fact('tamperingPaid', '2026-03-02T07:00')],
        '03-03T12:00* missed',
      ],
    ],
    removeHold: [
      [
        'a request by 13:00',
        [...held, removalAt('13:00'), lifted('2026-03-02', '19:00:00')],
        '03-02T20:00 met',
      ],
      ['a later one', [...held, removalAt('13:01'), lifted('2026-03-03', '19:00:00')], '03-03T20:00 met'],
      [
        'an acknowledgement, which is no removal',
        [...held, removalAt('09:00'), complete(removalAt('09:00'))],
        '03-02T20:00 missed',
      ],
      ['a rejection', [...held, removalAt('07:30'), reject(removalAt('07:30'))], '03-02T20:00 failed'],
    ],
    sendMoveOut: [
      ['a move-out', [notice('N1', 'terminate'), fact('movedOut', '2026-03-03T09:00')], '03-17T00:00 met'],
      [
        'a reactivation',
        [notice('N1', 'terminate'), notice('N2', 'reactivate', { date: '2026-03-03' })],
        '03-17T00:00 lapsed',
      ],
    ],
  }),
)('%s', (kind, cases) => {
  it.each(cases)('after %s', async (_, items, expected) => {
    const book = (await bookWith(...items)).at('2026-03-10T09:00');
    const deadlines = await book.deadlines({ kind });
    expect(deadlines.map(brief)).toEqual([expected]);
    expect((await book.story(esiId)).deadlines.filter((one) => one.kind === kind)).toMatchObject(deadlines);
  });
});

it('is listed while there is time, and is missed by the clock alone, when its alarm turns critical', async () => {
  const book = await bookWith(...paid);
  const stateAt = async (time) => [
    (await book.at(time).deadlines({ outcome: 'open' })).length,
    (await book.deadlines({ outcome: 'missed' })).length,
    (await book.exceptions())[0].severity,
  ];
  expect([await stateAt('2026-03-04T14:00'), await stateAt('2026-03-04T14:00:01')]).toEqual([
    [1, 0, 'warning'],
    [0, 1, 'critical'],
  ]);
});

it('goes when its payment is retracted', async () => {
  const book = await bookWith(...off);
  await book.retract((await book.record(paid[2])).id);
  expect((await book.deadlines()).map(({ kind }) => kind)).toEqual(['workDisconnect']);
});

describe.each([
  ['sendReconnect', off, { purpose: 'RC001' }, 'payment'],
  [
    'askHoldRemoval',
    held.slice(0, 1),
    { ...customer, purpose: 'SH002', requestedDate: '2026-03-05' },
    'planPaid',
  ],
])('%s, when the request was queued before the payment was recorded', (kind, items, ask, payment) => {
  it.each([
    ['2026-03-04T09:00', 'met', 0],
    ['2026-03-05T13:00', 'missed', 28 * 60],
  ])('counts until it leaves at %s', async (leaves, outcome, minutes) => {
    const book = (await bookWith(...items)).at('2026-03-04T09:00');
    await book.request({ esiId, ...ask });
    await book.record(fact(payment, '2026-03-04T09:00'));
    await book.at(leaves).send();
    expect(await book.deadlines({ kind })).toMatchObject([{ outcome, minutes }]);
  });
});

describe('the filters', () => {
  const there = tdsps.CenterPoint;
  const twoPlaces = async () =>
    (await bookWith(...paid, R1, dnp('D2', { ...there, requestedDate: '2026-03-03' }))).at(
      '2026-03-04T13:30',
    );

  it.each([
    [{}, ['sendReconnect D1', 'workReconnect R1', 'workDisconnect D1', 'workDisconnect D2']],
    [{ owner: 'retailer' }, ['sendReconnect D1']],
    [{ outcome: 'open' }, ['workReconnect R1', 'workDisconnect D2']],
    [{ tdsp: 'centerpoint' }, ['workDisconnect D2']],
    [{ tdsp: '103994067', owner: 'tdsp', outcome: 'met' }, ['workDisconnect D1']],
    [{ from: '2026-03-05', to: '2026-03-06' }, ['workReconnect R1', 'workDisconnect D1']],
    [{ esiId, outcome: 'open' }, ['workReconnect R1']],
  ])('take %j, soonest first', async (filter, expected) => {
    expect(
      (await (await twoPlaces()).deadlines(filter)).map(({ kind, reference }) => `${kind} ${reference}`),
    ).toEqual(expected);
  });

  it.each([
    [{ tdsp: 'CenterPoint' }, ['D2']],
    [{ tdsp: '1039940674000', from: '2026-03-03' }, ['R1']],
    [{ to: '2026-03-02' }, ['D1', 'D2']],
    [{ answeredFrom: '2026-03-03', answeredTo: '2026-03-03' }, ['D1']],
    [{ esiId, answeredTo: '2026-03-02' }, []],
    [{ esiId, from: '2026-03-04', tdsp: 'Oncor' }, ['R1']],
  ])('of orders take %j', async (filter, expected) => {
    expect((await (await twoPlaces()).orders(filter)).map(({ reference }) => reference)).toEqual(expected);
  });

  it.each([
    ['deadlines', { kind: 'sendReconect' }, 'sendReconnect'],
    ['deadlines', { due: '2026-03-04' }, 'no such key'],
    ['deadlines', { tdsp: 'Encor' }, 'Oncor'],
    ['scorecard', { from: '3/1/2026' }, 'YYYY-MM-DD'],
    ['scorecard', { from: '2026-03-05', to: '2026-03-04' }, 'before the first day'],
    ['orders', { answeredFrom: '2026-03-05', answeredTo: '2026-03-04' }, 'answeredTo'],
  ])('of %s refuse %j, since an empty list would read as good news', async (method, filter, words) => {
    await expect(testBook()[method](filter)).rejects.toThrow(words);
  });
});

describe('the scorecard', () => {
  /** Each customer pays on Wednesday at 08:00, so their reconnect must leave within six hours. */
  const delays = Array.from({ length: 40 }, (_, index) => 10 * (index + 1));
  const clock = (minutes) => new Date(Date.UTC(2026, 2, 4, 8, minutes)).toISOString().slice(11, 19);
  function story(delay, index, { tdsp, esiId: first } = tdsps.Oncor) {
    const where = { tdsp, esiId: `${first}${index}` };
    const cut = dnp(`D${index}`, where);
    const back =
      delay && rnp(`R${index}`, cut.reference, { ...where, date: '2026-03-04', time: clock(delay) });
    return [
      cut,
      complete(cut, '2026-03-03T09:00'),
      fact('payment', '2026-03-04T08:00', { esiId: where.esiId }),
      back || [],
    ].flat();
  }
  const busyBook = async () =>
    (
      await bookWith(...delays.flatMap((delay, index) => story(delay, index)), ...story(null, 99, tdsps.TNMP))
    ).at('2026-03-05T12:00');

  it('has the sums that the stories give', async () => {
    const rows = await (await busyBook()).scorecard({ from: '2026-03-01', to: '2026-03-31' });
    const inTime = delays.filter((delay) => delay <= 360).length;
    expect(rows).toMatchObject([
      // Of 10, 20 and so on to 400, the middle two are 200 and 210, and the 38th is 380.
      {
        kind: 'sendReconnect',
        owner: 'retailer',
        tdspName: 'Oncor',
        met: inTime,
        missed: 40 - inTime,
        open: 0,
        assumed: 0,
        medianMinutes: 205,
        p95Minutes: 380,
      },
      { kind: 'sendReconnect', tdsp: '007929441', met: 0, missed: 1, medianMinutes: null, p95Minutes: null },
      // Those sent by 14:00 were due on Wednesday.
      { kind: 'workReconnect', owner: 'tdsp', met: 0, missed: inTime, open: 40 - inTime, assumed: 40 },
      { kind: 'workDisconnect', tdspName: 'Oncor', met: 40, medianMinutes: 25 * 60 },
      { kind: 'workDisconnect', tdspName: 'TNMP', met: 1 },
    ]);
  });

  it('leads from each figure to just as many rows', async () => {
    const book = await busyBook();
    for (const { kind, tdsp, period, ...counts } of await book.scorecard({ per: 'day' })) {
      for (const outcome of ['met', 'missed', 'open']) {
        expect(await book.deadlines({ kind, tdsp, outcome, from: period, to: period })).toHaveLength(
          counts[outcome],
        );
      }
    }
    const periodsOf = async (per) => [
      ...new Set((await book.scorecard({ per })).map(({ period }) => period)),
    ];
    expect([await periodsOf('day'), await periodsOf('week'), await periodsOf('month')]).toEqual([
      ['2026-03-04', '2026-03-05', '2026-03-06'],
      ['2026-03-02'],
      ['2026-03-01'],
    ]);
  });
});
