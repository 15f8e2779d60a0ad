import { describe, expect, it } from 'vitest';
import { accept, complete, dnp, reject, request, rnp } from '../../src/testing/builders.js';
import { bookWith, codesOf, customer, esiId, fact, tdsps, sentBy, testBook } from '../support/book.js';

const work = { ...customer, esiId, requestedDate: '2026-03-03' };
const off = [dnp('D1'), complete('D1', '2026-03-02T09:00')];
const moratorium = { kind: 'moratorium', county: 'Dallas', from: '2026-03-03', to: '2026-03-04' };

const theirs = { retailer: { name: 'B', duns: '999999999' } };

async function expectRefusal(book, asking, code, words = '') {
  const before = [await book.orders(), await book.changes()];
  expect(await asking()).toMatchObject({
    outcome: 'refused',
    reference: null,
    problems: [{ severity: 'error', code, message: expect.stringContaining(words) }],
  });
  expect([await book.orders(), await book.changes()]).toEqual(before);
}

describe('a disconnect', () => {
  it('is written with the defaults, in characters that X12 can carry', async () => {
    const book = testBook();
    const result = await book.disconnect({
      ...work,
      customerName: 'José Muñoz*Søn',
      state: 'tx',
      phone: '+1 (214) 555-0100',
    });
    expect(result).toMatchObject({
      outcome: 'queued',
      reference: 'Q1',
      problems: [{ severity: 'warning', code: 'delimiterReplaced', field: 'customerName' }],
    });
    expect(await book.order('Q1')).toMatchObject({ status: 'pending', inOutbox: true });
    expect(await sentBy(book)).toMatchObject([
      {
        purpose: 'DC001',
        time: null,
        location: 'MTR',
        fridayAuthorized: false,
        priority: '01',
        tdsp: { duns: '1039940674000' },
        customer: { name: 'JOSE MUNOZ SON', state: 'TX', phones: ['2145550100'] },
      },
    ]);
  });

  it('gets a random reference unless it is given one', async () => {
    const book = testBook({ newReference: undefined });
    expect((await book.disconnect(work)).reference).toMatch(/^[A-Z0-9]{20}$/);
    expect((await book.request({ ...work, purpose: 'RD002', newReference: 'MINE1' })).reference).toBe(
      'MINE1',
    );
    await expectRefusal(
      book,
      () => book.request({ ...work, purpose: 'RD001', newReference: 'MINE1' }),
      'referenceReused',
    );
  });

  it.each([
    ['disconnectPending', [dnp('D1')], {}, 'D1'],
    ['disconnectPending', [request('DC005', 'D1')], { confirmed: true }, 'D1'],
    ['backdated', [], { requestedDate: '2026-02-26' }, ''],
    ['notStaffed', [], { requestedDate: '2026-03-06', confirmed: true }, '2026-03-09'],
    ['notStaffed', [], { requestedDate: '2026-03-07' }, 'weekend'],
    ['notStaffed', [], { requestedDate: '2026-11-25' }, '2026-11-30'],
    ['notStaffed', [], { requestedDate: '2026-11-26' }, 'a holiday'],
    ['moratorium', [moratorium], { county: 'DALLAS COUNTY', confirmed: true }, 'Dallas'],
    ['moratorium', [{ ...moratorium, from: '2026-03-02', to: '2026-03-02' }], { county: 'Dallas' }, 'Dallas'],
    ['moratorium', [moratorium], { zip: '75201' }, 'Dallas'],
    // The Census Bureau's table has no ZIP code that is only for post office boxes.
    ['countyRequired', [moratorium], { zip: '75221' }, 'county'],
    ['countyRequired', [moratorium], { county: 'Dalas', zip: '75221' }, 'no Texas county'],
    ['tdspUnknown', [], { esiId: tdsps.Unlisted.esiId }, 'DUNS'],
    ['invalidField', [], { esiId: '1.04437E+16' }, 'spreadsheet'],
    ['esiIdRounded', [], { esiId: '1008901023456780000000' }, 'spreadsheet'],
    ['invalidField', [], { customerName: '.' }, 'letter'],
    ['invalidField', [], { specialNeed: true }, 'specialNeeds'],
    ['missingField', [], { phone: '' }, 'required'],
  ])('is refused as %s (%#)', async (code, story, fields, words) => {
    const book = await bookWith(...story);
    await expectRefusal(book, () => book.disconnect({ ...work, ...fields }), code, words);
  });

  it.each([
    ['specialNeeds', [], { specialNeeds: true }],
    ['recentPayment', [fact('payment', '2026-02-27T08:00')], {}],
    ['premiseLeft', [fact('movedOut', '2026-02-10')], {}],
    ['premiseLeft', [fact('switchedAway', '2026-02-10')], {}],
    [
      'premiseLeft',
      [fact('switchedAway', '2026-02-10'), request('RC003', 'R3', theirs), complete('R3', undefined, theirs)],
      {},
    ],
    ['recentPayment', [fact('payment', '2026-02-20T08:00')], {}],
    ['recentPayment', [fact('payment', '2026-03-02T08:00', { prepaid: true })], {}],
    ['newCustomer', [fact('payment', '2026-02-27T08:00'), fact('movedIn', '2026-03-01')], {}],
    ['recentPayment', [fact('tamperingPaid', '2026-02-23T08:00')], { purpose: 'DC005' }],
    [
      'specialNeeds',
      [dnp('D1', { specialNeeds: true }), reject('D1'), request('SH001', 'H1', { specialNeeds: null })],
      {},
    ],
    ['responseMissing', [dnp('D1', { date: '2026-02-10' })], {}],
  ])('takes a confirmation to overrule %s', async (code, story, fields) => {
    const book = await bookWith(...story);
    await expectRefusal(book, () => book.disconnect({ ...work, ...fields }), code, 'confirmed');
    expect(await book.disconnect({ ...work, ...fields, confirmed: true })).toMatchObject({
      outcome: 'queued',
    });
    expect(await sentBy(book)).toHaveLength(1);
  });

  it.each([
    [[moratorium], { county: 'Tarrant' }],
    [[moratorium], { requestedDate: '2026-03-05' }],
    [[fact('payment', '2026-02-19T23:00')], {}],
    [[fact('payment', '2026-02-26T23:00', { prepaid: true })], {}],
    [[fact('tamperingPaid', '2026-03-02T08:00')], {}],
    [[fact('movedIn', '2026-02-19')], {}],
    [[fact('switchedAway', '2026-02-10'), request('RC003', 'R3'), complete('R3')], {}],
  ])('goes when no guard applies (%#)', async (story, fields) => {
    expect(await (await bookWith(...story)).disconnect({ ...work, ...fields })).toEqual({
      outcome: 'queued',
      reference: 'Q1',
      problems: [],
    });
  });

  it('may be for a Friday, with flag Y, if the retailer is staffed on weekends', async () => {
    const book = testBook({ retailer: { name: 'A', duns: '123456789', staffedOnWeekends: true } });
    await expectRefusal(
      book,
      () => book.disconnect({ ...work, requestedDate: '2026-03-07', priority: 'prepaid' }),
      'prepaidOnWeekend',
    );
    await book.disconnect({ ...work, requestedDate: '2026-03-06' });
    expect(await sentBy(book)).toMatchObject([{ fridayAuthorized: true }]);
  });

  it('is refused for a weekend day while payments show that the customer is prepaid', async () => {
    const book = testBook({ retailer: { name: 'A', duns: '123456789', staffedOnWeekends: true } });
    await book.take(fact('payment', '2026-02-02T10:00', { prepaid: true }));
    const saturday = { ...work, requestedDate: '2026-03-07' };
    await expectRefusal(book, () => book.disconnect(saturday), 'prepaidOnWeekend');
    await book.take(fact('payment', '2026-02-09T10:00', { prepaid: false }));
    expect(await book.disconnect(saturday)).toMatchObject({ outcome: 'queued' });
  });

  it('is queued once for an idempotency key', async () => {
    const book = testBook();
    await book.disconnect({ ...work, idempotencyKey: 'k' });
    expect(await book.at('2026-03-09').disconnect({ ...work, idempotencyKey: 'k' })).toEqual({
      outcome: 'duplicate',
      reference: 'Q1',
      status: 'pending',
      problems: [],
    });
    await expectRefusal(book, () => book.reconnect({ esiId, idempotencyKey: 'k' }), 'keyReused');
  });

  it('needs a reconnect if a payment from just before it is recorded too late to stop it', async () => {
    const book = await bookWith(fact('payment', '2026-02-27T08:00'), fact('payment', '2026-02-20T08:00'));
    await book.disconnect({ ...work, confirmed: true });
    await book.send();
    expect(await book.kinds()).toEqual([]);
    await book.take(fact('payment', '2026-03-01T23:30'));
    expect(await book.exceptions()).toMatchObject([
      { kind: 'reconnectDue', dueAt: '2026-03-02T14:00:00-06:00' },
    ]);
  });

  it('needs the retailer in the settings', async () => {
    await expect(testBook({ retailer: undefined }).disconnect(work)).rejects.toMatchObject({
      code: 'invalidSettings',
    });
  });
});

