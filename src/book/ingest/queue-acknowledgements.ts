import { hash53 } from '../../edi/x12/hash.js';
import type { Instant } from '../../market/dates.js';
import type { DueAcknowledgement } from '../../rules/acknowledgements/acknowledger.js';
import type { StoreWriter } from '../store.js';

/** Formats 1 and 2 did not note what a group held, so their marker stands for any group with its envelope. */
const oldMarkerOf = ({ item }: DueAcknowledgement): string => `acknowledged:${hash53(JSON.stringify(item))}`;
const markerOf = (due: DueAcknowledgement): string => `${oldMarkerOf(due)}:${due.content}`;

/** Queues each acknowledgement once, however often its group is ingested. */
export async function queueAcknowledgements(
  writer: StoreWriter,
  items: readonly DueAcknowledgement[],
  queuedAt: Instant,
): Promise<void> {
  await writer.lock(items.map(markerOf));
  for (const due of items) {
    if (((await writer.value(markerOf(due))) ?? (await writer.value(oldMarkerOf(due)))) !== null) continue;
    const [id = 0] = await writer.reserveIds(1);
    await writer.setValue(markerOf(due), String(id));
    await writer.putOutbox([{ id, stage: 'queued', body: JSON.stringify({ ...due.item, queuedAt }) }]);
  }
}
