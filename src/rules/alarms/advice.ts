import type { Tdsp } from '../../market/market.js';
import { remediesAt } from '../automatic/remedies.js';
import { isInOutbox } from '../orders/order-summary.js';
import type { Disconnect } from '../premise/disconnect.js';
import type { PremiseRun } from '../premise/premise-run.js';

/** "ask Oncor for an emergency reconnect on 888-313-6934", with what else that TDSP wants. */
export function emergencyAdvice({ name, emergencyContact, emergencyNeedsRequest }: Tdsp): string {
  const ask = `ask ${name} for an emergency reconnect`;
  if (emergencyContact === undefined) return ask;
  const request = emergencyNeedsRequest ? 'It needs a 650_01 as well' : 'That needs no 650_01';
  return `${ask}: call ${emergencyContact}. ${request}`;
}

/** A sentence for a TDSP that works no late reconnect without a phone call, and else nothing. */
export function callAdvice({ name, emergencyContact, reconnectNeedsCallAfter }: Tdsp): string {
  if (reconnectNeedsCallAfter === undefined) return '';
  return ` After ${reconnectNeedsCallAfter} or out of hours, ${name} needs a phone call as well${emergencyContact ? `: ${emergencyContact}` : ''}.`;
}

/** The reconnect that is waiting in the outbox is the remedy, if there is one. */
export function remedyOr({ awaited }: Disconnect, otherwise: string): string {
  const queued = awaited.find(({ order }) => isInOutbox(order));
  return queued ? `Reconnect ${queued.order.reference} is in the outbox: send it` : otherwise;
}

/** Why the book did not act by itself on a disconnect or a hold, if it would have and still has not. */
export function restraintWords(premise: PremiseRun, about: string): string {
  const last = premise.history.restraints?.findLast((one) => one.about === about);
  const isUnserved = last && remediesAt(premise).some((one) => one.about === about);
  return isUnserved ? ` Nothing was sent automatically. ${last.reason}` : '';
}
