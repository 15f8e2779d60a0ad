import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseTransactions, writeTransaction } from '../../src/edi/index.js';
import { createOrderBook, memoryStore, replay } from '../../src/index.js';
import { finalRead, initialRead, toEdi } from '../../src/testing/index.js';
import { bookWith, esiId, testBook } from '../support/book.js';
import {
  about,
  cancelledByErcot,
  march,
  moveIn,
  moveOut,
  rejected,
  scheduled,
  switchIn,
} from './registration-stories.js';

const permit = (order, sent) => about('814_28', order, sent, { answer: 'permitRequired' });
const change = (type, sent, date, iteration, fields) =>
  about(type, 'A', sent, { service: 'moveIn', requestedDate: date && march(date), iteration, ...fields });
const A = moveIn('A', 2, 9);

const flows = {
  'a move-in in review': [
    [A],
    { kind: 'moveIn', status: 'inReview', requestedDate: march(9), scheduledDate: null },
  ],
  'a scheduled one': [
    [A, scheduled('A', 3, 10)],
    { status: 'scheduled', scheduledDate: march(10), effectiveDate: null },
  ],
  'a completed one': [
    [A, scheduled('A', 3, 9), initialRead('A', march(10))],
    { status: 'completed', effectiveDate: march(10) },
  ],
  'a read with no answer': [
    [A, initialRead('A', march(9))],
    { status: 'completed', state: 'completed.asRequested' },
  ],
  'a switch hold': [
    [A, rejected('814_17', 'A', 2, 'SHF')],
    { status: 'rejected', reasons: [{ code: 'SHF' }] },
  ],
  'a permit': [[A, permit('A', 3)], { status: 'permitPending' }],
  'a permit that is granted': [
    [A, permit('A', 3), scheduled('A', 12, 13)],
    { status: 'scheduled', scheduledDate: march(13) },
  ],
  'a late answer': [[A, scheduled('A', 3, 9), permit('A', 4)], { status: 'scheduled' }],
  'an unexecutable one': [[A, scheduled('A', 3, 9), about('814_28', 'A', 9)], { status: 'unexecutable' }],
  'our cancel': [
    [A, about('814_08', 'A', 3), scheduled('A', 4, 9)],
    { status: 'cancelPending', scheduledDate: march(9) },
  ],
  'an accepted cancel': [
    [A, about('814_08', 'A', 3), about('814_09', 'A', 3), scheduled('A', 4, 9)],
    { status: 'cancelled' },
  ],
  'a rejected cancel': [
    [A, about('814_08', 'A', 3), scheduled('A', 3, 9), rejected('814_09', 'A', 3, 'A13')],
    { status: 'scheduled', reasons: [] },
  ],
  'a second cancel': [
    [A, about('814_08', 'A', 3), rejected('814_09', 'A', 4, 'A13'), about('814_08', 'A', 4)],
    { status: 'cancelPending' },
  ],
  "ERCOT's cancel, and our answer": [
    [A, cancelledByErcot('A', 3), about('814_09', 'A', 3, { sender: 'retailer' })],
    { state: 'cancelled.byErcot' },
  ],
  'a read after a cancel': [
    [A, cancelledByErcot('A', 3), initialRead('A', march(9))],
    { state: 'completed.despiteEnding' },
  ],
  'a change that is only asked for': [
    [A, change('814_12', 3, 11, '20260303090000')],
    { requestedDate: march(9) },
  ],
  'a rejected change': [
    [A, change('814_12', 3, 11, null), change('814_13', 3, 11, null, { answer: 'reject' })],
    { requestedDate: march(9) },
  ],
  'changes, by their counters': [
    [
      A,
      scheduled('A', 2, 9),
      change('814_13', 4, 12, '20260303100000'),
      change('814_13', 5, 11, '20260303090000'),
    ],
    { requestedDate: march(12), scheduledDate: march(12) },
  ],
  'an acceptance that gives no date': [
    [A, change('814_12', 3, 11, null), change('814_13', 4, null, null)],
    { requestedDate: march(11) },
  ],
  'a move-out': [
    [moveOut('A', 2, 9), about('814_25', 'A', 3, { scheduledDate: march(9) }), finalRead('A', march(9))],
    { kind: 'moveOut', status: 'completed', effectiveDate: march(9) },
  ],
  'a final read that is billed again': [
    [
      moveOut('A', 2, 9),
      finalRead('A', march(9)),
      finalRead('A', march(9), { reference: 'X', action: 'cancel', cites: 'FIA' }),
    ],
    { status: 'completed', effectiveDate: march(9) },
  ],
  'a switch': [[switchIn('A', 2), rejected('814_02', 'A', 2, 'NFI')], { kind: 'switch', status: 'rejected' }],
  'a loss': [
    [about('814_06', 'A', 2, { scheduledDate: march(9) })],
    { kind: 'loss', status: 'scheduled', scheduledDate: march(9) },
  ],
  'a loss whose date ERCOT changes': [
    [
      about('814_06', 'A', 2, { scheduledDate: march(9) }),
      change('814_12', 3, 12, null, { sender: 'market' }),
    ],
    { scheduledDate: march(12) },
  ],
  'a CSA gain': [
    [about('814_22', 'A', 2), initialRead('A', march(9))],
    { kind: 'csaGain', status: 'completed' },
  ],
};

