import { describe, expect, it } from 'vitest';
import { memoryStore } from '../../src/index.js';
import { complete, dnp, toEdi } from '../../src/testing/builders.js';
import { esiId, fact, testBook } from '../support/book.js';
import { played } from '../support/story.js';

const automatic = { reconnect: true, stopProtected: true, stopInMoratorium: true, removeHolds: true };
const off = '02T09:00 DC001 D1; 03T09:00 D1 worked';
const paid = `${off}; 03T10:00 payment`;

/** Each request that the book made, with what it cites and whether it was withdrawn. */
async function deedsIn(story, settings = { automatic }) {
  const { book } = await played(story, settings);
  const own = (await book.orders()).filter(({ reference }) => reference[0] === 'Q');
  return own
    .map(({ purpose, cites, status }) =>
      [purpose, cites, status === 'cancelled' && 'withdrawn'].filter(Boolean).join(' '),
    )
    .join('; ');
}

describe('the book', () => {
  it.each([
    ['reconnects a customer who pays', paid, 'RC001 D1'],
    ['stops a pending disconnect for one', '02T09:00 DC001 D1; 02T10:00 payment', 'RC001 D1'],
    ['stops a disconnect from a stale list', '02T08:00 payment; 02T09:00 DC001 D1', 'RC001 D1'],
    [
      'undoes a DC005 with an RC005, which cites nothing',
      '02T09:00 DC005 D1; 03T09:00 D1 worked; 03T10:00 payment',
      'RC005',
    ],
    [
      'stops each of two pending disconnects',
      '02T09:00 DC001 D1; 02T09:30 DC001 D2; 02T10:00 payment',
      'RC001 D1; RC001 D2',
    ],
    [
      'sends none onto a clearance that was worked after the disconnect was asked for',
      '02T09:00 DC001 D1; 02T10:00 DC002 C1; 03T08:00 C1 worked; 03T09:00 D1 worked; 03T10:00 payment',
      '',
    ],
    [
      'nor onto an earlier one that has had no reconnect',
      `02T07:00 DC002 C1; 02T08:00 C1 worked; ${paid}`,
      '',
    ],
    [
      'but does once that one has been undone',
      `02T06:00 DC002 C1; 02T07:00 C1 worked; 02T07:30 RC002 B1 cites=C1; 02T08:00 B1 worked; ${paid}`,
      'RC001 D1',
    ],
    [
      'sends none onto a cut for tampering that came after the disconnect was asked for',
      '02T09:00 DC001 D1; 03T08:00 650_04 suspend reason=TM001; 03T09:00 D1 worked; 03T10:00 payment',
      '',
    ],
    [
      'keeps the reconnect of an arrangement that has ended, since the customer has paid',
      '02T09:00 DC001 D1; 02T10:00 protected reason=arrangement; 02T10:05 payment; 02T10:06 planPaid; 02T10:07 send',
      'RC001 D1; SH002',
    ],
    ['sends one reconnect for two payments', `${paid}; 03T10:05 payment`, 'RC001 D1'],
    ['adds none to one that is on its way', `${off}; 03T09:30 RC001 R1 cites=D1; 03T10:00 payment`, ''],
    [
      'stops a disconnect that a protection bars',
      '02T09:00 DC001 D1; 02T10:00 protected reason=medical',
      'RC001 D1',
    ],
    ['stops one that special needs bar', '02T09:00 DC001 D1; 02T10:00 specialNeedsAdded', 'RC001 D1'],
    ['leaves a protection after a lawful cut to a person', `${off}; 03T10:00 protected reason=medical`, ''],
    ['leaves a new customer to a person', `${off}; 03T10:00 switchedIn`, ''],
    ['gives no power to a customer who has gone', `${off}; 03T10:00 movedOut; 03T11:00 payment`, ''],
    [
      'lifts the hold of a plan that is paid',
      '02T09:00 SH001 H1; 02T10:00 H1 done; 02T11:00 814_20 on; 03T09:00 planPaid',
      'SH002',
    ],
    [
      'lifts a tampering hold that is paid',
      '02T08:00 SH001 H1; 02T08:30 H1 rejected; 02T09:00 holdAdded hold=tampering; 03T09:00 tamperingPaid',
      'SH003',
    ],
    ['tries again after RWD', `${paid}; 03T10:01 send; 03T11:00 Q1 rejected code=RWD`, 'RC001 D1; RC001 D1'],
    [
      'withdraws its reconnect when the payment is retracted',
      `${paid}; 03T10:01 retract payment`,
      'RC001 D1 withdrawn',
    ],
    [
      'keeps it if another payment stands',
      `${paid}; 03T10:05 payment; 03T10:06 retract payment; 03T10:07 send`,
      'RC001 D1',
    ],
    [
      'withdraws it at claiming if a clearance has come',
      `${paid}; 03T10:01 DC002 C1; 03T10:02 send`,
      'RC001 D1 withdrawn',
    ],
    [
      'sends a fresh one for a fresh payment',
      `${paid}; 03T10:01 retract payment; 03T11:00 payment`,
      'RC001 D1 withdrawn; RC001 D1',
    ],
  ])('%s', async (_, story, deeds) => expect(await deedsIn(story)).toBe(deeds));

  const thrice = [1, 2, 3].map((n) => `03T1${n}:00 send; 03T1${n}:30 Q${n} rejected code=RWD`).join('; ');

  it.each([
    ['a clearance is pending', `${off}; 03T09:30 DC002 C1; 03T10:00 payment`, 0, 'working on the wires'],
    [
      'a clearance is in force',
      `${off}; 03T09:30 DC002 C1; 03T09:40 C1 worked; 03T10:00 payment`,
      0,
      'working on the wires',
    ],
    [
      'the TDSP has cut the power too',
      `${off}; 03T09:30 650_04 terminate; 03T10:00 payment`,
      0,
      'may not be safe',
    ],
    [
      'the crew could not do the work',
      `${paid}; 03T10:01 send; 03T11:00 Q1 unexecutable`,
      1,
      'did not come back RWD',
    ],
    ['two retries have failed', `${paid}; ${thrice}`, 3, '3 reconnects have failed'],
    [
      "the disconnect is another retailer's",
      '02T09:00 DC001 D1 +theirs; 02T10:00 payment',
      0,
      "another retailer's",
    ],
  ])('holds back, and says why, if %s', async (_, story, count, words) => {
    const { book } = await played(story, { automatic });
    expect((await book.orders()).filter(({ reference }) => reference[0] === 'Q')).toHaveLength(count);
    expect((await book.exceptions()).map(({ message }) => message).join()).toContain(words);
  });

  it.each([
    ['reconnect', paid],
    ['stopProtected', '02T09:00 DC001 D1; 02T10:00 protected reason=medical'],
    ['removeHolds', '02T09:00 SH001 H1; 02T10:00 H1 done; 02T11:00 814_20 on; 03T09:00 planPaid'],
  ])('does nothing with %s off', async (setting, story) => {
    expect(await deedsIn(story, { automatic: { ...automatic, [setting]: false } })).toBe('');
  });

  it.each([
    [true, 'DC001; RC001 Q1'],
    [false, 'DC001'],
  ])('with stopInMoratorium %s, makes %s in a moratorium', async (stopInMoratorium, deeds) => {
    const story =
      '02T09:00 ask DC001 for=03 county=Dallas; 02T09:01 send; 02T10:00 moratorium county=Dallas to=05';
    expect(await deedsIn(story, { automatic: { ...automatic, stopInMoratorium } })).toBe(deeds);
  });
});

