import { describe, expect, it } from 'vitest';
import { cancel, change, complete, dnp, reject, request, rnp } from '../../src/testing/builders.js';
import { bookWith, customer, esiId, fact, faultsOf, sentBy, tdsps, testBook } from '../support/book.js';

const work = { ...customer, esiId, purpose: 'RD002', requestedDate: '2026-03-03' };
const theirs = { retailer: { name: 'B', duns: '999999999' } };
const worked = (order, at = '2026-03-02T09:00') => [order, complete(order, at)];
const lastWeek = { date: '2026-02-23' };
const clearance = request('DC002', 'C1');

describe('reconnect()', () => {
  it.each([
    [
      'the non-pay disconnect before a clearance',
      [dnp('D1', lastWeek), ...worked(clearance)],
      {},
      'RC001 D1',
      ['otherDisconnect?', 'otherCut?'],
    ],
    [
      'the clearance, if its code is given',
      [dnp('D1', lastWeek), clearance],
      { purpose: 'RC002' },
      'RC002 C1',
      ['otherDisconnect?', 'otherCut?'],
    ],
    [
      'one with no reconnect yet',
      [dnp('D1', lastWeek), rnp('R1', 'D1', lastWeek), clearance],
      {},
      'RC002 C1',
      ['otherCut?'],
    ],
    [
      'one that was worked before one that is pending',
      [...worked(dnp('D1', lastWeek), '2026-02-24T09:00'), dnp('D2')],
      {},
      'RC001 D1',
      ['otherDisconnect?'],
    ],
    ['the later of two alike', [dnp('D1', lastWeek), dnp('D2')], {}, 'RC001 D2', ['otherDisconnect?']],
    [
      'the one that is named',
      [dnp('D1', lastWeek), dnp('D2')],
      { reference: 'D1' },
      'RC001 D1',
      ['otherDisconnect?'],
    ],
    [
      'one that is over, if it is named',
      [dnp('D1', lastWeek), reject('D1'), dnp('D2')],
      { reference: 'D1' },
      'RC001 D1',
      ['disconnectOver?', 'otherDisconnect?'],
    ],
    [
      'one never answered, though the power was seen on',
      [dnp('D1', { date: '2026-02-02' }), fact('energized', '2026-03-02')],
      {},
      'RC001 D1',
      ['disconnectOver?'],
    ],
    ['one that the book lacks', [], { ...customer, reference: 'OLD' }, 'RC001 OLD', []],
    ['a DC005 that the book lacks', [], { ...customer, reference: 'OLD', purpose: 'RC005' }, 'RC005 OLD', []],
    ['none, for an RC005 with none named', [], { ...customer, purpose: 'RC005' }, 'RC005', []],
    ['none, after an RC003 has failed', [request('RC003', 'R1'), reject('R1')], {}, 'RC003', []],
    ['none, for a code that we do not know', worked(request('DC099', 'D3')), {}, 'RC003', []],
    [
      "another retailer's, if it is told to",
      [dnp('D1', theirs)],
      { ...customer, purpose: 'RC001' },
      'RC001 D1',
      ['otherRetailer?'],
    ],
    [
      'a response that names no retailer',
      [complete(dnp('D1'), '2026-03-02T09:00', { retailer: null })],
      customer,
      'RC001 D1',
      [],
    ],
    [
      'the one that is given over the one that failed',
      [rnp('R1', 'OLD'), reject('R1')],
      { ...customer, reference: 'NEW' },
      'RC001 NEW',
      [],
    ],
  ])('cites %s', async (_, story, fields, sent, warnings) => {
    const book = await bookWith(...story);
    expect(faultsOf(await book.reconnect({ esiId, ...fields }))).toEqual(warnings);
    expect((await sentBy(book)).map(({ purpose, cites }) => [purpose, cites].join(' ').trim())).toEqual([
      sent,
    ]);
  });

  it.each([
    [[dnp('D1')], { reference: 'D1', purpose: 'RC002' }, 'wrongReconnect purpose'],
    [[dnp('D1')], { purpose: 'DC001' }, 'invalidField purpose'],
    [[request('RD002', 'F1')], { reference: 'F1' }, 'wrongReference reference'],
    [[rnp('R1', 'OLD'), complete('R1')], { reference: 'R1' }, 'wrongReference reference'],
    [[dnp('D1', { esiId: '10443720000000002' })], { reference: 'D1' }, 'wrongReference reference'],
    [[], { reference: 'not-one' }, 'invalidField reference'],
    [[dnp('D1'), reject('D1')], {}, 'noDisconnect'],
    [[rnp('R1', 'OLD'), reject('R1')], { purpose: 'RC002' }, 'noDisconnect'],
    [[clearance], { purpose: 'RC001' }, 'noDisconnect'],
  ])('is refused where it could cite nothing right (%#)', async (story, fields, fault) => {
    expect(faultsOf(await (await bookWith(...story)).reconnect({ ...customer, esiId, ...fields }))).toEqual([
      fault,
    ]);
  });

  it.each([
    [[dnp('D1')], '2026-03-02', '2026-03-02', []],
    [[dnp('D1')], '2026-03-05', '2026-03-05', []],
    [
      [{ ...clearance, requestedDate: '2026-03-05' }],
      '2026-03-04',
      '2026-03-05',
      ['dateMoved? requestedDate'],
    ],
    [worked({ ...clearance, requestedDate: '2026-03-05' }), undefined, '2026-03-02', []],
  ])('asks for the soonest date that is safe (%#)', async (story, requestedDate, sent, warnings) => {
    const book = await bookWith(...story);
    expect(faultsOf(await book.reconnect({ esiId, requestedDate }))).toEqual(warnings);
    expect(await sentBy(book)).toMatchObject([{ requestedDate: sent }]);
  });

  it('takes the customer, and not the meter, from an earlier order where it has only the response', async () => {
    const earlier = request('SH001', 'H1', { ...lastWeek, meter: 'M7' });
    const book = await bookWith(earlier, complete(dnp('D1'), '2026-03-02T09:00'));
    await book.reconnect({ esiId });
    expect(await sentBy(book)).toMatchObject([{ cites: 'D1', customer: earlier.customer, meter: null }]);
  });

  it.each([
    ['Oncor', 'sameDay', 'sameDay'],
    ['Oncor', undefined, 'standard'],
    ['Nueces', 'sameDay', 'standard'],
  ])('shows in a dry run what it would send to %s, asked for %s', async (tdsp, priority, shown) => {
    const book = await bookWith(dnp('D1', tdsps[tdsp]));
    expect((await book.reconnect({ esiId: tdsps[tdsp].esiId, priority }, { dryRun: true })).preview).toEqual({
      purpose: 'RC001',
      cites: 'D1',
      priority: shown,
      requestedDate: '2026-03-02',
      tdsp,
      customerName: 'SAMPLE CUSTOMER',
      address: '1 EXAMPLE ST, DALLAS',
      phone: '2145550100',
    });
  });

  it('asks for a phone call only for a reconnect that is wanted today', async () => {
    const { esiId: premise } = tdsps.Nueces;
    const book = (await bookWith(dnp('D1', tdsps.Nueces))).at('2026-03-02T16:00');
    expect(faultsOf(await book.request({ ...work, esiId: premise, requestedDate: '2026-03-02' }))).toEqual(
      [],
    );
    expect(
      faultsOf(await book.reconnect({ esiId: premise, requestedDate: '2026-03-03' }, { dryRun: true })),
    ).toEqual([]);
    expect(faultsOf(await book.reconnect({ esiId: premise }))).toEqual(['callRequired?']);
    expect(faultsOf(await book.cancel({ reference: 'Q3' }))).toEqual([]);
  });
});

