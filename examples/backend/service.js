import { createReadStream } from 'node:fs';
import { mkdir, readdir, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { formatProblem } from 'txset-orders';

/** The part of a retailer's back end that deals with the TDSP. Every step is safe to run again after a crash. */
export async function createService({ book, folder, notify }) {
  const [inbox, outbox, archive] = ['inbox', 'outbox', 'archive'].map((name) => join(folder, name));
  for (const path of [inbox, outbox, archive]) await mkdir(path, { recursive: true, mode: 0o700 });

  const takePayment = ({ id, esiId, at, prepaid }) =>
    book.record({ kind: 'payment', esiId, at, prepaid, idempotencyKey: id });

  async function work() {
    await book.drainOutbox(async ({ name, edi }) => {
      // The gateway sees the whole file or none of it.
      await writeFile(join(outbox, `.${name}`), edi, { mode: 0o600, flush: true });
      await rename(join(outbox, `.${name}`), join(outbox, name));
    });
    for (const name of (await readdir(inbox)).filter((one) => !one.startsWith('.'))) {
      const { problems } = await book.ingest(createReadStream(join(inbox, name)));
      for (const problem of problems) console.error(formatProblem(problem));
      await rename(join(inbox, name), join(archive, name));
    }
    await book.tick();
    await book.follow('notices', async ({ type, esiId, backfill, disconnected, event, exception }) => {
      if (type === 'power' && !backfill) {
        await notify(esiId, `Your power is ${disconnected ? 'off' : 'back on'}.`);
      }
      if (exception?.severity === 'critical' && event !== 'cleared') {
        await notify('operations', exception.message);
      }
    });
  }

  return { takePayment, work };
}
