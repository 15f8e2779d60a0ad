import { createOrderBook } from '../../../book/create-order-book.js';
import { parseTransactions } from '../../../edi/read.js';
import type { OrderException } from '../../../rules/exceptions/exception.js';
import type { OrderDetail } from '../../../rules/orders/order-detail.js';
import type { Premise } from '../../../rules/premise/premise.js';
import type { Scenario, TimelineEntry } from '../../../simulator/index.js';
import { memoryStore } from '../../../stores/memory.js';

/** What the retailer knows at one moment of a scenario. */
export interface Knowledge {
  /** The order that the latest 650 was about. */
  order: OrderDetail | null;
  premises: Premise[];
  exceptions: OrderException[];
}

/** Gives a fresh book all that the retailer has seen by the last of these entries. */
export async function replay(
  { premises }: Scenario,
  entries: readonly TimelineEntry[],
  now: string,
): Promise<Knowledge> {
  const book = createOrderBook({ store: memoryStore(), clock: () => now });
  for (const { edi, fact } of entries) {
    if (edi) await book.ingest(edi);
    if (fact) await book.record(fact);
  }
  const latest = entries
    .flatMap(({ edi }) => (edi ? parseTransactions(edi) : []))
    .flatMap(({ message }) => (message?.type === '650_01' || message?.type === '650_02' ? message : []))
    .at(-1);
  const known = await Promise.all(premises.map(({ esiId }) => book.premise(esiId)));
  return {
    order: latest ? await book.order(latest.reference) : null,
    premises: known.filter((premise) => premise !== null),
    exceptions: await book.exceptions(),
  };
}
