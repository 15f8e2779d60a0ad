import type { OrderRequest, OrderResponse } from '../../edi/messages.js';
import { placeOf } from '../../market/counties.js';
import { cutsPower, isNonPayDisconnect, isReconnect, isSwitchHold } from '../../market/purposes.js';
import { keysOfTransmission } from '../acknowledgements/keys.js';
import { roundingsOf } from '../input/esi-id.js';
import { keysOfDisconnectAt } from '../journal/county-keys.js';
import type { Entry } from '../journal/entry.js';
import { keys, type EntryKeys } from '../journal/keys.js';

export const orderKeys = {
  /** A request with this reference, and whatever answers or amends it. */
  order: (reference: string) => `o:${reference}`,
  idempotency: (retailer: string, key: string) => `k:${retailer}:${key}`,
} as const;

/** Whether an order bears on its premise's power or hold. No other loads its premise, unless it tells of special needs. */
export const affectsPremise = (purpose: string): boolean =>
  cutsPower(purpose) || isReconnect(purpose) || isSwitchHold(purpose);

/** Where a payment to a rounded ESI ID looks for the premise that it was meant for. */
const keysOnceRounded = (purpose: string | null, esiId: string | null): string[] =>
  esiId !== null && isNonPayDisconnect(purpose ?? '') ? roundingsOf(esiId).map(keys.rounded) : [];

export function keysOfRequest({ content, envelopes, meta }: Entry<OrderRequest>): EntryKeys {
  const { action, cites, esiId, purpose, reference, retailer, specialNeeds } = content;
  const identity = orderKeys.order(reference);
  const cited = action !== 'original' && cites !== null ? [orderKeys.order(cites)] : [];
  const [filedUnder, needs]: [string[], string[]] = [[...cited, ...keysOnceRounded(purpose, esiId)], []];
  for (const envelope of envelopes) {
    for (const { sent, acknowledged } of keysOfTransmission(envelope)) {
      filedUnder.push(sent);
      needs.push(acknowledged);
    }
  }
  if (isSwitchHold(purpose)) {
    needs.push(keys.premise(esiId));
    if (action === 'original') filedUnder.push(keys.holds(esiId));
  }
  const { idempotencyKey, county, account } = meta.dispatch ?? {};
  if (isNonPayDisconnect(purpose)) {
    filedUnder.push(
      ...keysOfDisconnectAt(placeOf(county, content.customer?.zip), content.requestedDate ?? content.date),
    );
  }
  if (account !== undefined) filedUnder.push(keys.account(account));
  if (idempotencyKey) filedUnder.push(orderKeys.idempotency(retailer.duns, idempotencyKey));
  const premise = affectsPremise(purpose) || specialNeeds ? esiId : undefined;
  return { identity, filedUnder, chain: [identity, ...cited], needs, premise };
}

export function keysOfResponse({
  content: { reference, cites, esiId, purpose },
}: Entry<OrderResponse>): EntryKeys {
  const cited = [orderKeys.order(cites)];
  const premise = esiId !== null && affectsPremise(purpose ?? '') ? esiId : undefined;
  const filedUnder = [...cited, ...keysOnceRounded(purpose, esiId)];
  return { identity: keys.fromTdsp(reference), filedUnder, chain: cited, premise };
}
