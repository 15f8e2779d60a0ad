import { describe, expect, it } from 'vitest';
import { memoryStore } from '../../src/index.js';
import { complete, dnp, toEdi, unexecutable } from '../../src/testing/builders.js';
import { premiseAt } from '../stores/bulk-suite.js';
import { customer, esiId, fact, tdsps, testBook } from '../support/book.js';

const disconnectAt = (at, newReference) => ({
  ...customer,
  esiId: at,
  purpose: 'DC001',
  requestedDate: '2026-03-03',
  newReference,
});
const referencesIn = ({ interchanges }) => interchanges.flatMap(({ references }) => references);
const kindsIn = async (book) => (await book.exceptions()).map(({ kind }) => kind);

async function bookWithCut(options) {
  const book = testBook(options);
  await book.ingest(toEdi([dnp('D0')]) + toEdi(complete('D0', '2026-03-02T09:00'), { controlNumber: 2 }));
  return book;
}
const queueDisconnects = (book, count) =>
  book.requestAll(
    Array.from({ length: count }, (_, index) => disconnectAt(premiseAt(index + 1), `D${index + 1}`)),
  );

describe('a reconnect', () => {
  it('leaves before the disconnects that were queued ahead of it', async () => {
    const book = await bookWithCut();
    await queueDisconnects(book, 3);
    await book.reconnect({ esiId, newReference: 'R1' });
    expect(referencesIn(await book.claimOutbox())).toEqual(['R1', 'D1', 'D2', 'D3']);
  });

  it('waits for only one claim if it comes while they are leaving', async () => {
    const book = await bookWithCut();
    await queueDisconnects(book, 600);
    const sizes = [];
    await book.drainOutbox(async ({ references }) => {
      if (sizes.push(references.length) === 1) await book.reconnect({ esiId });
    });
    expect(sizes).toEqual([250, 1, 249, 101]);
  });

  it('never overtakes its own disconnect', async () => {
    const book = testBook({ now: '2026-03-02T08:00' });
    await queueDisconnects(book, 1);
    const clearance = {
      ...customer,
      esiId,
      requestedDate: '2026-03-02',
      comments: 'Tree work',
    };
    const asked = [
      await book.request({ ...clearance, purpose: 'DC002', newReference: 'C1' }),
      await book.request({ ...clearance, purpose: 'RC002', reference: 'C1', newReference: 'R1' }),
    ];
    expect(asked).toMatchObject([{ outcome: 'queued', problems: [] }, { outcome: 'queued' }]);
    expect(referencesIn(await book.claimOutbox()).filter((one) => one !== 'D1')).toEqual(['C1', 'R1']);
  });

  it("is not kept back by another premise's interchange that cannot be sent", async () => {
    const book = await bookWithCut();
    await queueDisconnects(book, 1);
    const sent = [];
    const send = ({ references }) =>
      references.includes('D1') ? Promise.reject(new Error('No')) : sent.push(...references);
    await expect(book.drainOutbox(send, { leaseSeconds: 5 })).rejects.toThrow('No');
    await book.request(disconnectAt(premiseAt(2), 'D2'));
    await book.reconnect({ esiId, newReference: 'R1' });
    await expect(book.drainOutbox(send, { leaseSeconds: 5 })).rejects.toThrow('No');
    expect(sent).toEqual(['R1']);
  });
});

describe('a sender that stalls after its claim', () => {
  /** The customer pays, and another sender holds the disconnect back and sends the reconnect. */
  async function meanwhile(book) {
    book.at('2026-03-02T12:10');
    await book.record(fact('payment', '2026-03-02T12:05'));
    await book.reconnect({ esiId, newReference: 'R1' });
    expect(await book.drainOutbox(() => {}, { leaseSeconds: 5 })).toMatchObject({
      heldBack: [{ reference: 'D1' }],
    });
    book.at('2026-03-02T12:20');
  }

  async function sentByOneThatStalls(stall) {
    const book = testBook();
    await book.request(disconnectAt(tdsps.CenterPoint.esiId, 'F1'));
    await book.request(disconnectAt(esiId, 'D1'));
    const sent = [];
    await book.drainOutbox(async ({ references }) => sent.push(...references) === 1 && stall(book), {
      leaseSeconds: 5,
    });
    return sent;
  }

  it('writes nothing that another has taken over', async () => {
    expect(await sentByOneThatStalls(meanwhile)).toEqual(['F1']);
  });

  it('nor, with no other sender, a disconnect whose customer has paid since', async () => {
    const pay = (book) => (book.at('2026-03-02T12:10'), book.record(fact('payment', '2026-03-02T12:05')));
    expect(await sentByOneThatStalls(pay)).toEqual(['F1']);
  });

  it('but goes on if nothing has changed', async () => {
    expect(await sentByOneThatStalls((book) => book.at('2026-03-02T12:10'))).toEqual(['F1', 'D1']);
  });

  it('leaves the disconnect still live if it went all the same, until a later reconnect has left', async () => {
    const book = testBook();
    await book.request(disconnectAt(esiId, 'D1'));
    await book.drainOutbox(() => meanwhile(book), { leaseSeconds: 5 });
    expect(await book.exceptions()).toMatchObject([
      { kind: 'disconnectStillLive', message: expect.stringContaining('R1 left before the disconnect did') },
    ]);
    await book.ingest(toEdi(unexecutable('R1', 'V005')));
    expect(await kindsIn(book)).toContain('disconnectStillLive');
    book.at('2026-03-02T12:30');
    await book.reconnect({ esiId });
    await book.send();
    expect(await kindsIn(book)).not.toContain('disconnectStillLive');
  });
});

