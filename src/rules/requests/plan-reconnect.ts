import { quote } from '../../edi/x12/problem.js';
import { isReference } from '../../market/codes.js';
import { laterDate, type IsoDate } from '../../market/dates.js';
import {
  disconnectsUndoneBy,
  isNonPayDisconnect,
  isNonPayReconnect,
  mustCiteDisconnect,
} from '../../market/purposes.js';
import { mayBeSameParty } from '../../market/tdsps.js';
import type { Journal } from '../journal/journal.js';
import { runOrderWith } from '../orders/find-order.js';
import { startDate, type OrderSummary } from '../orders/order-summary.js';
import { bySendingOrder, holdsPowerOff, isLive, type PowerPair } from '../premise/power.js';
import { factsOfKind, specialNeedsAt, type PremiseState } from '../premise/premise.js';
import type { Plan } from './compose.js';
import type { RequestFields, RequestProblems } from './request-fields.js';

const undoes = (purpose: string | undefined, { disconnect }: PowerPair): boolean =>
  purpose === undefined || (disconnectsUndoneBy[purpose]?.includes(disconnect.purpose) ?? false);

/** Each disconnect's reconnect has its number, but another retailer's disconnect takes RC003. */
function purposeThatUndoes({ purpose, retailer }: OrderSummary, ours: string): string {
  const isTheirs = !mayBeSameParty(retailer, ours) && disconnectsUndoneBy.RC003?.includes(purpose);
  return isTheirs
    ? 'RC003'
    : (Object.keys(disconnectsUndoneBy).find((code) => disconnectsUndoneBy[code]?.includes(purpose)) ??
        'RC003');
}

/** What most needs a reconnect. The tests are in order of weight, and on a tie it is the latest. */
function mostPressing(pairs: readonly PowerPair[]): PowerPair | undefined {
  const urgency = (pair: PowerPair): number =>
    8 * Number(!pair.state.hasTag('reconnectPending')) +
    4 * Number(isNonPayDisconnect(pair.disconnect.purpose)) +
    2 * Number(pair.disconnect.sent) +
    Number(holdsPowerOff(pair));
  return pairs.toSorted((a, b) => urgency(a) - urgency(b)).at(-1);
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

function warnOfOthers(premise: PremiseState, pair: PowerPair | undefined, problems: RequestProblems): void {
  const pending = (pair?.reconnects ?? premise.power.unpaired).find(({ status }) => status === 'pending');
  if (pending) {
    problems.warn(
      'reconnectPending',
      `Reconnect ${pending.reference} is already pending. This one is queued too, and may be rejected as a duplicate.`,
    );
  }
  if (pair && !isLive(pair)) {
    problems.warn(
      'disconnectOver',
      `Disconnect ${pair.disconnect.reference} is neither pending nor holding the power off, so this may be rejected.`,
    );
  }
  for (const { disconnect, state } of premise.power.pairs.filter(
    (other) => other !== pair && isLive(other),
  )) {
    if (!state.hasTag('reconnectPending')) {
      problems.warn(
        'otherDisconnect',
        `${disconnect.purpose} ${disconnect.reference} is also in force at this premise, and may need a reconnect of its own.`,
      );
    }
  }
}

function pairToUndo(
  { power: { pairs } }: PremiseState,
  { reference, purpose }: RequestFields,
): PowerPair | undefined {
  return reference
    ? pairs.findLast(({ disconnect }) => disconnect.reference === reference)
    : mostPressing(pairs.filter((one) => isLive(one) && undoes(purpose, one)));
}

/** The order from which a reconnect takes its details. */
export const basisOfReconnect = (premise: PremiseState, fields: RequestFields): OrderSummary | undefined =>
  pairToUndo(premise, fields)?.disconnect ?? premise.orders.toSorted(bySendingOrder).at(-1);

/** Finds the disconnect, chooses the code, and takes the customer from the disconnect. It leans toward sending. */
export function planReconnect(
  journal: Journal,
  {
    fields,
    premise,
    retailer,
    today,
  }: { fields: RequestFields; premise: PremiseState; retailer: string; today: IsoDate },
  problems: RequestProblems,
): Plan | null {
  const { pairs } = premise.power;
  const named = fields.reference;
  const pair = pairToUndo(premise, fields);
  const disconnect = pair?.disconnect;
  const purpose = fields.purpose ?? (disconnect ? purposeThatUndoes(disconnect, retailer) : 'RC001');

  if (pair && !undoes(purpose, pair) && fields.purpose) {
    return problems.refuse(
      'wrongReconnect',
      `${pair.disconnect.reference} is a ${pair.disconnect.purpose}, which takes ${purposeThatUndoes(pair.disconnect, retailer)}, not ${purpose}.`,
      'purpose',
    );
  }
  if (named && !pair) {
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
  if (!pair && !named && mustCiteDisconnect(purpose)) {
    const otherKind = mostPressing(pairs.filter(isLive))?.disconnect;
    const hint = otherKind
      ? ` The ${otherKind.purpose} there takes ${purposeThatUndoes(otherKind, retailer)}.`
      : '';
    return problems.refuse(
      'noDisconnect',
      `The book has no disconnect at this premise for an ${purpose} to cite.${hint} Give the disconnect's reference, or send an RC003 if another retailer disconnected it.`,
    );
  }
  warnOfOthers(premise, pair, problems);
  const isTheirs = disconnect !== undefined && !mayBeSameParty(disconnect.retailer, retailer);
  if (isTheirs) {
    const remedy =
      purpose === 'RC003' ? "so its customer's details are not reused" : 'for which the guide has RC003';
    problems.warn(
      'otherRetailer',
      `Disconnect ${disconnect.reference} was sent by retailer ${disconnect.retailer}, ${remedy}.`,
    );
  }

  const source = basisOfReconnect(premise, fields);
  const earlier = source && runOrderWith(journal, source.reference, { only: source.retailer })?.details;
  // Another retailer's customer may not be ours, and neither may one from before the last disconnect.
  const customer = isTheirs ? undefined : disconnect && earlier?.customer;
  const stopsPending =
    purpose === 'RC005' && (disconnect ? disconnect.status === 'pending' : named !== undefined);
  const lastPayment = factsOfKind(premise, 'payment').at(-1);
  return {
    action: 'original',
    purpose,
    esiId: premise.esiId,
    cites: mustCiteDisconnect(purpose) || stopsPending ? (disconnect?.reference ?? named ?? null) : null,
    requestedDate: chooseDate(fields.requestedDate, today, disconnect, problems),
    basis: {
      customer,
      tdsp: earlier?.tdsp,
      specialNeeds: specialNeedsAt(premise),
      meter: disconnect && earlier?.meter,
    },
    priority: lastPayment?.prepaid && isNonPayReconnect(purpose) ? 'prepaid' : undefined,
  };
}