describe('old history', () => {
  const cut = [dnp('D1'), complete('D1', '2026-03-03T09:00')];
  const payment = fact('payment', '2026-03-03T10:00');
  const queuedIn = async (book) => (await book.page('outbox')).items.length;

  it.each([
    ['2026-03-06T09:59', 1],
    ['2026-03-06T10:00', 0],
  ])('a payment of the 3rd at 10:00 that is recorded at %s queues %i', async (now, count) => {
    const book = await testBook({ automatic, now }).take(...cut);
    expect((await book.record(payment)).queued).toHaveLength(count);
  });

  it('is not acted on in a backfill', async () => {
    const book = await testBook({ automatic, now: '2026-03-03T11:00' }).take(payment);
    await book.ingest(toEdi(cut), { backfill: true });
    await book.tick();
    expect([await queuedIn(book), await book.kinds()]).toEqual([0, ['reconnectDue']]);
  });

  it('is not acted on by turning it on, a rebuild, an import or a recovery', async () => {
    const [store, now, lines] = [memoryStore(), '2026-03-03T11:00', []];
    await testBook({ store, now }).take(...cut, payment);
    const [book, copy] = [testBook({ store, now, automatic }), testBook({ now, automatic })];
    await book.tick();
    await book.rebuild();
    await book.take(fact('holdRemoved', now));
    await book.export((text) => lines.push(text));
    await copy.import(lines.join(''));
    await copy.recover();
    expect([await queuedIn(book), await queuedIn(copy), await copy.kinds()]).toEqual([
      0,
      0,
      ['reconnectDue'],
    ]);
  });
});

it('says what a fact queued, once, and the story says who and why', async () => {
  const book = await testBook({ automatic, now: '2026-03-03T11:00' }).take(dnp('D1'));
  const payment = fact('payment', '2026-03-03T10:00');
  expect((await book.record(payment, { by: 'billing' })).queued).toEqual([
    { purpose: 'RC001', reference: 'Q1' },
  ]);
  expect(await book.record(payment)).toMatchObject({ outcome: 'duplicate', queued: [] });
  expect((await book.story(esiId)).events.filter(({ order }) => order === 'Q1')).toMatchObject([
    { type: 'automatic', summary: expect.stringContaining('The customer has paid') },
    { type: '650_01', by: 'automatic' },
  ]);
});

it('sends the reconnect once the clearance that held it back is withdrawn', async () => {
  const { book } = await played(`${off}; 03T09:30 ask DC002 for=05; 03T10:00 payment`, { automatic });
  await book.withdraw(['Q1']);
  expect((await book.page('outbox')).items).toMatchObject([{ purpose: 'RC001' }]);
});