describe('a reconnect', () => {
  it.each([
    ['DC001', true, 'RC001', 'D1'],
    ['DC002', true, 'RC002', 'D1'],
    ['DC004', true, 'RC004', null],
    ['DC005', true, 'RC005', null],
    ['DC005', false, 'RC005', 'D1'],
  ])('after %s (worked: %s) is %s, citing %s', async (purpose, isWorked, reconnect, cites) => {
    const disconnect = request(purpose, 'D1');
    const book = await bookWith(disconnect, ...(isWorked ? [complete('D1')] : []));
    await book.reconnect({ esiId, comments: 'Gate unlocked' });
    expect(await sentBy(book)).toMatchObject([
      { purpose: reconnect, cites, requestedDate: '2026-03-02', customer: disconnect.customer },
    ]);
  });

  it.each([
    ['Oncor', '02 03 04 05'],
    ['CenterPoint', '02 01 02 05'],
    ['AEP Central', '99 01 99 05'],
    ['AEP North', '99 01 99 05'],
    ['TNMP', '02 03 04 05'],
    ['Lubbock', '02 03 04 05'],
    ['Nueces', '01 02 02 01'],
  ])("gives %s's own code for each priority", async (name, codes) => {
    const book = await bookWith(dnp('D1', tdsps[name]));
    for (const priority of ['sameDay', 'weekend', 'holiday', 'prepaid']) {
      await book.reconnect({ esiId: tdsps[name].esiId, priority });
    }
    expect((await sentBy(book)).map(({ priority }) => priority).join(' ')).toBe(codes);
  });

  it.each([
    ['has a malformed reference', dnp('DNP-1')],
    ['came from our DUNS with a suffix', dnp('D1', { retailer: { name: 'A', duns: '123456789EAST' } })],
  ])('goes when its disconnect %s', async (_, disconnect) => {
    const book = await bookWith(disconnect, complete(disconnect));
    expect(await book.reconnect({ esiId })).toMatchObject({ outcome: 'queued' });
    expect(await sentBy(book)).toMatchObject([{ purpose: 'RC001', cites: disconnect.reference }]);
  });

  it("after another retailer's disconnect is RC003, with a customer of our own", async () => {
    const book = await bookWith(dnp('D1', { retailer: { name: 'B', duns: '999999999' } }));
    expect(codesOf(await book.reconnect({ esiId })).slice(0, 2)).toEqual(['otherRetailer', 'missingField']);
    await book.reconnect({ ...customer, esiId });
    expect(await sentBy(book)).toMatchObject([{ purpose: 'RC003', cites: null }]);
  });

  it('leans toward being sent', async () => {
    const book = await bookWith(...off, rnp('R1', 'D1'), moratorium);
    const result = await book.reconnect({ esiId, requestedDate: '2026-02-01' });
    expect([result.outcome, codesOf(result)]).toEqual(['queued', ['reconnectPending', 'dateMoved']]);
    expect(await sentBy(book)).toMatchObject([{ requestedDate: '2026-03-02' }]);
  });

  it('with no disconnect to cite is pointed to RC003, or may name one', async () => {
    const book = testBook();
    await expectRefusal(book, () => book.request({ ...work, purpose: 'RC001' }), 'noDisconnect', 'RC003');
    await book.request({ ...work, purpose: 'RC001', reference: 'OLD1' });
    await book.request({ ...work, purpose: 'RC003' });
    expect(await sentBy(book)).toMatchObject([{ cites: 'OLD1' }, { cites: null }]);
  });

  it('clears reconnectDue only once it has left', async () => {
    const book = await bookWith(...off, fact('payment', '2026-03-02T11:00', { prepaid: true }));
    await book.reconnect({ esiId });
    expect(await book.exceptions()).toMatchObject([
      { kind: 'reconnectDue', message: expect.stringContaining('in the outbox') },
    ]);
    expect(await sentBy(book)).toMatchObject([{ priority: '05' }]);
    expect(await book.kinds()).toEqual([]);
  });
});

