import { describe, expect, it } from 'vitest';
import { parseTransactions } from '../../src/edi/index.js';
import { complete, dnp, toEdi } from '../../src/testing/builders.js';
import { contentsOf, customer, esiId, fact, testBook, wholeFeed } from '../support/book.js';
import { deliver, tangledTraffic } from '../support/traffic.js';
import { beforeBulkWrites } from '../support/bulk-writes.js';
import { cutOff, driverOf, premiseAt } from './bulk-suite.js';

const now = '2026-03-04T09:00';
const work = (index) => ({ ...customer, esiId: premiseAt(index), requestedDate: '2026-03-05' });
const reread = { ...work(900), purpose: 'RD002', idempotencyKey: 'ticket' };
const newSeries = () => {
  let count = 0;
  return () => `N${++count}`;
};

export async function exportOf(book) {
  let text = '';
  await book.export((piece) => (text += piece));
  return text;
}

/** It has history, a resolution, and an interchange at each stage of the outbox. */
async function busyBook(store) {
  const book = testBook({ store, now, newReference: newSeries(), holidays: ['2026-03-09'] });
  await deliver(book, tangledTraffic(3, 25));
  await book.tick();
  await book.resolve((await book.exceptions())[0].id, 'Called ☎');
  await book.request(reread);
  await book.send();
  await book.disconnect(work(901));
  await book.claimOutbox();
  await book.request({ ...work(902), purpose: 'RD002' });
  return book;
}

