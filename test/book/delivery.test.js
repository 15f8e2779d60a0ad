import { describe, expect, it } from 'vitest';
import { parseTransactions, writeInterchange } from '../../src/edi/index.js';
import {
  acknowledgement,
  complete,
  dnp,
  registrationMessage,
  request,
  rnp,
  toEdi,
} from '../../src/testing/index.js';
import { codesOf, customer, esiId, fact, retailer, testBook } from '../support/book.js';

const [us, oncor] = ['123456789', '1039940674000'];
const second = { esiId: '10443720000000002' };
const sent = (messages, controlNumber, at = '2026-03-03T08:00') =>
  writeInterchange(messages, { sender: us, receiver: oncor, controlNumber, at });
const isa = (usage = 'P') =>
  `ISA*00*          *00*          *01*103994067      *01*123456789      *260303*1100*U*00401*000000900*0*${usage}*>~`;
const ta1 = (control, answer = 'R', date = '260303') =>
  `${isa()}TA1*${control}*${date}*0800*${answer}*025~IEA*0*000000900~`;
const acknowledging = (body, stamp = '20260303*1100', code = '997') =>
  `${isa()}GS*FA*${oncor}*${us}*${stamp}*900*X*004010~ST*${code}*0001~${body}~SE*${body.split('~').length + 2}*0001~GE*1*900~IEA*1*000000900~`;

const cutOff = toEdi(
  [dnp('D1'), complete('D1', '2026-03-02T09:00'), dnp('D2', second), complete('D2', '2026-03-02T09:00')],
  { controlNumber: 500 },
);
const [r1, r2] = [
  rnp('R1', 'D1', { date: '2026-03-03', requestedDate: '2026-03-04' }),
  rnp('R2', 'D2', { date: '2026-03-04', ...second }),
];
// Its group's number is not its interchange's.
const both = sent([r1, r2], 3).replace('*3*X*', '*77*X*').replace('GE*2*3', 'GE*2*77');

/** The statuses of R1 and R2 and the exceptions, which must be the same in either order of arrival. */
async function outcomeOf(files, settings) {
  const outcomes = [];
  for (const order of [[cutOff, ...files], [cutOff, ...files].toReversed()]) {
    const book = testBook({ now: '2026-03-04T16:00', ...settings });
    for (const file of order) await book.ingest(file);
    expect(await book.rebuild()).toMatchObject({ changes: 0 });
    const exceptions = (await book.exceptions()).map(
      ({ kind, reference, severity }) => `${severity} ${kind} ${reference}`,
    );
    outcomes.push([await book.statusOf('R1'), await book.statusOf('R2'), ...exceptions].join(', '));
  }
  expect(outcomes[1]).toBe(outcomes[0]);
  return outcomes[0];
}

const bothStranded = 'rejected, rejected, critical stranded D1, critical stranded D2';
const doubted = (...references) =>
  ['pending, pending', ...references.map((one) => `critical notAcknowledged ${one}`)].join(', ');

it.each([
  ['a TA1 that rejects the interchange', [both, ta1('000000003')], bothStranded],
  ['a TA1 that accepts it', [both, ta1('000000003', 'A')], 'pending, pending'],
  [
    'a TA1 and an accepting 997',
    [both, ta1('000000003'), acknowledging('AK1*MO*77~AK9*A*2*2*2')],
    'pending, pending',
  ],
  [
    'a TA1 and a response',
    [both, ta1('000000003'), toEdi(complete(r1, '2026-03-03T12:00'))],
    'completed, rejected, critical stranded D2',
  ],
  [
    "a TA1 for last year's use of the number",
    [both, ta1('000000003', 'R', '250303')],
    'pending, pending, warning unmatched null',
  ],
  [
    'a 999',
    [both, acknowledging('AK1*MO*77~AK2*650*0002~IK3*BGN*2**8~IK5*R*5~AK9*P*2*2*1', undefined, '999')],
    'pending, rejected, critical stranded D2',
  ],
  ['a 997 that names no set', [both, acknowledging('AK1*MO*77~AK9*P*2*2*1')], doubted('R1', 'R2')],
  [
    'a 997 that accepts, with a set lost',
    [both, acknowledging('AK1*MO*77~AK9*A*2*1*1')],
    doubted('R1', 'R2'),
  ],
  [
    'a 997 that names only the set that it accepts',
    [both, acknowledging('AK1*MO*77~AK2*650*0001~AK5*A~AK9*P*2*2*1')],
    doubted('R2'),
  ],
  [
    'a 997 in doubt and a TA1',
    [both, acknowledging('AK1*MO*77~AK9*P*2*2*1'), ta1('000000003')],
    bothStranded,
  ],
])('takes nothing for delivered that may not be: %s', async (_, files, outcome) =>
  expect(await outcomeOf(files)).toBe(outcome),
);