it('sends a clearance and its reconnect together, or neither', async () => {
  const book = await bookWith(request('DC002', 'OLD'), complete('OLD'));
  expect(await book.clearance({ ...work, reconnectDate: 'soon' })).toMatchObject({
    disconnect: { outcome: 'refused' },
    reconnect: { outcome: 'refused' },
  });
  await book.clearance(work);
  const [disconnect, ...rest] = await sentBy(book);
  expect([disconnect.purpose, rest]).toMatchObject([
    'DC002',
    [{ purpose: 'RC002', cites: disconnect.reference, requestedDate: '2026-03-03' }],
  ]);
});

it.each([
  ['DC003', 'meter'],
  ['ME010', 'comments'],
  ['RC004', 'comments'],
])('refuses %s without its %s', async (purpose, field) => {
  expect(await testBook().request({ ...work, purpose })).toMatchObject({
    outcome: 'refused',
    problems: [{ field }],
  });
});

describe('a change or cancel', () => {
  it('that was queued later stands, whatever its reference', async () => {
    const book = await bookWith(request('RD002', 'F1'));
    await book.change({ reference: 'F1', requestedDate: '2026-03-05', newReference: 'Z1' });
    await book.change({ reference: 'F1', requestedDate: '2026-03-10', newReference: 'A2' });
    await book.send();
    await book.take(accept('Z1'), accept('A2'));
    expect(await book.order('F1')).toMatchObject({ requestedDate: '2026-03-10' });
  });

  it('restates the order and cites it', async () => {
    const book = await bookWith(request('RD002', 'F1', { meter: 'M7' }));
    await book.change({ reference: 'F1', requestedDate: '2026-03-10' });
    await book.cancel({ reference: 'Q1' });
    expect(await sentBy(book)).toMatchObject([
      { action: 'change', cites: 'F1', purpose: 'RD002', meter: 'M7', requestedDate: '2026-03-10' },
      { action: 'cancel', cites: 'F1' },
    ]);
  });

  it.each([
    ['cancel', [dnp('O1')], 'notAllowed', 'Send a reconnect'],
    ['change', [dnp('O1')], 'notAllowed', 'Send a reconnect'],
    ['change', [rnp('O1', 'D1')], 'notAllowed', 'Cancel it'],
    ['cancel', [request('RD002', 'O1'), complete('O1')], 'notAllowed', 'completed'],
    ['cancel', [], 'notFound', 'O1'],
  ])('is refused where the machine would drop it (%#)', async (action, story, code, words) => {
    const book = await bookWith(...story);
    await expectRefusal(book, () => book[action]({ reference: 'O1' }), code, words);
  });
});