/** What every store must do when a book is moved or restored. `open` gives an empty one. */
export function transferSuite(open) {
  it.each([
    ['out of', () => [open(), undefined]],
    ['into', () => [undefined, open()]],
  ])('carries on as it was, moved %s this store', async (_, stores) => {
    const [from, to] = stores();
    const [old, moved] = [await busyBook(from), testBook({ store: to, now, newReference: () => 'N4' })];
    const text = await exportOf(old);
    expect(await moved.import(text)).toMatchObject({ changes: (await wholeFeed(old)).length, waiting: 2 });
    expect(
      (await exportOf(moved))
        .split('\n')
        .slice(0, -2)
        .filter((line) => !line.includes('maintenance'))
        .sort(),
    ).toEqual(text.split('\n').slice(0, -2).sort());

    const carryOn = async (book) => ({
      contents: await contentsOf(book),
      retried: await book.request(reread),
      fresh: await book.request({ ...work(903), purpose: 'RD002' }),
      sent: (await book.send()).interchanges.map(({ id, ...interchange }) => interchange),
      ticked: await book.at('2026-03-20').tick(),
      rebuilt: await book.rebuild(),
      cursors: (await wholeFeed(book)).map(({ cursor }) => cursor),
    });
    const expected = await carryOn(old);
    expect(expected).toMatchObject({
      retried: { outcome: 'duplicate' },
      sent: [{ references: ['N2'] }, { references: ['N3', 'N4'] }],
    });
    expect(await carryOn(moved)).toEqual(expected);
  });

  it('exports one moment, and keeps no writer waiting', async () => {
    const book = await testBook({ store: open() }).take(dnp('D1'));
    const before = await exportOf(book);
    let during = '';
    await book.export(async (piece) => {
      during += piece;
      await book.take(dnp(`D${during.length}`));
    });
    expect([during, (await book.orders()).length > 2]).toEqual([before, true]);
  });

  it('is left empty by an export that is not whole, and then takes one that is', async () => {
    const source = testBook();
    await source.ingest(toEdi(cutOff(300)));
    const text = await exportOf(source);
    const lines = text.trimEnd().split('\n');
    const book = testBook({ store: open() });
    for (const [broken, words] of [
      [lines.slice(0, -1).join('\n'), `line ${lines.length - 1}: the file is cut short`],
      [text.slice(0, -300), 'cut short or damaged'],
      [lines.toSpliced(1500, 1).join('\n'), 'lost or changed'],
      [lines.toSpliced(5, 0, lines[4]).join('\n'), 'repeated'],
      [text.replace('DC001', 'DC002'), 'lost or changed'],
      [text + text, 'Import one file'],
      [toEdi(dnp('D1')), 'not how an export begins'],
      ['', 'not how an export begins'],
      [text.replace('"txsetExport":3', '"txsetExport":99'), 'newer'],
    ]) {
      await expect(book.import(broken, { file: 'book.jsonl' })).rejects.toThrow(
        new RegExp(`^book.jsonl.*${words}`),
      );
      expect([await book.orders(), await book.changes(), await book.orderCounts()]).toEqual([[], [], []]);
    }
    await book.import(Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`));
    expect(await book.orders()).toEqual(await source.orders());
    await expect(book.import(text)).rejects.toThrow('already holds a book');
    expect(await book.orders()).toHaveLength(300);
  });

  it('shows no half book after an import was killed, and takes it again', async () => {
    const [source, store] = [testBook(), open()];
    await source.ingest(toEdi(cutOff(300)));
    const [text, book] = [await exportOf(source), testBook({ store })];
    const revive = beforeBulkWrites(
      driverOf(store),
      (count) => count > 2 && Promise.reject(new Error('Killed')),
    );
    await expect(book.import(text)).rejects.toThrow('Killed');
    revive();
    for (const call of [() => book.exceptions(), () => book.take(dnp('D1'))]) {
      await expect(call()).rejects.toMatchObject({
        code: 'storeLocked',
        message: expect.stringContaining('import'),
      });
    }
    await book.import(text);
    expect(await contentsOf(book)).toEqual(await contentsOf(source));
  });

  describe('restored from a backup', () => {
    async function lostAfterBackup() {
      const lost = await testBook({ now }).take(dnp('D1'), complete('D1'), fact('payment', now));
      await lost.disconnect(work(1));
      await lost.claimOutbox();
      await lost.reconnect({ esiId });
      await lost.request(reread);
      const restored = testBook({ store: open(), now, newReference: newSeries() });
      await restored.import(await exportOf(lost));
      const { interchanges } = await lost.send();
      await lost.take(complete('Q2', '2026-03-04T09:00'));
      return { restored, interchanges, cursor: (await wholeFeed(lost)).at(-1).cursor };
    }

    it('sends nothing that the traffic shows to have left, and uses no control number again', async () => {
      const { restored, interchanges } = await lostAfterBackup();
      const report = await restored.recover(interchanges.map(({ name, edi }) => ({ name, open: () => edi })));
      expect(report).toMatchObject({ sent: ['Q1', 'Q2', 'Q3'], heldBack: [], withdrawn: [] });
      await restored.request({ ...work(2), purpose: 'RD002' });
      expect((await restored.send()).interchanges).toMatchObject([
        { references: ['N1'], controlNumber: 100_002 },
      ]);
    });

    it('holds back what may have left, and gives a reconnect a new reference', async () => {
      const { restored } = await lostAfterBackup();
      expect(await restored.recover()).toMatchObject({
        sent: [],
        heldBack: [{ reference: 'Q1' }, { reference: 'Q3' }],
        withdrawn: [{ reference: 'Q2', reason: expect.stringContaining('N1') }],
      });
      expect([await restored.statusOf('Q1'), await restored.kinds()]).toEqual(['pending', ['reconnectDue']]);
      const left = (await restored.send()).interchanges.flatMap(({ edi }) => parseTransactions(edi));
      expect(left.map(({ message }) => [message.reference, message.purpose, message.cites])).toEqual([
        ['N1', 'RC001', 'D1'],
      ]);
    });

    it('refuses a cursor past the end until then, and then tells its reader', async () => {
      const { restored, cursor } = await lostAfterBackup();
      await expect(restored.changes({ after: cursor })).rejects.toThrow('past the end');
      await restored.recover();
      expect((await restored.changes({ after: cursor }))[0]).toMatchObject({ type: 'restored' });
    });
  });
}
