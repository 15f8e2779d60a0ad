import { describe, expect, it } from 'vitest';
import {
  complete,
  dnp,
  finalRead,
  holdUpdate,
  notice,
  reject,
  rnp,
  acknowledgement,
  toEdi,
} from '../../src/testing/index.js';
import { bookWith, esiId, fact, faultsOf, testBook } from '../support/book.js';

const noon = '2026-03-02T12:00';
const moratorium = { kind: 'moratorium', county: 'Dallas', from: '2026-03-03', to: '2026-03-04' };

it.each([
  [fact('payment', '2026-03-02T13:00'), []],
  [fact('payment', '2026-03-02T13:01'), ['inTheFuture? at']],
  [fact('protected', '2026-03-09', { reason: 'pledge' }), []],
  [fact('payment', noon, { esiId: '10999990000000001' }), []],
  [fact('payment', noon, { esiId: '20443720000000001' }), ['notAnEsiId? esiId']],
  [fact('payment', noon, { esiId: '10A43720000000001' }), ['notAnEsiId? esiId']],
  [fact('payment', noon, { esiId: '99104437200000001' }), ['notAnEsiId? esiId']],
  [fact('holdRemoved', noon, { hold: 'tampering' }), []],
  [fact('payment', noon, { hold: 'tampering' }), ['invalidField hold']],
  [fact('payment', noon, { until: '2026-03-09' }), ['invalidField until']],
  [fact('payment', noon, { note: 'N'.repeat(2001) }), ['invalidField note']],
  [fact('protected', 'soon', { reason: 'pledge', until: '2026-03-09' }), ['invalidField at']],
])('checks a fact (%#)', async (given, faults) =>
  expect(faultsOf(await testBook().record(given))).toEqual(faults),
);

it.each([
  [{ ...moratorium, county: 'Dalas' }, /Did you mean "dallas"/i],
  [{ ...moratorium, to: undefined }, /^is required\.$/],
  [fact('payment', noon, { account: ' ' }), /^must not be empty\.$/],
])('says how to mend one (%#)', async (given, words) => {
  expect((await testBook().record(given)).problems[0].message).toMatch(words);
});

it.each([
  [fact('payment', noon), { note: 'Cheque' }, 'recorded'],
  [fact('payment', noon), { account: 'A1' }, 'recorded'],
  [fact('payment', noon), { note: '' }, 'duplicate'],
  [fact('payment', noon, { note: 'Cheque' }), { note: 'Card' }, 'recorded'],
  [
    fact('payment', noon, { note: 'Cheque', account: 'A1' }),
    { note: ' Cheque ', account: ' A1 ' },
    'duplicate',
  ],
  [moratorium, { cause: 'heat' }, 'recorded'],
  [moratorium, { county: ' DALLAS ' }, 'duplicate'],
])('tells a second fact from a repeat (%#)', async (first, changes, outcome) => {
  expect(await (await bookWith(first)).record({ ...first, ...changes })).toMatchObject({ outcome });
});

it('tells each fact and notice in the history, with what was retracted', async () => {
  const book = await bookWith(
    fact('holdAdded', '2026-03-01T09:00', { hold: 'tampering' }),
    fact('holdAdded', '2026-03-01T10:00', { hold: 'paymentPlan' }),
    fact('protected', '2026-03-01T11:00', { reason: 'medical', until: '2026-05-01' }),
    notice('N1', 'suspend', { reason: 'TM001', specialNeeds: true }),
    holdUpdate('U1', null, { time: '09:00:00', specialNeeds: false }),
    holdUpdate('U2', null, { time: '09:30:00', switchHoldCode: 'ZZ' }),
  );
  const payment = fact('payment', '2026-03-02T10:00', { prepaid: true, note: 'Card' });
  const { id } = await book.record(payment);
  expect(await book.retract(id)).toEqual({ outcome: 'recorded', id, problems: [] });
  expect(await book.retract(id)).toEqual({ outcome: 'duplicate', id, problems: [] });
  expect([faultsOf(await book.record(payment)), faultsOf(await book.retract('none'))]).toEqual([
    ['retracted?'],
    ['notFound'],
  ]);
  expect((await book.premise(esiId)).history.map(({ summary }) => summary)).toEqual([
    'Switch hold added (tampering)',
    'Switch hold added (payment plan)',
    "Protected from a disconnect for non-payment, by a physician's statement, until 2026-05-01",
    'Notice of a suspension or planned outage (TM001). Special needs: yes',
    "The TDSP changed the premise's record. Special needs: no",
    'The TDSP sent unknown switch-hold code ZZ',
    'Payment received (prepaid): Card',
    'Retracted',
  ]);
});