describe('a group number that is used again', () => {
  const [accepts, rejects] = ['AK1*MO*1~AK9*A*1*1*1', 'AK1*MO*1~AK9*R*1*1*0'];
  const twice = (at) => [sent([r1], 1), sent([r2], 1, at)];

  it.each([
    [
      'on the next day',
      '2026-03-04T08:00',
      accepts,
      rejects,
      '20260304*1100',
      'pending, rejected, critical stranded D2',
    ],
    [
      'on the same day',
      '2026-03-03T14:00',
      accepts,
      rejects,
      '20260303*1430',
      'pending, rejected, critical stranded D2',
    ],
    [
      'the other way round',
      '2026-03-04T08:00',
      rejects,
      accepts,
      '20260304*1100',
      'rejected, pending, critical stranded D1',
    ],
  ])('gives each use its own verdict, %s', async (_, at, first, next, stamp, outcome) => {
    expect(await outcomeOf([...twice(at), acknowledging(first), acknowledging(next, stamp)])).toBe(outcome);
  });

  it('does not pass for acknowledged', async () => {
    const files = [...twice('2026-03-04T08:00'), acknowledging(accepts)];
    expect(await outcomeOf(files, { expectAcknowledgements: true, now: '2026-03-05T08:00:01' })).toContain(
      'notAcknowledged R2',
    );
  });
});

describe('with expectAcknowledgements', () => {
  const severities = async (book, now) =>
    (await book.at(now).exceptions({ kind: 'notAcknowledged' })).map(
      ({ reference, severity }) => `${severity} ${reference}`,
    );

  it('what has no 997 or response after 24 hours is raised, and is critical for a reconnect that is still needed', async () => {
    const book = testBook({ expectAcknowledgements: true });
    await book.ingest(cutOff + sent([r1, request('RD002', 'F1', { date: '2026-03-03' })], 7));
    expect(await severities(book, '2026-03-04T08:00')).toEqual([]);
    expect(await severities(book, '2026-03-04T08:01')).toEqual(['critical R1', 'warning F1']);
    expect(
      await severities(await book.take(fact('energized', '2026-03-03T12:00')), '2026-03-04T08:01'),
    ).toEqual(['warning F1']);
    await book.ingest(acknowledging('AK1*MO*7~AK9*A*2*2*2'));
    expect(await severities(book, '2026-03-04T08:01')).toEqual([]);
  });

  it('the day counts from when our own request leaves', async () => {
    const book = testBook({ expectAcknowledgements: true });
    await book.request({ ...customer, esiId, purpose: 'RD002', requestedDate: '2026-03-10' });
    expect(await severities(book, '2026-03-04T12:00')).toEqual([]);
    await book.send();
    expect([await severities(book, '2026-03-05T12:00'), await severities(book, '2026-03-05T12:01')]).toEqual([
      [],
      ['warning Q1'],
    ]);
  });
});

it('counts and lists only transaction sets, though it keeps a TA1', async () => {
  expect(await testBook().ingest(both + ta1('000000003'))).toMatchObject({
    applied: 2,
    skipped: 0,
    parked: 0,
    problems: [{ code: 'interchangeRejected' }],
  });
  expect(parseTransactions(ta1('000000003')).map(({ type }) => type)).toEqual(['file']);
});

describe('an interchange that is marked as a test', () => {
  const answers = (test) =>
    writeInterchange([complete(r1), complete(r2)], {
      sender: oncor,
      receiver: us,
      controlNumber: 9,
      at: '2026-03-04T09:00',
      test,
    });

  it('is refused in production, and a real copy still applies', async () => {
    const book = testBook({ production: true });
    await book.ingest(both);
    expect(await book.ingest(answers(true))).toMatchObject({
      refused: 2,
      problems: [{ code: 'testInterchange', severity: 'error' }, {}],
    });
    await book.rebuild();
    expect(await book.statusOf('R1')).toBe('pending');
    expect(await book.ingest(answers(false))).toMatchObject({ applied: 2 });
  });

  it('otherwise brings one warning, and no exception', async () => {
    const book = testBook();
    expect(await book.ingest(both + answers(true))).toMatchObject({
      applied: 4,
      problems: [{ code: 'testInterchange', severity: 'warning' }],
    });
    expect(await book.kinds()).toEqual([]);
  });
});

