import type { OrderRequest } from '../../edi/messages.js';
import { quote } from '../../edi/x12/problem.js';
import { isReference } from '../../market/codes.js';
import { laterDate, type IsoDate } from '../../market/dates.js';
import { disconnectsUndoneBy, isNonPayReconnect, mustCiteDisconnect } from '../../market/purposes.js';
import { mayBeSameParty } from '../../market/tdsps.js';
import type { Journal } from '../journal/journal.js';
import { runOrderWith } from '../orders/find-order.js';
import { startDate, type OrderSummary } from '../orders/order-summary.js';
import { hasOwnClaim, isInherited } from '../premise/power.js';
import type { PremiseRun } from '../premise/premise-run.js';
import {
  basesOfReconnect,
  disconnectToUndo,
  liveDisconnects,
  mostPressing,
  pendingReconnect,
  reconnectToRepeat,
  undoes,
} from './choose-disconnect.js';
import type { Plan } from './compose.js';
import type { RequestFields, RequestProblems } from './request-fields.js';

/** A parked response may name no retailer, but it was sent to us. */
export const isSentBy = (order: OrderSummary, retailer: string): boolean =>
  order.retailer === '' || mayBeSameParty(order.retailer, retailer);

/** Each disconnect's reconnect has its number, but another retailer's disconnect takes RC003. */
function purposeThatUndoes(premise: PremiseRun, disconnect: OrderSummary, ours: string): string {
  const { purpose } = disconnect;
  const cameWithCustomer = liveDisconnects(premise).some(
    (one) => one.order === disconnect && isInherited(one),
  );
  const isTheirs =
    (cameWithCustomer || !isSentBy(disconnect, ours)) && disconnectsUndoneBy.RC003?.includes(purpose);
  return isTheirs
    ? 'RC003'
    : (Object.keys(disconnectsUndoneBy).find((code) => disconnectsUndoneBy[code]?.includes(purpose)) ??
        'RC003');
}

function chooseDate(
  given: IsoDate | undefined,
  today: IsoDate,
  disconnect: OrderSummary | undefined,
  problems: RequestProblems,
): IsoDate {
  // A clearance's reconnect goes with its disconnect, and must not be worked first.
  const soonest =
    disconnect?.purpose === 'DC002' && disconnect.status === 'pending'
      ? laterDate(today, startDate(disconnect))
      : today;
  if (given !== undefined && given < soonest) {
    problems.warn(
      'dateMoved',
      `${given} is ${given < today ? 'in the past' : 'before its disconnect'}, so it asks for ${soonest}.`,
      'requestedDate',
    );
  }
  return laterDate(given ?? soonest, soonest);
}

function warnOfOthers(
  premise: PremiseRun,
  disconnect: OrderSummary | undefined,
  problems: RequestProblems,
): void {
  const pending = [...premise.disconnects.reconnects.keys()].find(({ own }) => own === disconnect)?.order;
  const live = liveDisconnects(premise);
  if (pending) {
    problems.warn(
      'reconnectPending',
      `Reconnect ${pending.reference} is already pending. This one is queued too, and may be rejected as a duplicate.`,
    );
  }
  if (disconnect && !live.some(({ order }) => order === disconnect)) {
    problems.warn(
      'disconnectOver',
      `Disconnect ${disconnect.reference} is neither pending nor holding the power off, so this may be rejected.`,
    );
  }
  for (const other of live) {
    const { order } = other;
    if (order === disconnect || pendingReconnect(other)) continue;
    problems.warn(
      'otherDisconnect',
      `${order.purpose} ${order.reference} is also in force at this premise, and may need a reconnect of its own.`,
    );
  }
}

/** Restoring power can hurt someone too. */
function warnOfOtherCut(
  premise: PremiseRun,
  disconnect: OrderSummary | undefined,
  problems: RequestProblems,
): void {
  const { service, disconnects } = premise;
  const cause = disconnects.byOrder.get(disconnect)?.placed.cause ?? 'nonPay';
  const other = disconnects.live.find((one) => one.placed.cause !== cause)?.order;
  const what = other
    ? `${other.purpose} ${other.reference} is pending or in force`
    : service.hasTag('off') && !service.hasTag('vacant') && 'The TDSP has cut the power itself';
  if (what) {
    problems.warn(
      'otherCut',
      `${what}, so someone may be working on the wires. Check that it is safe, or withdraw this.`,
    );
  }
}

