import { hash53 } from '../../edi/x12/hash.js';
import type { Instant } from '../../market/dates.js';
import type { QueuedAcknowledgement } from '../../rules/journal/outbox-items.js';
import type { StoreWriter } from '../store.js';

const markerOf = (item: QueuedAcknowledgement): string => `acknowledged:${hash53(JSON.stringify(item))}`;

/** Queues each acknowledgement once, however often its group is ingested. */
export async function queueAcknowledgements(
  writer: StoreWriter,
  items: readonly QueuedAcknowledgement[],
  queuedAt: Instant,
): Promise<void> {
  await writer.lock(items.map(markerOf));
  for (const item of items) {
    if ((await writer.value(markerOf(item))) !== null) continue;
    const [id = 0] = await writer.reserveIds(1);
    await writer.setValue(markerOf(item), String(id));
    await writer.putOutbox([{ id, stage: 'queued', body: JSON.stringify({ ...item, queuedAt }) }]);
  }
}
