import { createReadStream } from 'node:fs';
import { mkdir, readdir, readFile, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { formatProblem } from 'txset-orders';

/** A reader of the folder sees the whole file or none of it, and it is on disk before we say that it was sent. */
async function writeWhole(folder, name, text) {
  await writeFile(join(folder, `.${name}`), text, { mode: 0o600, flush: true });
  await rename(join(folder, `.${name}`), join(folder, name));
}

/** The part of a retailer's back end that deals with the TDSP. Every step is safe to run again after a crash. */
export async function createService({ book, folder, notify }) {
  const [inbox, outbox, archive] = ['inbox', 'outbox', 'archive'].map((name) => join(folder, name));
  for (const path of [inbox, outbox, archive]) await mkdir(path, { recursive: true, mode: 0o700 });

  async function takePayment({ id, esiId, at, prepaid }) {
    const payment = await book.record({ kind: 'payment', esiId, at, prepaid, note: `Payment ${id}` });
    if (payment.outcome === 'refused') return payment;
    // The book knows whether this payment calls for a reconnect, and by when.
    const due = (await book.premise(esiId))?.exceptions.find(({ kind }) => kind === 'reconnectDue');
    return due
      ? book.reconnect({ esiId, reference: due.reference, idempotencyKey: `payment ${id}` })
      : payment;
  }

  async function receive() {
    for (const name of (await readdir(inbox)).filter((one) => !one.startsWith('.'))) {
      const { problems } = await book.ingest(createReadStream(join(inbox, name)));
      for (const problem of problems) console.error(formatProblem(problem));
      await rename(join(inbox, name), join(archive, name));
    }
  }

  async function followFeed() {
    const after = Number(await readFile(join(folder, 'cursor'), 'utf8').catch(() => 0));
    for (const change of await book.changes({ after })) {
      if (change.type === 'power' && !change.backfill) {
        await notify(change.esiId, `Your power is ${change.disconnected ? 'off' : 'back on'}.`);
      }
      if (
        change.type === 'exception' &&
        change.event !== 'cleared' &&
        change.exception.severity === 'critical'
      ) {
        await notify('operations', change.exception.message);
      }
      await writeWhole(folder, 'cursor', String(change.cursor));
    }
  }

  async function work() {
    await book.drainOutbox(({ name, edi }) => writeWhole(outbox, name, edi));
    await receive();
    await book.tick();
    await followFeed();
  }

  return { takePayment, work };
}