describe.each(Object.entries(flows))('%s', (_, [messages, expected]) => {
  it('has its status and dates, and is no service order', async () => {
    const book = await bookWith(...messages);
    expect(await book.registrations()).toMatchObject([{ reference: 'A', esiId, ...expected }]);
    expect(await book.orders()).toEqual([]);
    expect((await book.premise(esiId)).history).toHaveLength(messages.length);
  });

  it('is the same in any order, with repeats, after a rebuild and with no store', async () => {
    const now = '2026-03-20T12:00';
    const { registrations, exceptions } = replay(parseTransactions(toEdi(messages)), { now });
    const twice = [...messages, ...messages];
    for (const order of fc.sample(fc.shuffledSubarray(twice, { minLength: twice.length }), {
      numRuns: 4,
      seed: 1,
    })) {
      const book = (await bookWith(...order)).at(now);
      expect([await book.registrations(), await book.exceptions()]).toEqual([registrations, exceptions]);
      expect(await book.rebuild()).toMatchObject({ changes: 0 });
    }
  });
});

it('keys an order by its ESI ID and reference, and keeps a loss apart from the gain that caused it', async () => {
  const other = '10443720000000002';
  const book = await bookWith(
    A,
    moveIn('A', 2, 9, { esiId: other }),
    about('814_06', 'A', 3),
    finalRead('A', march(9)),
  );
  const found = async (filter) =>
    (await book.registrations(filter)).map(({ kind, status }) => `${kind} ${status}`);
  expect(await found({ esiId })).toEqual(['moveIn inReview', 'loss completed']);
  expect(await found({ kind: 'moveIn', status: 'inReview' })).toHaveLength(2);
  await expect(book.registrations({ kind: 'movein' })).rejects.toThrow(/moveIn/);
});

it('parks an answer until its request comes, and puts each status on the feed', async () => {
  const book = testBook();
  expect(await book.ingest(toEdi(scheduled('A', 3, 9)))).toMatchObject({ parked: 1 });
  expect(await book.kinds()).toEqual(['unmatched']);
  await book.take(A, initialRead('A', march(9)));
  expect(await book.kinds()).toEqual([]);
  expect((await book.changes()).filter(({ type }) => type === 'registration')).toMatchObject([
    { reference: 'A', kind: 'moveIn', esiId, from: null, to: 'scheduled' },
    { from: 'scheduled', to: 'completed', cause: { type: '867_04' } },
  ]);
});

