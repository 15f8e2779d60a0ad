import * as z from 'zod';
import type { Reason } from '../../edi/messages.js';
import {
  machineNameFor,
  orderStatuses,
  type OrderMachineName,
  type OrderStatus,
} from '../../machines/catalog.js';
import { formatInstant } from '../../market/central-time.js';
import { compareText, type Instant } from '../../market/dates.js';
import type { Market } from '../../market/market.js';
import { dateSchema } from '../input/dates.js';
import type { Listing } from '../family/listing.js';
import { nextWorkDate, pendingStateAt, runsAgainstDeadline } from './order-clock.js';
import { orderKind } from './order-record.js';
import { completedAt, isInOutbox, type OrderSummary } from './order-summary.js';

/** A service order: an original 650_01 and all that followed from it. */
export interface Order {
  /** The original's BGN02. */
  reference: string;
  purpose: string;
  esiId: string;
  status: OrderStatus;
  requestedDate: string | null;
  /** Null unless it is completed and its response gave a time. */
  completedAt: string | null;
  overdue: boolean;
  /** For a pending non-pay disconnect, the first day from now on which the TDSP may work it. */
  nextWorkDate: string | null;
  /** Why it was rejected, unexecutable or withdrawn. */
  reasons: Reason[];
  /** The date of the original. */
  date: string;
  completedDate: string | null;
  /** The date of the response that stands. */
  answeredOn: string | null;
  /** The retailer's DUNS. */
  retailer: string;
  /** The TDSP's DUNS. */
  tdsp: string | null;
  tdspName: string | null;
  /** The disconnect that a reconnect cites. */
  cites: string | null;
  serviceOrderNumber: string | null;
  /** Whether it is our own request and has yet to leave. */
  inOutbox: boolean;
  /** Your own label for the customer, if the request had one. */
  account: string | null;
  machine: OrderMachineName;
  /** The machine's state, such as `pending.overdue`. */
  state: string;
}

/** Which orders to list. */
export interface OrderFilter {
  status?: OrderStatus;
  purpose?: string;
  esiId?: string;
  account?: string;
  /** A name or a DUNS. */
  tdsp?: string;
  /** The first and the last `date`, as YYYY-MM-DD. */
  from?: string;
  to?: string;
  /** The same for `answeredOn`. */
  answeredFrom?: string;
  answeredTo?: string;
}

/** How many of one day's orders have a status. */
export interface OrderCount {
  date: string;
  status: OrderStatus;
  count: number;
}

export function toOrder(market: Market, order: OrderSummary, now: Instant): Order {
  const { reference, purpose, esiId, status, requestedDate, completedDate } = order;
  const done = completedAt(order);
  const timed = runsAgainstDeadline(market, order) ? pendingStateAt(market, order, now) : null;
  return {
    reference,
    purpose,
    esiId,
    status,
    requestedDate,
    completedAt: done === null ? null : formatInstant(done),
    overdue: timed?.hasTag('overdue') ?? false,
    nextWorkDate: timed && nextWorkDate(market, order, now),
    reasons: order.reasons,
    date: order.date,
    completedDate,
    answeredOn: order.answeredOn,
    retailer: order.retailer,
    tdsp: order.tdsp || null,
    tdspName: order.tdsp ? market.tdsp(order.tdsp).name : null,
    cites: order.cites,
    serviceOrderNumber: order.serviceOrderNumber,
    inOutbox: isInOutbox(order),
    account: order.account,
    machine: machineNameFor(purpose),
    state: timed?.path ?? order.state,
  };
}

const text = z.string('must be text').optional();
const date = dateSchema.optional();

export const orderListing: Listing<OrderFilter, OrderSummary, Order> = {
  kind: orderKind,
  filter: z.strictObject({
    status: text,
    purpose: text,
    esiId: text,
    account: text,
    tdsp: text,
    from: date,
    to: date,
    answeredFrom: date,
    answeredTo: date,
  }),
  choices: { status: orderStatuses },
  indexed: ({ status, purpose, tdsp, from, to, answeredFrom, answeredTo }) => ({
    status,
    purpose,
    tdsp,
    dates: { from, to },
    answeredDates: { from: answeredFrom, to: answeredTo },
  }),
  present: ({ market }, order, now) => toOrder(market, order, now),
};

export const inListOrder = (a: Order, b: Order): number =>
  compareText(a.date, b.date) || compareText(a.reference, b.reference) || compareText(a.retailer, b.retailer);

export { orderStatuses } from '../../machines/catalog.js';
