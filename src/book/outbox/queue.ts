import type { OrderRequest } from '../../edi/messages.js';
import { centralDate } from '../../market/central-time.js';
import type { Instant } from '../../market/dates.js';
import { baseDuns } from '../../market/tdsps.js';
import type { QueuedRequest } from '../../rules/journal/outbox-items.js';
import { isUrgent, urgentFirst, type Holdups, type Place } from '../../rules/outbox/lanes.js';
import { everyRow, type OutboxRow, type StoreReader } from '../store.js';
import { queuedIn } from './review.js';

/** The store looks for this in a row's JSON, so that a long queue need not be read to find a reconnect. */
const urgentMark = '"isUrgent":true';

export function queuedRow(
  id: number,
  request: OrderRequest,
  item: QueuedRequest,
  queuedAt: Instant,
): OutboxRow {
  const body = { ...item, queuedAt, ...(isUrgent(request, centralDate(queuedAt)) && { isUrgent: true }) };
  return { id, stage: 'queued', body: JSON.stringify(body) };
}

function placed(row: OutboxRow): Place & { row: OutboxRow } {
  const item = queuedIn(row);
  const request = item.kind === 'request' ? item : undefined;
  return {
    row,
    partner: item.route.receiver,
    premises: request ? [request.esiId] : [],
    isUrgent: request?.isUrgent ?? false,
  };
}

/** @param busy - The base DUNS of partners that another sender has. */
export async function nextInQueue(
  reader: StoreReader,
  count: number,
  busy: ReadonlySet<string>,
  holdups: Holdups,
): Promise<OutboxRow[]> {
  const isPlain =
    busy.size === 0 && holdups.isEmpty && (await reader.outbox('queued', 1, urgentMark)).length === 0;
  if (isPlain) return reader.outbox('queued', count);
  const free = (await reader.outbox('queued', everyRow))
    .map(placed)
    .filter((one) => !busy.has(baseDuns(one.partner)) && !holdups.stops(one));
  return urgentFirst(free)
    .slice(0, count)
    .map(({ row }) => row);
}
