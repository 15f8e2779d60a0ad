import type { Message } from '../../edi/messages.js';
import { unlessDuns } from '../../edi/write.js';
import { cutsPower } from '../../market/purposes.js';
import type { RequestEntry } from '../orders/chain.js';
import type { Route } from '../journal/outbox-items.js';

/** One thing that is ready to leave. */
export interface Outgoing {
  route: Route;
  message: Message;
  /** A request's. */
  entry?: RequestEntry;
}

/** What goes in one interchange. */
export interface Parcel {
  route: Route;
  items: Outgoing[];
}

/** A disconnect may have to be held back, and that must delay nothing else. */
const classOf = ({ route, message }: Outgoing): string =>
  [
    message.type,
    message.type === '650_01' && message.action === 'original' && cutsPower(message.purpose),
    JSON.stringify(route),
  ].join();

/** Sorts what is leaving into few interchanges, in which each premise's requests keep their order. */
export function parcelsOf(items: readonly Outgoing[]): Parcel[] {
  const parcels: Parcel[] = [];
  const [lastOfClass, lastOfPremise] = [new Map<string, number>(), new Map<string | undefined, number>()];
  for (const item of items) {
    const [name, esiId] = [classOf(item), item.entry?.content.esiId];
    let index = lastOfClass.get(name) ?? -1;
    if (index < (lastOfPremise.get(esiId) ?? 0)) index = parcels.push({ route: item.route, items: [] }) - 1;
    parcels[index]?.items.push(item);
    lastOfClass.set(name, index);
    if (esiId !== undefined) lastOfPremise.set(esiId, index);
  }
  return parcels;
}

/** The route of the interchange in which a request was last sealed. */
export function routeOfClaimed({ envelopes }: RequestEntry): Route {
  const { interchange, group } = envelopes.at(-1) ?? {};
  return {
    sender: group?.sender ?? '',
    receiver: group?.receiver ?? '',
    senderInterchangeId: interchange?.sender,
    receiverInterchangeId: interchange?.receiver,
    senderQualifier: unlessDuns(interchange?.senderQualifier),
    receiverQualifier: unlessDuns(interchange?.receiverQualifier),
    test: interchange?.test,
  };
}
