import { describe, expect, it } from 'vitest';
import { memoryStore } from '../../src/index.js';
import { complete, dnp, reject, toEdi } from '../../src/testing/builders.js';
import {
  bookWith,
  codesOf,
  customer,
  esiId,
  fact,
  retailer,
  sentBy,
  testBook,
  wholeFeed,
} from '../support/book.js';
import { tell } from '../support/story.js';

const cut = [dnp('D1'), complete(dnp('D1'), '2026-03-02T09:00')];
const work = (n) => ({ ...customer, esiId: `1044372000000010${n}`, requestedDate: '2026-03-03' });
const outcomes = (results) => results.map(({ outcome }) => outcome);

describe("a fact's own key", () => {
  const payment = (idempotencyKey, at = '2026-03-03') => fact('payment', at, { idempotencyKey });

  it('keeps two payments of one date apart, so that one can bounce', async () => {
    const book = await bookWith(...cut);
    const [first, second] = await book.at('2026-03-03T12:00').recordAll([payment('P1'), payment('P2')]);
    await book.retract(first.id);
    expect([second.outcome, await book.kinds()]).toEqual(['recorded', ['reconnectDue']]);
  });

  it('makes a retry a duplicate', async () => {
    expect(outcomes(await testBook().recordAll([payment('P1'), payment('P1')]))).toEqual([
      'recorded',
      'duplicate',
    ]);
  });
});

describe('two brands', () => {
  const second = { name: 'Second Brand', duns: '987654321' };

  it('cannot disconnect a customer who has switched from one to the other', async () => {
    const [store, now] = [memoryStore(), '2026-03-02T12:00'];
    const [one, other] = [testBook({ store, now }), testBook({ store, now, retailer: second })];
    await one.record(fact('movedIn', '2025-06-02'));
    await other.record(fact('switchedIn', '2026-01-12'));
    const disconnect = { ...work(1), esiId };
    expect(codesOf(await one.disconnect(disconnect))).toEqual(['premiseLeft']);
    expect((await other.disconnect(disconnect)).outcome).toBe('queued');
  });

  it("are warned of each other's files, and can route by the sender", async () => {
    const book = testBook({ retailer: second });
    expect(codesOf(await book.ingest(toEdi(cut)))).toEqual(['otherRetailer']);
    expect(codesOf(await testBook().ingest(toEdi(cut)))).toEqual([]);
    await book.disconnect(work(1));
    expect((await book.send()).interchanges).toMatchObject([{ sender: second.duns }]);
  });
});

describe('withdraw', () => {
  it('takes back a whole run that is still in the outbox, and can be repeated', async () => {
    const book = testBook();
    for (const n of [1, 2]) await book.disconnect(work(n));
    expect(outcomes(await book.withdraw(['Q1', 'Q2', 'Q1', 'Q9']))).toEqual([
      'withdrawn',
      'withdrawn',
      'withdrawn',
      'refused',
    ]);
    expect([await sentBy(book), await book.statusOf('Q1'), await book.kinds()]).toEqual([
      [],
      'cancelled',
      [],
    ]);
  });

  it('refuses what a sender has claimed, since it may have left', async () => {
    const book = testBook();
    await book.disconnect(work(1));
    await book.claimOutbox();
    expect(await book.withdraw(['Q1'])).toMatchObject([
      { outcome: 'refused', problems: [{ code: 'notAllowed' }] },
    ]);
    expect(await book.statusOf('Q1')).toBe('pending');
  });

  it('leaves a customer who has paid in sight', async () => {
    const book = await bookWith(...cut, fact('payment', '2026-03-02T11:00'));
    await book.reconnect({ esiId });
    expect((await book.withdraw(['Q1'])).flatMap(codesOf)).toEqual(['disconnectStands']);
    expect(await book.kinds()).toEqual(['reconnectDue']);
  });
});