it.each(['movedOut', 'switchedAway'])(
  'takes no account from %s, which names someone who has gone',
  async (kind) => {
    expect(await (await bookWith(fact(kind, noon, { account: 'OLD' }))).premise(esiId)).toMatchObject({
      account: null,
    });
  },
);

it('finds only the account that is asked for', async () => {
  const book = await bookWith(
    dnp('D1'),
    fact('payment', noon, { account: 'A-1' }),
    fact('switchedIn', '2026-03-04', { account: 'B-2' }),
  );
  const found = async (account) => (await book.exceptions({ account })).map(({ kind }) => kind);
  expect([await found('a 1'), await found('b2')]).toEqual([[], ['disconnectStillLive']]);
});

describe('resolving', () => {
  it.each([
    [undefined, {}, 'invalidField note'],
    ['N'.repeat(2001), {}, 'invalidField note'],
    ['Done', { outcome: 'powerOn' }, 'invalidField outcome'],
  ])('is refused for a bad note or outcome (%#)', async (note, options, fault) => {
    const book = await bookWith(complete('F9'));
    expect(faultsOf(await book.resolve((await book.exceptions())[0].id, note, options))).toEqual([fault]);
  });

  it.each([
    ['disconnectStillLive', [dnp('D1'), rnp('R1', 'D1'), reject('R1')]],
    ['reconnectFailed', [rnp('R1', 'D1'), reject('R1')]],
    ['disconnectBarred', [dnp('D1'), fact('protected', noon, { reason: 'pledge' })]],
  ])('takes an outcome for %s', async (kind, story) => {
    const book = await bookWith(...story);
    const [{ id }] = await book.exceptions({ kind });
    await book.resolve(id, 'N'.repeat(2000), { outcome: 'notOwed' });
    expect(await book.at('2026-03-04').kinds()).toEqual([]);
  });

  it('retracts the last of several resolutions, and keeps a note in the order that it was about', async () => {
    const book = (await bookWith(dnp('D1'))).at('2026-03-09');
    const [{ id }] = await book.exceptions({ kind: 'disconnectOverdue' });
    await book.resolve(id, ' Asked Oncor ');
    expect((await book.order('D1')).history.at(-1).summary).toBe('Resolved: Asked Oncor');
    expect((await book.story(esiId)).events.at(-1)).toMatchObject({ order: 'D1', type: 'resolution' });
  });
});

// A stored resolution or retraction names an id, so one that changed would bring an old exception back.
it('gives each thing the id that stored books know it by', async () => {
  const book = testBook();
  const ids = await book.recordAll([
    fact('payment', noon),
    fact('holdAdded', noon, { hold: 'tampering' }),
    moratorium,
    { ...moratorium, cause: 'heat' },
  ]);
  await book.take(complete('F9'), finalRead('X', '2026-03-02', { action: 'cancel', cites: 'U0' }), dnp('D1'));
  await book.ingest(
    toEdi([
      { ...acknowledgement(7), hasUnnamedRejections: true },
      holdUpdate('U1', true),
      holdUpdate('U1', false),
    ]),
  );
  expect([...ids, ...(await book.at('2026-04-01').exceptions())].map(({ id }) => id)).toEqual([
    'payment-1pjou5zalz4',
    'holdAdded-209isagu0jk',
    'moratorium-u7eogcihax',
    'moratorium-pbbxjz2ox1',
    'reconnectDue-1nhmms74mr9',
    'disconnectOverdue-1l9auuwjlln',
    'responseMissing-2d1hmea9zfk',
    'unmatched-1g10c1gmyh6',
    'unmatched-1b360ou2v41',
    'unmatched-7y6adgjm04',
    'conflict-f1vqcp5jjt',
  ]);
});
