import { access, constants } from 'node:fs/promises';
import { join } from 'node:path';
import type { OrderBook } from '../../book/order-book.js';
import { withFile } from '../../files/errors.js';
import { writeOnce } from '../../files/files.js';
import type { OutboundInterchange } from '../../rules/journal/outbox-items.js';
import type { Log } from '../service.js';
import { inTime } from './folders.js';

export interface SenderOptions {
  log: Log;
  by?: string;
  mode?: number;
  /** A lease would then never end. */
  isClockStopped: boolean;
}

/** Long enough to write a file, and short enough that a killed worker delays no reconnect for long. */
const leaseSeconds = 5;

/** Writes what is queued into the folder that a gateway sends from. */
export class Sender {
  /** The gateway may have taken these, so only their confirmation is tried again. */
  private readonly unconfirmed = new Set<string>();
  private lastFault: Error | undefined;

  constructor(
    private readonly book: OrderBook,
    private readonly folder: string,
    private readonly options: SenderOptions,
  ) {}

  async send(onProgress: () => void): Promise<void> {
    const { book, folder } = this;
    const { log, by = 'loop', isClockStopped } = this.options;
    // A claimed request is in doubt from then on, so none is claimed for a folder that cannot take it.
    await inTime(folder, () => withFile(folder, () => access(folder, constants.W_OK | constants.X_OK)));
    const { interchanges: sent } = await book.drainOutbox((one) => this.write(one).then(onProgress), {
      by,
      leaseSeconds: isClockStopped ? 0 : leaseSeconds,
      // The reasons are in each order's history. They may speak of a customer's health or payments.
      onDone: ({ interchanges, withdrawn, heldBack = [], voided = [] }) => {
        for (const { name } of interchanges) this.unconfirmed.delete(name);
        for (const { reference } of withdrawn) log('warning', 'withdrawn', { reference });
        for (const { reference } of heldBack) log('warning', 'heldBack', { reference });
        for (const file of voided) log('warning', 'leaseVoid', { file });
      },
    });
    // Another worker may only have taken its turn to fail.
    if (this.lastFault && sent.length === 0 && (await book.status()).outbox.waiting > 0) throw this.lastFault;
    this.lastFault = undefined;
  }

  private async write({ name, edi, partner, references }: OutboundInterchange): Promise<void> {
    if (this.unconfirmed.has(name)) return;
    try {
      await inTime(this.folder, (signal) =>
        writeOnce(join(this.folder, name), edi, this.options.mode, signal),
      );
    } catch (error) {
      throw (this.lastFault = error as Error);
    }
    this.unconfirmed.add(name);
    this.options.log('info', 'sent', { file: name, partner, requests: references.length });
  }
}