it('checks each of a list against those before it, and stores none in a dry run', async () => {
  const book = testBook();
  const list = [
    { ...work, purpose: 'DC001' },
    'nonsense',
    { ...work, purpose: 'DC001' },
    { purpose: 'RC001', esiId },
  ];
  const outcomes = ['queued', 'refused', 'refused', 'queued'].map((outcome) => ({ outcome }));
  expect(await book.requestAll(list, { dryRun: true })).toMatchObject(outcomes);
  expect([await book.orders(), await book.changes(), await sentBy(book)]).toEqual([[], [], []]);
  expect(await book.requestAll(list)).toMatchObject(outcomes);
});

it.each([
  [(book) => book.disconnect(work, { dryrun: true }), 'Did you mean "dryRun"?'],
  [(book) => book.disconnect(work, { dryRun: 'false' }), 'dryRun: must be true or false'],
  [(book) => book.requestAll(null), 'must be a list'],
  [(book) => book.exceptions({ esiid: esiId }), 'Did you mean "esiId"?'],
  [(book) => book.premise(1044372), 'esiId: must be text'],
  [(book) => book.drainOutbox(), 'send: must be a function'],
  [(book) => book.ingest(null), 'as a string'],
])('throws for an argument that types would have caught, and does nothing (%#)', async (call, words) => {
  const book = testBook();
  await expect(call(book)).rejects.toMatchObject({
    code: 'invalidArgument',
    message: expect.stringContaining(words),
  });
  expect(await book.orders()).toEqual([]);
});