describe('a change or cancel', () => {
  const F1 = request('RD002', 'F1', lastWeek);

  it.each([
    [[F1], 'cancel', { reference: undefined }, ['missingField reference']],
    [[{ ...F1, ...theirs }], 'cancel', {}, ['notFound reference']],
    [[dnp('F1')], 'cancel', {}, ['notAllowed action']],
    [[F1], 'change', { purpose: 'RD001' }, ['wrongReference purpose']],
    [[F1], 'cancel', { esiId: '10443720000000002' }, ['wrongReference esiId']],
    [[F1], 'change', { requestedDate: '2026-02-27' }, ['backdated requestedDate']],
    [[F1], 'change', { comments: 'Dog in yard' }, []],
    [[F1], 'cancel', { requestedDate: '2026-02-27' }, []],
    [[F1, cancel('C1', F1)], 'cancel', {}, ['cancelPending?']],
    [[F1, change('C1', F1)], 'cancel', {}, []],
    [[request('DC003', 'F1', { meter: null })], 'cancel', {}, []],
    [[request('ME010', 'F1', { comments: null })], 'cancel', {}, []],
    [[clearance, fact('specialNeedsAdded', '2026-03-01')], 'cancel', { reference: 'C1' }, []],
  ])('is checked against its order (%#)', async (story, action, fields, faults) => {
    expect(faultsOf(await (await bookWith(...story))[action]({ reference: 'F1', ...fields }))).toEqual(
      faults,
    );
  });

  it('builds on a change that is still on its way', async () => {
    const book = await bookWith(F1, change('C1', F1, { requestedDate: '2026-03-09' }), cancel('C2', F1));
    await book.change({ reference: 'F1', comments: 'Dog in yard' });
    await book.cancel({ reference: 'F1', requestedDate: '2026-03-20' });
    expect(await sentBy(book)).toMatchObject([
      { requestedDate: '2026-03-09' },
      { requestedDate: '2026-03-09' },
    ]);
  });
});