describe('a lease', () => {
  it('from a clock that was fast is void, and is told of', async () => {
    const book = await bookWithCut({ now: '2026-03-02T18:00' });
    await book.reconnect({ esiId, newReference: 'R1' });
    const { interchanges } = await book.claimOutbox({ leaseSeconds: 5 });
    book.at('2026-03-02T12:00');
    expect(await book.claimOutbox({ leaseSeconds: 5 })).toMatchObject({
      interchanges,
      voided: [interchanges[0].name],
    });
    expect(await book.claimOutbox({ leaseSeconds: 5 })).toEqual({ interchanges: [], withdrawn: [] });
  });

  it('may last a day, and no longer', async () => {
    await testBook().claimOutbox({ leaseSeconds: 86_400 });
    await expect(testBook().claimOutbox({ leaseSeconds: 86_401 })).rejects.toThrow('at most 86400');
  });
});

it("is unhealthy from a heartbeat's failure until one has none", async () => {
  const book = testBook();
  const codes = async () => (await book.status()).problems.map(({ code }) => code);
  await book.heartbeat('sending', { failure: 'The gateway is down.' });
  await book.heartbeat('receiving', { setAside: 2 });
  expect(await codes()).toEqual(['sendingFailed', 'filesSetAside']);
  await book.heartbeat('sending');
  await book.heartbeat('receiving', { retired: true });
  expect(await codes()).toEqual([]);
});

describe('a restored book', () => {
  async function restoredFrom(backup, now, files) {
    const book = testBook({ now, store: memoryStore() });
    await book.import(backup);
    return [book, await book.recover(files.join(''))];
  }
  async function backupOf(book) {
    let text = '';
    await book.export((more) => void (text += more));
    return text;
  }
  const filesOf = async (book) => (await book.send()).interchanges.map(({ edi }) => edi);

  it('knows a reconnect that was queued in the backup and left next day, with that date', async () => {
    const book = await bookWithCut();
    await book.reconnect({ esiId, newReference: 'R1' });
    const backup = await backupOf(book);
    book.at('2026-03-03T08:00');
    const files = await filesOf(book);
    const [restored, report] = await restoredFrom(backup, '2026-03-03T09:00', files);
    expect(report).toMatchObject({ sent: ['R1'], withdrawn: [], ingested: { refused: 0 } });
    expect([await filesOf(restored), (await restored.order('R1')).requestedDate]).toEqual([[], '2026-03-03']);
    expect(await restored.ingest(files[0])).toMatchObject({ duplicate: 1, problems: [] });
  });

  it('forgets what a loop had said before the backup', async () => {
    const book = testBook();
    await book.heartbeat('sending', { failure: 'The gateway is down.' });
    const [restored] = await restoredFrom(await backupOf(book), '2026-03-02T12:01', [toEdi(dnp('D0'))]);
    expect((await restored.status()).problems).toEqual([]);
  });

  it("uses no 997's control number again if the same backup is restored twice", async () => {
    const backup = await backupOf(await bookWithCut());
    const [once] = await restoredFrom(backup, '2026-03-02T13:00', [toEdi(dnp('D0'))]);
    await once.ingest(toEdi(complete('D0', '2026-03-02T09:00'), { controlNumber: 3 }), { acknowledge: true });
    const [acknowledgement] = (await once.send()).interchanges;
    const [twice] = await restoredFrom(backup, '2026-03-02T14:00', [acknowledgement.edi]);
    await queueDisconnects(twice, 1);
    expect((await twice.send()).interchanges[0].controlNumber).toBeGreaterThan(acknowledgement.controlNumber);
  });
});