it.each([
  ['20260303*1519*UT', '2026-03-03T09:19:00-06:00', []],
  ['20260704*0300*GM', '2026-07-03T22:00:00-05:00', []],
  ['20260303*1019*ET', '2026-03-03T09:19:00-06:00', []],
  ['20260704*1019*ES', '2026-07-04T10:19:00-05:00', []],
  ['20260303*0719*17', '2026-03-03T09:19:00-06:00', []],
  ['20260704*0919*CS', '2026-07-04T09:19:00-05:00', []],
  ['20260303*0919*XX', '2026-03-03T09:19:00-06:00', ['unknownCode']],
])('reads a completion at %s as %s', async (stamp, completedAt, codes) => {
  const book = testBook();
  const edi = toEdi([dnp('D1'), complete(dnp('D1'), '2026-03-03T09:19')]).replace('20260303*0919', stamp);
  expect(codesOf(await book.ingest(edi))).toEqual(codes);
  expect(await book.order('D1')).toMatchObject({ completedAt });
});

describe('our own 997', () => {
  const incoming = writeInterchange([complete(r1), complete(r2)], {
    sender: oncor,
    receiver: us,
    controlNumber: 10,
    at: '2026-03-03T08:00',
  });

  async function answerTo(edi) {
    const book = testBook();
    await book.ingest(edi, { acknowledge: true });
    return (await book.send()).interchanges[0].edi;
  }

  it.each([
    ['a sound group', (edi) => edi, 'AK2*650*0001~AK5*A~AK2*650*0002~AK5*A~AK9*A*2*2*2'],
    ['a group with no GE', (edi) => edi.replace(/GE\*.*/, ''), 'AK9*R*2*2*0*3'],
    ['a GE with another number', (edi) => edi.replace('GE*2*10', 'GE*2*11'), 'AK9*R*2*2*0*4'],
    ['a GE with another count', (edi) => edi.replace('GE*2*10', 'GE*3*10'), 'AK9*R*3*2*0*5'],
    ['a set with no number', (edi) => edi.replace('ST*650*0002', 'ST*650'), 'AK2*650*0001~AK5*A~AK9*P*2*2*1'],
  ])('tells the truth of %s', async (_, damage, segments) => {
    expect(await answerTo(damage(incoming))).toContain(`AK1*MO*10~${segments}~SE`);
  });

  it("mirrors the ISA's qualifiers", async () => {
    const edi = incoming.replace(
      '*01*103994067      *01*123456789      *',
      '*ZZ*ONCORHUB       *14*1234567890001  *',
    );
    expect(await answerTo(edi)).toContain('*14*1234567890001  *ZZ*ONCORHUB       *');
  });
});

it('sends the qualifiers that the settings give', async () => {
  const book = testBook({
    retailer: { ...retailer, interchangeQualifier: '14' },
    tdsps: { [oncor]: { interchangeQualifier: 'ZZ' } },
  });
  await book.request({ ...customer, esiId, purpose: 'RD002', requestedDate: '2026-03-03' });
  expect((await book.send()).interchanges[0].edi).toContain('*14*123456789      *ZZ*103994067      *');
});

