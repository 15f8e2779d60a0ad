import { wellFormed } from '../../edi/x12/well-formed.js';
import type { Reason } from '../../edi/messages.js';
import type { OrderStatus } from '../../machines/catalog.js';
import { centralInstant, endOfDay } from '../../market/central-time.js';
import { placeOf } from '../../market/counties.js';
import { compareText, type Instant, type IsoDate } from '../../market/dates.js';
import type { Market } from '../../market/market.js';
import { isNonPayDisconnect } from '../../market/purposes.js';
import { exactTimeOf, is, wasSent } from '../journal/entry.js';
import { tdspOf, type OrderRun } from './run-order.js';

/** What is stored of an order: enough to list it and to derive its premise. It names no customer. */
export interface OrderSummary {
  reference: string;
  retailer: string;
  tdsp: string;
  purpose: string;
  esiId: string;
  status: OrderStatus;
  /** The machine's state, time apart. */
  state: string;
  date: IsoDate;
  requestedDate: IsoDate | null;
  /** When it was sent, or queued if it has not left. Null if only the date is known. */
  time: Instant | null;
  sent: boolean;
  cites: string | null;
  priority: string | null;
  fridayAuthorized: boolean | null;
  /** True if any request of its chain says so. */
  specialNeeds: boolean | null;
  /** The date of the response that stands. */
  answeredOn: IsoDate | null;
  /** Its time, if that is known and it reports no work. */
  answeredAt: Instant | null;
  /** Its time, if that is known and it reports work with no time of day. */
  reportedAt: Instant | null;
  completedDate: IsoDate | null;
  completedTime: string | null;
  serviceOrderNumber: string | null;
  reasons: Reason[];
  /** For our own request, the concerns that were confirmed when it was made. */
  confirmed: string[] | null;
  /** For our own request, when it was made. */
  queuedAt: Instant | null;
  /** False only for our own request while no claim has taken it from the outbox, and nothing has answered it. */
  mayHaveLeft: boolean;
  /** When our own request was confirmed as sent, after it had been held back. */
  leftLateAt: Instant | null;
  /** The disconnect that a reconnect cites, or that we chose for one of ours that cites none. */
  undoes: string | null;
  /** For a non-pay disconnect, its county's key if that was given, or else its ZIP code. */
  place: string | null;
  /** For our own request, the retailer's label for its customer. */
  account: string | null;
  /** Whether the request says that the service is prepaid. */
  prepaid: boolean;
  /** Whether a disconnect was asked for at the pole or transformer, so that only a crew can undo it. */
  atPole: boolean;
  /** Whether the book has only its response. */
  isParked: boolean;
}

export const sentAt = (order: OrderSummary): Instant => order.time ?? endOfDay(order.date);
/** The date from which an order's deadlines count. */
export const startDate = (order: OrderSummary): IsoDate => order.requestedDate ?? order.date;
export const completedAt = ({ completedDate, completedTime }: OrderSummary): Instant | null =>
  completedDate && completedTime ? centralInstant(completedDate, completedTime) : null;
export const isInOutbox = ({ sent, status }: OrderSummary): boolean => !sent && status === 'pending';
export const isWorked = ({ status }: OrderSummary): boolean => status === 'completed';
export const wasWithdrawn = ({ sent, status }: OrderSummary): boolean => !sent && status === 'cancelled';
export const hasFailed = ({ status }: OrderSummary): boolean =>
  status === 'rejected' || status === 'unexecutable' || status === 'permitRequired';

export const bySendingOrder = (a: OrderSummary, b: OrderSummary): number =>
  compareText(a.date, b.date) ||
  sentAt(a) - sentAt(b) ||
  compareText(a.reference, b.reference) ||
  compareText(a.retailer, b.retailer);

function reasonsOf({ standing, state, chain, steps }: OrderRun): Reason[] {
  const withdrawn = chain.original.request.meta.dispatch?.withdrawn;
  if (standing) return standing.content.answer === 'complete' ? [] : standing.content.reasons;
  const unread = steps.find(({ event }) => event === 'transmission.rejected')?.entry.type ?? '997';
  if (state.status === 'rejected') return [{ code: unread, text: 'The TDSP could not read the request' }];
  return withdrawn ? [{ code: 'WITHDRAWN', text: withdrawn }] : [];
}

/** A cancelled order may have no response of its own, but only the answer to its cancel. */
function serviceOrderNumberOf({ standing, steps }: OrderRun): string | null {
  const answer = steps.find(({ event }) => event === 'cancel.accepted')?.entry;
  const onCancel = answer && is(answer, '650_02') ? answer.content.serviceOrderNumber : null;
  return standing?.content.serviceOrderNumber ?? onCancel;
}

export function summarize(market: Market, run: OrderRun): OrderSummary {
  const { details, state } = run;
  const { request } = run.chain.original;
  const { county } = request.meta.dispatch ?? {};
  const tdsp = tdspOf(market, request.content);
  const response = run.standing?.content;
  const work = state.status === 'completed' ? response : undefined;
  return {
    reference: details.reference,
    retailer: details.retailer.duns,
    tdsp,
    purpose: details.purpose,
    esiId: details.esiId,
    status: state.status as OrderStatus,
    state: state.path,
    date: details.date,
    requestedDate: details.requestedDate,
    time: exactTimeOf(request),
    sent: wasSent(request),
    cites: details.cites,
    priority: details.priority,
    fridayAuthorized: details.fridayAuthorized,
    specialNeeds:
      run.chain.amendments.some((one) => one.request.content.specialNeeds) || request.content.specialNeeds,
    answeredOn: response?.date ?? null,
    answeredAt: run.standing && !work ? exactTimeOf(run.standing) : null,
    reportedAt: run.standing && work?.completedTime === null ? exactTimeOf(run.standing) : null,
    completedDate: work?.completedDate ?? null,
    completedTime: work?.completedTime ?? null,
    serviceOrderNumber: serviceOrderNumberOf(run),
    reasons: reasonsOf(run),
    confirmed: request.meta.dispatch?.confirmed ?? null,
    queuedAt: request.meta.dispatch?.queuedAt ?? null,
    mayHaveLeft: wasSent(request) || request.envelopes.length > 0 || response !== undefined,
    leftLateAt: request.meta.dispatch?.leftLateAt ?? null,
    undoes: details.cites ?? request.meta.dispatch?.undoes ?? null,
    place: isNonPayDisconnect(details.purpose) ? placeOf(county, request.content.customer?.zip) : null,
    account: wellFormed(request.meta.dispatch?.account ?? '') || null,
    prepaid: request.meta.dispatch?.prepaid ?? details.priority === market.tdsp(tdsp).priorities.prepaid,
    atPole: details.location === 'PDL',
    isParked: false,
  };
}
