import { describe, expect, it } from 'vitest';
import { acknowledgement, complete, dnp } from '../../src/testing/builders.js';
import { bookWith, customer, esiId, fact, sentBy, tdsps, testBook } from '../support/book.js';

const work = { ...customer, esiId, requestedDate: '2026-03-03' };
const neighbour = { ...work, esiId: '10443720000000002' };
const off = [dnp('D1'), complete('D1', '2026-03-02T09:00')];
const referencesIn = ({ interchanges }) => interchanges.map(({ references }) => references);

describe('a partner whose send throws', () => {
  async function queued() {
    const book = testBook();
    for (const name of ['Oncor', 'TNMP', 'Lubbock']) {
      await book.request({ ...work, purpose: 'RD002', esiId: tdsps[name].esiId });
    }
    await book.disconnect(work);
    return book;
  }

  it('holds up no other, and the caller still hears of it', async () => {
    const [book, down, tried] = [await queued(), new Error('Oncor is down'), []];
    const send = ({ partner, references }) => {
      tried.push(...references);
      if (partner === tdsps.Oncor.tdsp.duns) throw down;
    };
    let result;
    await expect(book.drainOutbox(send, { onDone: (done) => (result = done) })).rejects.toBe(down);
    expect([tried, referencesIn(result)]).toEqual([
      ['Q1', 'Q2', 'Q3'],
      [['Q2'], ['Q3']],
    ]);
    expect(referencesIn(await book.send())).toEqual([['Q1'], ['Q4']]);
  });

  it('is reported with the others that fail', async () => {
    const send = ({ partner }) => Promise.reject(new Error(`${partner} is down`));
    const { errors, message } = await (await queued()).drainOutbox(send).catch((error) => error);
    expect([errors.length, message]).toEqual([3, expect.stringContaining('007929441 is down')]);
  });
});

describe('a reconnect that was claimed, and is stuck past its date', () => {
  async function stuck() {
    const book = await bookWith(...off, fact('payment', '2026-03-02T11:00'));
    await book.reconnect({ esiId, idempotencyKey: 'k' });
    await book.request({ ...neighbour, purpose: 'RD002' });
    await book.claimOutbox();
    return book.at('2026-03-03T06:00');
  }

  it('gives way to a fresh one that is dated today, and the alarm stays until that has left', async () => {
    const book = await stuck();
    expect(await book.claimOutbox()).toMatchObject({
      interchanges: [{ controlNumber: 2 }],
      withdrawn: [{ reference: 'Q1' }],
    });
    expect(await book.kinds()).toEqual(['reconnectDue']);
    expect(await sentBy(book)).toMatchObject([
      { reference: 'Q3', cites: 'D1', date: '2026-03-03', requestedDate: '2026-03-03' },
      { reference: 'Q2' },
    ]);
    expect([await book.kinds(), await book.statusOf('Q1')]).toEqual([[], 'cancelled']);
    expect(await book.reconnect({ esiId, idempotencyKey: 'k' })).toMatchObject({ outcome: 'duplicate' });
  });

  it('still counts if it turns out to have been worked', async () => {
    const book = await stuck();
    await book.send();
    expect(await (await book.take(complete('Q1', '2026-03-02T15:00'))).premise(esiId)).toMatchObject({
      power: 'on',
      exceptions: [],
    });
  });

  it.each([
    ['answered', (book) => book.take(complete('Q1', '2026-03-02T15:00'))],
    ['acknowledged', (book) => book.take(acknowledgement(1))],
    ['cancelled', (book) => book.cancel({ reference: 'Q1' })],
  ])('needs no fresh one if it has been %s', async (_, happen) => {
    const book = await stuck();
    await happen(book);
    expect(await sentBy(book)).toMatchObject([{ reference: 'Q2' }]);
  });
});

describe.each([
  ['paid', fact('payment', '2026-03-02T12:30'), 'reconnectDue'],
  ['protected', fact('protected', '2026-03-02T12:30', { reason: 'medical' }), 'disconnectBarred'],
  [
    'put under a moratorium',
    { kind: 'moratorium', county: 'Dallas', from: '2026-03-03', to: '2026-03-03' },
    'disconnectBarred',
  ],
])('a claimed disconnect that has since been %s', (_, news, kind) => {
  it('is never offered again, and may have reached the TDSP', async () => {
    const book = testBook();
    await book.requestAll([
      { ...work, purpose: 'DC001', county: 'Dallas' },
      { ...neighbour, purpose: 'DC001', county: 'Tarrant' },
    ]);
    const {
      interchanges: [first],
    } = await book.claimOutbox();
    const { id } = await book.at('2026-03-02T13:00').record(news);
    expect(await book.kinds()).toEqual([kind]);
    expect(await book.send()).toMatchObject({
      interchanges: [{ references: ['Q2'] }],
      withdrawn: [],
      heldBack: [{ reference: 'Q1' }],
    });
    expect([await book.kinds(), await book.statusOf('Q1'), await book.confirmOutbox(first.id)]).toEqual([
      [kind],
      'pending',
      false,
    ]);

    await book.reconnect({ esiId });
    await book.retract(id);
    expect(await sentBy(book)).toMatchObject([{ purpose: 'RC001', cites: 'Q1' }]);
  });
});

it("keeps disconnects in interchanges of their own, and each premise's requests in order", async () => {
  const book = await bookWith(...off);
  await book.reconnect({ esiId });
  await book.clearance(neighbour);
  await book.clearance({ ...work, esiId: '10443720000000003' });
  expect(referencesIn(await book.send())).toEqual([['Q1'], ['Q2', 'Q4'], ['Q3', 'Q5']]);
});

it('lets no reconnect overtake a disconnect that has to be sealed again', async () => {
  const book = testBook();
  await book.disconnect(work);
  await book.clearance(neighbour);
  await book.claimOutbox();
  await book.take(fact('payment', '2026-03-02T12:00'));
  expect(referencesIn(await book.send())).toEqual([['Q2'], ['Q3']]);
});