describe('an acknowledgement of a reconnect', () => {
  const one = sent([r1], 3);
  const [accepted, rejected] = ['AK1*MO*3~AK9*A*1*1*1', 'AK1*MO*3~AK9*R*1*1*0'];

  async function bookOf(...files) {
    const book = testBook({ now: '2026-03-04T16:00', expectAcknowledgements: true });
    for (const file of [cutOff, ...files]) await book.ingest(file);
    return book;
  }

  it.each([
    [acknowledging(accepted, '20260304*1100'), '2026-03-04 997 Received by the TDSP (R1, group 3)', []],
    [acknowledging(rejected), '2026-03-03 997 Rejected as unreadable by the TDSP (R1, group 3)', ['997']],
    [
      ta1('000000003', 'R', '260304'),
      '2026-03-04 TA1 Rejected as unreadable by the TDSP (R1, interchange 000000003)',
      ['TA1'],
    ],
  ])('is in its history, and is its reason (%#)', async (file, line, codes) => {
    const book = await bookOf(one, file);
    const { history, reasons } = await book.order('R1');
    expect(
      history.slice(1).map(({ date, type, summary, edi }) => [date, type, summary, edi].join(' ').trim()),
    ).toEqual([line]);
    expect(reasons.map(({ code }) => code)).toEqual(codes);
    expect((await book.order('R1', { edi: true })).history[1].edi).toMatch(/AK1|TA1/);
  });

  it('gives the 997 as the reason where a TA1 rejects it too', async () => {
    const book = await bookOf(one, ta1('000000003'), acknowledging(rejected));
    expect((await book.order('R1')).reasons).toMatchObject([{ code: '997' }]);
  });

  it.each([
    ['an acceptance at the minute of sending', accepted, '20260303*0800', 'pending'],
    ['one by a clock six hours behind', accepted, '20260303*0200', 'pending'],
    ['one from before that', accepted, '20260303*0159', 'pending notAcknowledged'],
    ['a rejection from a week before', rejected, '20260224*0000', 'rejected'],
    ['one from before that', rejected, '20260223*2359', 'pending notAcknowledged'],
  ])('may be %s', async (_, body, stamp, expected) => {
    const book = await bookOf(one, acknowledging(body, stamp));
    const kinds = (await book.exceptions({ kind: 'notAcknowledged' })).map(({ kind }) => kind);
    expect([await book.statusOf('R1'), ...kinds].join(' ')).toBe(expected);
  });

  it.each([
    [acknowledging(accepted), 'A 997 from Oncor acknowledges group 3'],
    [ta1('000000003'), 'A TA1 from Oncor rejects interchange 000000003'],
  ])('is parked, with its sender and date, while the request is missing (%#)', async (file, words) => {
    expect(await (await bookOf(file)).exceptions()).toMatchObject([
      {
        kind: 'unmatched',
        esiId: null,
        reference: null,
        since: '2026-03-03T00:00:00-06:00',
        message: expect.stringContaining(words),
      },
    ]);
  });

  it('is refused without its envelope, and skipped if it is our own', async () => {
    const book = testBook();
    expect(await book.ingest(`ST*997*0001~${accepted}~SE*4*0001~`)).toMatchObject({
      refused: 1,
      problems: [{ severity: 'error', code: 'unidentified', segment: 1 }],
    });
    expect(
      await book.ingest(acknowledging(accepted).replace(`${oncor}*${us}`, `${us}*${oncor}`)),
    ).toMatchObject({ skipped: 1 });
  });

  it("is not taken for another partner's with the same words", async () => {
    const fromTnmp = acknowledging(accepted).replace(`FA*${oncor}`, 'FA*007929441');
    expect(await (await bookOf(acknowledging(accepted), fromTnmp)).kinds()).toEqual([
      'unmatched',
      'unmatched',
    ]);
  });
});

it.each([
  ['a 997', acknowledging('AK1*MO*3~AK9*A*1*1*1'), 0],
  ['our requests, whoever they are for', toEdi(dnp('D1', { tdsp: { name: 'NEW', duns: '555000111' } })), 0],
  ['a group of ours that cannot be read', sent([r1], 3).replace('ST*650', 'ST*999'), 0],
  [
    'a response from a TDSP that we do not know',
    toEdi(complete('D1', undefined, { tdsp: { name: 'NEW', duns: '555000111' } })),
    1,
  ],
  ['two groups with one number', toEdi(complete('D1')) + toEdi(complete('D2', '2026-03-03')), 2],
])('for %s, sends %3$i 997s', async (_, file, count) => {
  const book = testBook();
  await book.ingest(file, { acknowledge: true });
  expect((await book.send()).interchanges.flatMap(({ edi }) => parseTransactions(edi))).toHaveLength(count);
});