describe('the daily limit', () => {
  const limited = () => testBook({ retailer: { ...retailer, maxDisconnectsPerDay: 2 } });
  const three = [1, 2, 3].map((n) => ({ ...work(n), purpose: 'DC001' }));

  it.each([true, false])('refuses the third, with dryRun %s', async (dryRun) => {
    expect((await limited().requestAll(three, { dryRun })).map(codesOf)).toEqual([[], [], ['dailyLimit']]);
  });

  it.each([
    ['a person overrules it', (book) => book.request({ ...three[2], confirmed: ['dailyLimit'] })],
    ['it is the next day', (book) => book.at('2026-03-03T00:00').request(three[2])],
    ['one was withdrawn', async (book) => (await book.withdraw(['Q1'])) && book.request(three[2])],
    [
      'a guard withdrew one',
      async (book) => {
        await book.record({ kind: 'movedOut', esiId: three[0].esiId, at: '2026-03-01' });
        await book.send();
        return book.request(three[2]);
      },
    ],
    ['it is other work', (book) => book.request({ ...three[2], purpose: 'RD002' })],
  ])('lets it go if %s', async (_, ask) => {
    const book = limited();
    await book.requestAll(three);
    expect((await ask(book)).outcome).toBe('queued');
  });
});

it('tells the feed when a request leaves and why it is rejected, and tells a retry too', async () => {
  const book = testBook();
  const disconnect = { ...work(1), esiId, account: 'A-1', idempotencyKey: 'run 7' };
  await book.disconnect(disconnect);
  await book.send();
  await book.take(reject('Q1', 'A13'));
  expect((await wholeFeed(book)).filter(({ type }) => type !== 'exception')).toMatchObject([
    { type: 'status', to: 'pending', account: 'A-1' },
    { type: 'sent', reference: 'Q1', purpose: 'DC001', esiId, account: 'A-1' },
    { type: 'status', to: 'rejected', account: 'A-1', reasonCodes: ['A13'] },
  ]);
  expect(await book.disconnect(disconnect)).toMatchObject({ outcome: 'duplicate', status: 'rejected' });
});

it("removes the hold that is on, with the customer's details", async () => {
  const book = await bookWith(...cut, fact('holdAdded', '2026-03-01', { hold: 'tampering' }));
  await book.removeHold({ esiId });
  expect(await sentBy(book)).toMatchObject([{ purpose: 'SH003', customer: { name: cut[0].customer.name } }]);
});

describe('a reconnect', () => {
  const off = '02T09:00 DC001 D1; 03T09:00 D1 worked';
  tell('result', [
    [
      'is warned of a clearance',
      `${off}; 03T10:00 DC002 C1; 03T10:30 C1 worked; 03T11:00 ask RC001`,
      'queued Q1 otherDisconnect otherCut',
    ],
    [
      "is warned of the TDSP's own cut",
      `${off}; 03T10:00 650_04 terminate; 03T11:00 ask RC001`,
      'queued Q1 otherCut',
    ],
    ['is not warned of its own disconnect', `${off}; 03T11:00 ask RC001`, 'queued Q1'],
  ]);
});

describe('follow', () => {
  it('gives each name every change once, in order', async () => {
    const [book, heard] = [await bookWith(...cut), []];
    await book.follow('crm', (change) => heard.push(change));
    await book.take(fact('payment', '2026-03-02T11:00'));
    await book.follow('crm', (change) => heard.push(change));
    expect(heard).toEqual(await wholeFeed(book));
    expect(await book.follow('other', () => {})).toBe(heard.length);
  });

  it('starts again with the change at which the handler threw', async () => {
    const [book, heard] = [await bookWith(...cut), []];
    const failure = await book
      .follow('crm', (change) =>
        heard.length === 1 ? Promise.reject(new Error('Down')) : heard.push(change),
      )
      .catch(({ message }) => message);
    await book.follow('crm', (change) => heard.push(change));
    expect([failure, heard]).toEqual(['Down', await wholeFeed(book)]);
  });
});

it('neither withdraws nor sends again a queued disconnect that has come back in a file', async () => {
  const [original, restored] = [testBook(), testBook()];
  for (const book of [original, restored]) await book.disconnect({ ...work(1), esiId });
  await restored.ingest((await original.send()).interchanges[0].edi);
  await restored.record({ kind: 'payment', esiId, at: '2026-03-02T08:00' });

  expect(await restored.send()).toMatchObject({ interchanges: [], withdrawn: [] });
  expect(await restored.exceptions()).toMatchObject([{ kind: 'reconnectDue' }]);
});