describe('exceptions', () => {
  const at = async (book, time) =>
    (await book.at(time).exceptions()).map(({ kind, severity }) => `${kind} ${severity}`);

  it.each([rejected('814_17', 'A', 3, 'SHF'), about('814_28', 'A', 3), cancelledByErcot('A', 3)])(
    'a move-in that ends with $type is critical, and a warning ten days after its date',
    async (ending) => {
      const book = await bookWith(A, ending);
      expect(await at(book, '2026-03-18T23:00')).toEqual(['moveInFailed critical']);
      expect(await at(book, '2026-03-19T00:00')).toEqual(['moveInFailed warning']);
    },
  );

  it.each([
    ['another for that date', [moveIn('B', 3, 9)], false],
    ['another for a later date', [moveIn('B', 3, 10), initialRead('B', march(10))], false],
    ['a recorded move-in', [{ kind: 'movedIn', esiId, at: '2026-03-09T15:00' }], false],
    ['another for an earlier date', [moveIn('B', 3, 6)], true],
    ['another that we cancelled', [moveIn('B', 3, 9), about('814_09', 'B', 3)], true],
  ])('with %s, a failed move-in shows: %3$s', async (_, more, shows) => {
    const book = await bookWith(A, rejected('814_17', 'A', 3, 'A13'), ...more);
    expect((await book.kinds()).includes('moveInFailed')).toBe(shows);
  });

  it('a move-in that we cancelled is no failure, even if ERCOT says so first', async () => {
    expect(await (await bookWith(A, about('814_08', 'A', 3), cancelledByErcot('A', 4))).kinds()).toEqual([]);
  });

  it.each([
    ['in good time', A, '2026-03-06T12:00'],
    ['that morning', moveIn('A', 9, 9, { time: '09:30:00' }), '2026-03-09T11:30'],
    ['late on Friday', moveIn('A', 6, 9, { time: '16:30:00' }), '2026-03-09T09:30'],
  ])('a move-in that was sent %s and has no answer is critical', async (_, request, due) => {
    const book = await bookWith(request);
    expect(await at(book, due)).toEqual([]);
    expect(await at(book, `${due}:01`)).toEqual(['moveInUnconfirmed critical']);
    await book.take(permit('A', 9));
    expect(await at(book, '2026-04-30T00:00')).toEqual(['permitRequired warning']);
  });

  it.each([
    ['no answer', [switchIn('A', 2)], '2026-03-06'],
    ['no read', [A, scheduled('A', 3, 9)], '2026-03-17'],
    ['no answer to its cancel', [A, about('814_08', 'A', 3)], '2026-03-09'],
    ['no answer to its change', [A, scheduled('A', 3, 9), change('814_12', 3, 11, null)], '2026-03-09'],
  ])('one with %s is chased', async (_, messages, lastDay) => {
    const book = await bookWith(...messages);
    expect(await at(book, `${lastDay}T23:59:59`)).toEqual([]);
    expect(await at(book, new Date(Date.parse(`${lastDay}T23:59:59-06:00`) + 1000))).toEqual([
      'responseMissing warning',
    ]);
  });

  it('a read of an order that had ended is a conflict, which can be resolved', async () => {
    const book = await bookWith(A, cancelledByErcot('A', 3), initialRead('A', march(9)));
    const [conflict, ...others] = await book.exceptions();
    expect([conflict.kind, others]).toEqual(['conflict', []]);
    await book.resolve(conflict.id, 'Asked ERCOT');
    expect(await book.kinds()).toEqual([]);
  });
});

describe('the layout', () => {
  const printed = (...segments) => `ST~814~1\n${segments.join('\n')}\nSE~${segments.length + 2}~1\n`;
  const parties = [
    'N1~8S~ONCOR~9~1039940674000',
    'N1~AY~ERCOT~1~183529049~~41',
    'N1~SJ~EXAMPLE POWER~1~123456789~~40',
  ];

  it('reads an 814 as it is printed', () => {
    const [{ type, message, problems }] = parseTransactions(
      printed(
        'BGN~11~T1~20260303~~~A~~5',
        ...parties,
        'LIN~1~SH~EL~SH~CE~SH~HU~SH~MVI',
        'ASI~WQ~021',
        `REF~Q5~~${esiId}`,
        'REF~SU~Y',
        'REF~XX~AMSR',
        'DTM~150~20260309',
      ),
    );
    expect([type, problems]).toEqual(['814_05', []]);
    expect(message).toMatchObject({
      cites: 'A',
      sender: 'market',
      answer: 'accept',
      service: 'moveIn',
      scheduledDate: march(9),
      specialNeeds: true,
      remoteMeter: true,
    });
  });

  it.each(Object.values(flows).flatMap(([messages]) => messages.slice(-1)))(
    'writes a $type that reads back the same',
    (message) => {
      const [read] = parseTransactions(writeTransaction(message));
      expect(read.problems).toEqual([]);
      expect({ ...read.message, otherSegments: [] }).toMatchObject(message);
    },
  );

  it('keeps what it cannot understand, so that a corrected setting and a rebuild bring it in', async () => {
    const store = memoryStore();
    const layout = { registrationTypeElement: 9, initialReadDate: '141' };
    const edi = toEdi([A, initialRead('A', march(9))], { layout });
    const report = await createOrderBook({ store }).ingest(edi + edi);
    expect(report).toMatchObject({ skipped: 4, refused: 0 });
    expect(report.problems[0]).toMatchObject({
      severity: 'warning',
      message: expect.stringContaining('layout.registrationTypeElement'),
    });

    const corrected = createOrderBook({ store, layout });
    await corrected.rebuild();
    expect(await corrected.registrations()).toMatchObject([{ status: 'completed' }]);
    expect(await corrected.ingest(edi)).toMatchObject({ duplicate: 2 });
  });

  it('skips an 814 of a kind that it does not follow, with no warning', async () => {
    const report = await testBook().ingest(
      printed('BGN~11~T1~20260303~~~A~~27', ...parties, `REF~Q5~~${esiId}`),
    );
    expect(report).toMatchObject({ skipped: 1, problems: [] });
  });

  it("takes an unmarked cancel's sender from its envelope, and infers no cancel without one", async () => {
    const unmarked = about('814_08', 'A', 3, { sender: null });
    const statusAfter = async (edi) => {
      const book = await bookWith(A);
      await book.ingest(edi);
      return (await book.registrations())[0].status;
    };
    expect(await statusAfter(toEdi(unmarked))).toBe('cancelled');
    expect(await statusAfter(writeTransaction(unmarked))).toBe('cancelPending');
  });

  it("acknowledges ERCOT's groups, and not our own", async () => {
    const book = testBook();
    await book.ingest(toEdi([A, scheduled('A', 3, 9)]), { acknowledge: true });
    expect((await book.send()).interchanges.map(({ partner }) => partner)).toEqual(['183529049']);
  });
});