describe('a 997 of ours', () => {
  const response = toEdi(complete('D1'));
  const bare = response.slice(response.indexOf('GS*'), response.indexOf('IEA*'));
  const stray = (text) => response.replace(/GE\*1/, `${text}GE*1`);

  async function answersTo(file) {
    const book = testBook();
    await book.ingest(file, { acknowledge: true });
    const read = (await book.send()).interchanges.flatMap(({ edi }) => parseTransactions(edi));
    return read.map(({ message }) => (message.rejected ? 'rejected' : `accepted ${message.sets.length}`));
  }

  it.each([
    ['a group with no interchange', bare, ['accepted 1']],
    ['a set with no group', bare.slice(bare.indexOf('ST*'), bare.indexOf('GE*')), []],
    ['a stray segment after its set', stray('REF*8X*1~'), ['accepted 1']],
    ['a set that has lost its header', stray('REF*8X*1~SE*2*0002~'), ['rejected']],
    ['a 997 in a group of another kind', acknowledging('AK1*MO*3~AK9*A*1*1*1').replace('GS*FA', 'GS*MO'), []],
    ['a 999', acknowledging('AK1*MO*3~AK9*A*1*1*1', undefined, '999'), []],
    [
      'our own 814, sent by way of an agent',
      toEdi(registrationMessage('814_16', 'A'), { receiver: '555000111' }),
      [],
    ],
  ])('answers %s with %3$j', async (_, file, expected) => expect(await answersTo(file)).toEqual(expected));
});

it.each([
  ['a 997 whose clock is weeks behind', acknowledging('AK1*MO*1~AK9*R*1*1*0', '20260101*1100'), 'rejected'],
  ['an acceptance with such a clock', acknowledging('AK1*MO*1~AK9*A*1*1*1', '20260101*1100'), 'pending'],
  ['a TA1 that gives another date', ta1('000000001', 'R', '260101'), 'rejected'],
])('takes %s for our own request, whose control number is never used twice', async (_, file, status) => {
  const book = testBook({ now: '2026-03-03T08:00', expectAcknowledgements: true });
  await book.request({ ...customer, esiId, purpose: 'RD002', requestedDate: '2026-03-09' });
  await book.send();
  await book.ingest(file);
  expect([await book.statusOf('Q1'), await book.at('2026-03-05').kinds()]).toEqual([status, []]);
});

it("takes no 997 to a retailer's other division for ours", async () => {
  const book = testBook();
  await book.ingest(
    writeInterchange([dnp('D1')], {
      sender: `${us}EAST`,
      receiver: oncor,
      controlNumber: 3,
      at: '2026-03-02T08:00',
    }),
  );
  await book.ingest(acknowledging('AK1*MO*3~AK9*R*1*1*0').replace(`${oncor}*${us}`, `${oncor}*${us}WEST`));
  expect(await book.statusOf('D1')).toBe('pending');
});

it('times a request that came twice by its earlier envelope of that day', async () => {
  const book = testBook();
  const copies = ['2026-03-03T11:00', '2026-03-03T09:00', '2026-03-03T10:00', '2026-03-04T07:00'];
  for (const [index, at] of copies.entries()) await book.ingest(sent([r1], index + 1, at));
  expect((await book.order('R1')).history[0].at).toBe('2026-03-03T09:00:00-06:00');
});

it.each([true, false])('renews a stale reconnect on the route of the first, with test %s', async (test) => {
  const book = testBook({ outbound: { test } });
  await book.ingest(cutOff);
  await book.reconnect({ esiId });
  await book.claimOutbox();
  const [{ edi }] = (await book.at('2026-03-04T09:00').send()).interchanges;
  expect(parseTransactions(edi)[0].set).toMatchObject({
    interchange: { test },
    group: { sender: us, receiver: oncor },
  });
});

describe('a 997 that rejects a set by a number that we never sent', () => {
  const requests = [dnp('D1'), rnp('R1', 'D1')];
  const stray = toEdi(acknowledgement(7, ['0009']));
  const doubted = async (...files) => {
    const book = testBook();
    for (const file of files) await book.ingest(file);
    return (await book.exceptions({ kind: 'notAcknowledged' })).map(({ reference }) => reference).sort();
  };

  it('leaves each set of the group in doubt, since it counts one of them as rejected', async () => {
    expect(await doubted(sent(requests, 7, '2026-03-02T08:00'), stray)).toEqual(['D1', 'R1']);
    expect(await doubted(stray, sent(requests, 7, '2026-03-02T08:00'))).toEqual(['D1', 'R1']);
  });

  it('may mean a set of the group that the book lacks, until the book has them all', async () => {
    expect(await doubted(sent(requests.slice(0, 1), 7, '2026-03-02T08:00'), stray)).toEqual([]);
    expect(
      await doubted(
        sent(requests.slice(0, 1), 7, '2026-03-02T08:00'),
        stray,
        sent(requests, 7, '2026-03-02T08:00'),
      ),
    ).toEqual(['D1', 'R1']);
  });
});
