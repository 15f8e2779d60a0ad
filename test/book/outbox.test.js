import { describe, expect, it } from 'vitest';
import { acknowledgement, complete, dnp, rnp, toEdi } from '../../src/testing/builders.js';
import { bookWith, customer, esiId, fact, tdsps, testBook } from '../support/book.js';

const work = { ...customer, esiId, requestedDate: '2026-03-03' };
const reread = (book, fields) => book.request({ ...work, purpose: 'RD002', ...fields });
const referencesIn = ({ interchanges }) => interchanges.map(({ references }) => references);

it('gives the same bytes until they are confirmed', async () => {
  const book = testBook();
  await book.disconnect(work);
  await expect(book.drainOutbox(() => Promise.reject(new Error('The gateway is down')))).rejects.toThrow(
    'gateway',
  );
  const { interchanges } = await book.claimOutbox();
  expect(await book.at('2026-03-02T15:00').claimOutbox()).toEqual({ interchanges, withdrawn: [] });
  expect([
    await book.confirmOutbox(interchanges[0].id),
    await book.confirmOutbox(interchanges[0].id),
  ]).toEqual([true, false]);
  expect(await book.claimOutbox()).toEqual({ interchanges: [], withdrawn: [] });
  expect((await book.order('Q1')).history).toMatchObject([{ at: '2026-03-02T15:00:00-06:00' }]);
});

it('never repeats a control number for a partner, not even one that another system used', async () => {
  const book = testBook({ outbound: { firstControlNumber: 40, test: true } });
  await book.ingest(toEdi(dnp('D1'), { controlNumber: 41 }));
  const names = [];
  for (const fields of [{}, { esiId: tdsps.TNMP.esiId }, {}]) {
    await reread(book, fields);
    await book.drainOutbox(({ name, edi }) => names.push(`${name} ${edi.split('*')[15]}`));
  }
  expect(names).toEqual([
    '1039940674000-000000040.edi T',
    '007929441-000000040.edi T',
    '1039940674000-000000042.edi T',
  ]);
});

it('lets no reconnect leave ahead of its disconnect, even from another worker', async () => {
  const book = testBook();
  await book.disconnect(work);
  expect(referencesIn(await book.claimOutbox({ leaseSeconds: 60 }))).toEqual([['Q1']]);
  await book.reconnect({ esiId });
  await reread(book, { esiId: tdsps.TNMP.esiId });
  expect(referencesIn(await book.drainOutbox(() => {}, { leaseSeconds: 60 }))).toEqual([['Q3']]);
  expect(referencesIn(await book.at('2026-03-02T12:02').send())).toEqual([['Q1'], ['Q2']]);
});

describe('a disconnect that has not left', () => {
  it.each([
    ['a payment', (book) => book.take(fact('payment', '2026-03-02T12:30')), 'paid'],
    [
      'a moratorium',
      (book) => book.take({ kind: 'moratorium', county: 'Dallas', from: '2026-03-03', to: '2026-03-03' }),
      'moratorium',
    ],
    ['a move-out', (book) => book.take(fact('movedOut', '2026-03-02T12:30')), 'moved out'],
    ["another system's reconnect", (book) => book.take(rnp('R1', 'Q1')), 'R1'],
    ['its date passing', (book) => book.at('2026-03-04T08:00'), '2026-03-03'],
  ])('is withdrawn by %s', async (_, happen, words) => {
    const book = testBook();
    await book.disconnect({ ...work, county: 'Dallas', confirmed: true });
    await happen(book.at('2026-03-02T13:00'));
    expect(await book.send()).toEqual({
      interchanges: [],
      withdrawn: [{ reference: 'Q1', esiId, reason: expect.stringContaining(words) }],
    });
    await book.rebuild();
    expect(await book.order('Q1')).toMatchObject({ status: 'cancelled', inOutbox: false, exceptions: [] });
  });

  it('is withdrawn with our own reconnect, so that the TDSP hears of neither', async () => {
    const book = testBook();
    await book.disconnect(work);
    await book.reconnect({ esiId });
    expect(await book.send()).toMatchObject({
      interchanges: [],
      withdrawn: [{ reference: 'Q1' }, { reference: 'Q2' }],
    });
    expect(await book.at('2026-04-01').kinds()).toEqual([]);
  });

  it.each([
    ['pending', [dnp('D1', { date: '2026-02-02' })]],
    ['worked', [dnp('D1'), complete('D1')]],
  ])('is withdrawn by a reconnect, which goes for the earlier disconnect that is %s', async (_, story) => {
    const book = await bookWith(...story);
    await book.disconnect({ ...work, confirmed: true });
    await book.reconnect({ esiId });
    expect(await book.send()).toMatchObject({
      interchanges: [{ references: ['Q2'] }],
      withdrawn: [{ reference: 'Q1' }],
    });
    expect(await book.order('Q2')).toMatchObject({ cites: 'D1' });
  });

  it('is withdrawn by a payment however long it then waits', async () => {
    const book = testBook();
    await book.disconnect({ ...work, requestedDate: '2026-03-25' });
    await book.take(fact('payment', '2026-03-02T12:30'));
    expect(await book.at('2026-03-24T08:00').send()).toMatchObject({
      interchanges: [],
      withdrawn: [{ reference: 'Q1', reason: expect.stringContaining('paid') }],
    });
  });

  it('goes after all if the payment bounced', async () => {
    const book = testBook();
    await book.disconnect(work);
    await book.retract((await book.record(fact('payment', '2026-03-02T12:00'))).id);
    expect(referencesIn(await book.send())).toEqual([['Q1']]);
  });
});

it('moves the date of a reconnect that waited overnight, which would otherwise be rejected', async () => {
  const book = await bookWith(dnp('D1'), complete('D1'));
  await book.reconnect({ esiId });
  const { interchanges } = await book.at('2026-03-03T06:00').send();
  expect(interchanges[0].edi).toContain('DTM*211*20260303');
  expect(await book.ingest(interchanges[0].edi)).toMatchObject({ duplicate: 1, problems: [] });
});

it('matches a 997 to what it sent', async () => {
  const book = testBook();
  await reread(book);
  await reread(book);
  await book.send();
  await book.take(acknowledgement(1, ['0002']));
  expect(await book.orders()).toMatchObject([{ status: 'pending' }, { status: 'rejected' }]);
});
