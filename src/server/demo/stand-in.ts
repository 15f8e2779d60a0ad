import type { OrderBook } from '../../book/order-book.js';
import type { OrderRequest } from '../../edi/messages.js';
import { parseTransactions } from '../../edi/read.js';
import { formatInstant } from '../../market/central-time.js';
import type { Instant } from '../../market/dates.js';
import { isReconnect } from '../../market/purposes.js';
import { complete, toEdi } from '../../testing/builders.js';
import { Repeated } from '../loop/repeat.js';
import type { Log } from '../service.js';

const crewTakesMs = 20_000;

/**
 * Takes the place of the gateway and the TDSP. It sends once a reconnect is queued, so that until then the outbox
 * has something to show, and it works each reconnect a little later.
 */
export function startStandIn(book: OrderBook, now: () => Date, log: Log): { stop(): Promise<void> } {
  const sent: { request: OrderRequest; at: Instant }[] = [];
  let controlNumber = 950_000;
  async function turn(): Promise<void> {
    await book.heartbeat('sending');
    await book.tick();
    const { items } = await book.page('outbox');
    if (items.some(({ purpose }) => isReconnect(purpose ?? ''))) {
      await book.drainOutbox(({ edi }) => {
        for (const { message } of parseTransactions(edi)) {
          if (message?.type === '650_01' && isReconnect(message.purpose)) {
            sent.push({ request: message, at: +now() });
          }
        }
      });
    }
    while (sent[0] && sent[0].at + crewTakesMs <= +now()) {
      const at = formatInstant(+now());
      await book.ingest(
        toEdi(complete(sent[0].request, at.slice(0, 16)), { at, controlNumber: ++controlNumber }),
      );
      sent.shift();
    }
  }
  const stopping = new AbortController();
  const { ended } = new Repeated('demo', turn, { everyMs: 2000, log, signal: stopping.signal });
  return { stop: () => (stopping.abort(), ended) };
}