describe('a final read that is billed again with another date', () => {
  const read = (reference, day, fields) =>
    finalRead('A', march(day), { reference, date: march(12), ...fields });

  it.each([
    ['F1', 10],
    ['F2', 9],
  ])('gives way to the other if it is %s that is cancelled', async (cites, day) => {
    const book = await bookWith(
      moveOut('A', 2, 9),
      read('F1', 9),
      read('F2', 10),
      read('F3', 9, { action: 'cancel', cites }),
    );
    expect(await book.registrations()).toMatchObject([{ effectiveDate: march(day) }]);
  });
});

it.each([
  [initialRead('A', march(9)), 'moveIn completed, loss scheduled'],
  [rejected('814_17', 'A', 3, 'A13'), 'moveIn rejected, loss scheduled'],
  [rejected('814_02', 'A', 3, 'A13'), 'moveIn rejected, loss scheduled'],
  [rejected('814_05', 'A', 3, 'A13'), 'moveIn rejected, loss scheduled'],
  [rejected('814_25', 'A', 3, 'A13'), 'moveIn inReview, loss rejected'],
])('gives $type to its own side of a reference that both gains and loses', async (message, expected) => {
  const found = await (await bookWith(A, about('814_06', 'A', 3), message)).registrations();
  expect(found.map(({ kind, status }) => `${kind} ${status}`).join(', ')).toBe(expected);
});

it('takes a marked sender over the envelope, and ERCOT as the receiver for a sign that it is ours', async () => {
  const statusAfter = async (message, route) => {
    const book = await bookWith(A, about('814_08', 'A', 3));
    await book.ingest(toEdi(message, route));
    return (await book.registrations())[0].status;
  };
  const [us, ercot] = ['123456789', '183529049'];
  const answer = (sender) => about('814_09', 'A', 4, { sender });
  expect(await statusAfter(answer(null), { sender: us, receiver: ercot })).toBe('cancelPending');
  expect(await statusAfter(answer('market'), { sender: us, receiver: ercot })).toBe('cancelled');
  expect(await statusAfter(answer(null), { sender: '1039940674000', receiver: us })).toBe('cancelled');
});

it('follows one that names no party, and tells its TDSP by the ESI ID', async () => {
  const unnamed = { retailer: null, tdsp: null };
  const messageAt = async (premise) => {
    const book = await bookWith({ ...moveIn('A', 2, 9, unnamed), esiId: premise });
    return (await book.at('2026-03-09').exceptions())[0].message;
  };
  expect(await messageAt(esiId)).toContain('Ask Oncor');
  expect(await messageAt('10999990000000001')).toContain('Ask the TDSP');
});

it('names on the feed the message that moved it, among others that came with it', async () => {
  const book = await bookWith(A);
  await book.ingest(toEdi([scheduled('A', 3, 9), change('814_12', 4, 11, null)]));
  expect((await book.changes()).findLast(({ type }) => type === 'registration').cause.type).toBe('814_05');
});
