import type { OrderRequest } from '../../edi/messages.js';
import type { IsoDate } from '../../market/dates.js';
import { isReconnect } from '../../market/purposes.js';
import { baseDuns } from '../../market/tdsps.js';

/** Whether a request goes ahead of the queue: any reconnect, but a clearance's for a later date. */
export const isUrgent = (request: OrderRequest, today: IsoDate): boolean =>
  request.action === 'original' &&
  isReconnect(request.purpose) &&
  !(request.purpose === 'RC002' && (request.requestedDate ?? today) > today);

/** What decides which others something in the outbox must wait for. A 997 has no premise. */
export interface Place {
  partner: string;
  premises: readonly string[];
  isUrgent: boolean;
}

/** The urgent go first, each behind what was queued before it at its premise. */
export function urgentFirst<T extends Place>(queue: readonly T[]): T[] {
  const [wanted, first] = [new Set<string>(), new Set<T>()];
  for (const one of queue.toReversed()) {
    if (one.isUrgent) one.premises.forEach((esiId) => wanted.add(esiId));
    if (one.premises.some((esiId) => wanted.has(esiId))) first.add(one);
  }
  return [...queue.filter((one) => first.has(one)), ...queue.filter((one) => !first.has(one))];
}

const laneOf = ({ partner, premises }: Place): string => `${baseDuns(partner)} ${premises.length > 0}`;

/**
 * What must wait, because something before it has not left: all at its premises, and its partner's others of
 * its kind, which would fail too and then be in doubt. A reconnect waits only for its own premise.
 */
export class Holdups {
  private readonly lanes = new Set<string>();
  private readonly premises = new Set<string>();

  get isEmpty(): boolean {
    return this.lanes.size === 0;
  }

  add(place: Place): void {
    this.lanes.add(laneOf(place));
    for (const esiId of place.premises) this.premises.add(esiId);
  }

  /** Ask in the order of sending, since what waits holds up others in its turn. */
  stops(place: Place): boolean {
    const waits =
      place.premises.some((esiId) => this.premises.has(esiId)) ||
      (!place.isUrgent && this.lanes.has(laneOf(place)));
    if (waits) this.add(place);
    return waits;
  }
}
