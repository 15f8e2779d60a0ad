import { formatIfKnown } from '../../market/central-time.js';
import type { Instant } from '../../market/dates.js';
import { recordsOfKind } from '../../rules/family/record.js';
import { orderKind } from '../../rules/orders/order-record.js';
import { checked } from '../arguments.js';
import type { JournalView } from '../journal/journal-view.js';
import { claimedIn, queuedIn } from '../outbox/review.js';
import { recordsById } from '../state/records.js';
import { everyRow } from '../store.js';
import { placedAfter, type Pager, type Placed } from './places.js';

/** A request or a 997 that has yet to leave. */
export interface OutboxItem {
  /** `claimed` means that a sender has taken it, and has not confirmed it. */
  stage: 'queued' | 'claimed';
  /** Null for a 997. */
  reference: string | null;
  /** Null for a 997, a change or a cancel. */
  purpose: string | null;
  esiId: string | null;
  /** The TDSP's DUNS. */
  partner: string;
  queuedAt: string | null;
}

/** Which of them to list. */
export interface OutboxFilter {
  stage?: OutboxItem['stage'];
  esiId?: string;
}

type Waiting = Omit<OutboxItem, 'queuedAt'> & { id: number; queuedAt: Instant | null };

/** In order of id. An original request has a record with its entry's id, which is quicker to read than the entry. */
export async function waitingIn(journal: JournalView): Promise<Waiting[]> {
  const { reader } = journal;
  const bare = { reference: null, purpose: null, esiId: null };
  const items = (await reader.outbox('queued', everyRow)).map((row): Waiting => {
    const item = queuedIn(row);
    const about = item.kind === 'request' ? { reference: item.reference, esiId: item.esiId } : {};
    return {
      id: row.id,
      stage: 'queued',
      ...bare,
      ...about,
      partner: item.route.receiver,
      queuedAt: item.queuedAt ?? null,
    };
  });
  for (const row of await reader.outbox('claimed', everyRow)) {
    const { entryIds, references, partner, claimedAt: queuedAt = null } = claimedIn(row);
    for (const [index, id] of (entryIds.length > 0 ? entryIds : [row.id]).entries()) {
      items.push({ id, stage: 'claimed', ...bare, reference: references[index] ?? null, partner, queuedAt });
    }
  }
  const records = await recordsById(
    journal,
    items.map(({ id }) => id),
  );
  const orders = new Map(recordsOfKind(records, orderKind).map(({ id, data }) => [id, data]));
  for (const item of items) {
    const { purpose, esiId, queuedAt } = orders.get(item.id) ?? item;
    Object.assign(item, { purpose, esiId, queuedAt });
  }
  return items.sort((a, b) => a.id - b.id);
}

export const pageOfOutbox: Pager<OutboxFilter> = (session, filter, after, limit) =>
  checked('outbox', filter, async () => {
    const all = (await session.read(waitingIn))
      .filter(({ stage, esiId }) => stage === (filter.stage ?? stage) && esiId === (filter.esiId ?? esiId))
      .map(({ id, queuedAt, ...item }): Placed<OutboxItem> => ({
        place: ['', id],
        item: { ...item, queuedAt: formatIfKnown(queuedAt) },
      }));
    return placedAfter(all, after, limit);
  });