describe('a retry', () => {
  const story = [dnp('D1'), request('RD002', 'F1'), request('RD002', 'F2')];
  const [same, other] = [
    ['duplicate', 'keyReused? idempotencyKey'],
    ['refused', 'keyReused idempotencyKey'],
  ];
  const cancelOf = (reference, more) => (book) => book.cancel({ reference, idempotencyKey: 'k', ...more });
  const asking = (more) => (book) => book.request({ ...work, idempotencyKey: 'k', ...more });
  const reconnecting = (more) => (book) => book.reconnect({ esiId, idempotencyKey: 'k', ...more });

  it.each([
    [asking(), asking({ comments: 'Dog' }), same],
    [asking(), asking({ purpose: 'RD001' }), other],
    [asking(), asking({ esiId: '10443720000000002' }), other],
    [reconnecting(), reconnecting({ comments: 'Dog' }), same],
    [cancelOf('F1'), cancelOf('F1', { comments: 'Dog' }), same],
    [cancelOf('F1'), cancelOf('F2'), other],
    [cancelOf('F1'), asking(), other],
  ])(
    'with other details is a duplicate only if it is for the same work (%#)',
    async (first, second, expected) => {
      const book = await bookWith(...story);
      await first(book);
      const result = await second(book);
      expect([result.outcome, ...faultsOf(result)]).toEqual(expected);
    },
  );

  it('is told that the first was withdrawn', async () => {
    const book = testBook();
    await asking({ purpose: 'DC001' })(book);
    await (await book.take(fact('payment', '2026-03-02T12:00'))).send();
    expect(faultsOf(await asking({ purpose: 'DC001' })(book))).toEqual(['withdrawn?']);
  });

  it("may use another retailer's reference, and not one of our own", async () => {
    const book = await bookWith(
      request('RD002', 'F1'),
      request('RD002', 'F2', theirs),
      request('RD002', 'Q1'),
    );
    expect(faultsOf(await book.request(work))).toEqual(['referenceReused']);
    expect(faultsOf(await book.request({ ...work, newReference: 'F1' }))).toEqual([
      'referenceReused newReference',
    ]);
    expect(faultsOf(await book.request({ ...work, newReference: 'F2' }))).toEqual([]);
  });
});