/** Finds the disconnect, chooses the code, and takes the customer from the disconnect. It leans toward sending. */
export function planReconnect(
  journal: Journal,
  {
    fields,
    premise,
    retailer,
    today,
  }: { fields: RequestFields; premise: PremiseRun; retailer: string; today: IsoDate },
  problems: RequestProblems,
): Plan | null {
  const disconnect = disconnectToUndo(premise, fields);
  const repeated = disconnect ? undefined : reconnectToRepeat(premise, fields);
  const named = fields.reference ?? repeated?.cites ?? undefined;
  const purpose =
    fields.purpose ??
    (disconnect ? purposeThatUndoes(premise, disconnect, retailer) : (repeated?.purpose ?? 'RC001'));

  if (disconnect && !undoes(fields.purpose, disconnect)) {
    return problems.refuse(
      'wrongReconnect',
      `${disconnect.reference} is a ${disconnect.purpose}, which takes ${purposeThatUndoes(premise, disconnect, retailer)}, not ${purpose}.`,
      'purpose',
    );
  }
  if (named && !disconnect && !repeated) {
    const other = runOrderWith(journal, named, { only: retailer })?.details;
    if (other) {
      return problems.refuse(
        'wrongReference',
        `${named} is a ${other.purpose} at ${other.esiId}, not a disconnect at this premise.`,
        'reference',
      );
    }
    if (!isReference(named)) {
      return problems.refuse(
        'invalidField',
        `${quote(named)} is no reference, which has at most 30 characters, all A-Z or 0-9.`,
        'reference',
      );
    }
  }
  if (!disconnect && !named && mustCiteDisconnect(purpose)) {
    const otherKind = mostPressing(premise, undefined);
    const hint = otherKind
      ? ` The ${otherKind.purpose} there takes ${purposeThatUndoes(premise, otherKind, retailer)}.`
      : '';
    return problems.refuse(
      'noDisconnect',
      `The book has no disconnect at this premise for an ${purpose} to cite.${hint} Give the disconnect's reference, or send an RC003 if another retailer disconnected it.`,
    );
  }
  warnOfOthers(premise, disconnect, problems);
  warnOfOtherCut(premise, disconnect, problems);
  const isTheirs = disconnect !== undefined && !isSentBy(disconnect, retailer);
  if (isTheirs) {
    const remedy =
      purpose === 'RC003' ? "so its customer's details are not reused" : 'for which the guide has RC003';
    problems.warn(
      'otherRetailer',
      `Disconnect ${disconnect.reference} was sent by retailer ${disconnect.retailer}, ${remedy}.`,
    );
  }

  const detailsOf = (order: OrderSummary | undefined): OrderRequest | undefined =>
    order && runOrderWith(journal, order.reference, { only: order.retailer })?.details;
  const [source, ofCustomer] = basesOfReconnect(premise, fields);
  const earlier = detailsOf(source);
  // Another retailer's customer may not be ours.
  const customer = ofCustomer && isSentBy(ofCustomer, retailer) ? detailsOf(ofCustomer)?.customer : undefined;
  const requestedDate = chooseDate(fields.requestedDate, today, disconnect, problems);
  if (
    requestedDate > today &&
    liveDisconnects(premise).some((one) => one.order === disconnect && hasOwnClaim(one))
  ) {
    const cause = `Power is owed now, and the TDSP will not work this before ${requestedDate}.`;
    problems.warn('dateAhead', `${cause} Send another with no date.`, 'requestedDate');
  }
  const stopsPending =
    purpose === 'RC005' && (disconnect ? disconnect.status === 'pending' : named !== undefined);
  return {
    action: 'original',
    purpose,
    esiId: premise.esiId,
    cites: mustCiteDisconnect(purpose) || stopsPending ? (disconnect?.reference ?? named ?? null) : null,
    undoes: mustCiteDisconnect(purpose) ? undefined : disconnect?.reference,
    requestedDate,
    basis: {
      customer,
      tdsp: disconnect?.isParked ? { name: null, duns: disconnect.tdsp } : earlier?.tdsp,
      specialNeeds: premise.customer.specialNeeds,
      meter: source === (disconnect ?? repeated) ? earlier?.meter : undefined,
    },
    priority: premise.customer.isPrepaid && isNonPayReconnect(purpose) ? 'prepaid' : undefined,
  };
}
