import type { InvoiceMessage } from '../../edi/messages.js';
import type { Instant } from '../../market/dates.js';
import type { Market } from '../../market/market.js';
import { isNonPayDisconnect } from '../../market/purposes.js';
import { only, type Entry } from '../journal/entry.js';
import type { Journal } from '../journal/journal.js';
import { keys } from '../journal/keys.js';
import type { Charge } from '../orders/order-detail.js';
import { bySendingOrder, type OrderSummary } from '../orders/order-summary.js';
import { PremiseRun, type PowerPair } from '../premise/premise-run.js';
import { registrationsIn } from '../registrations/registration-run.js';
import { audit, type Invoice } from './audit.js';
import { invoiceKeys } from './family.js';
import type { BilledOrder } from './work-checks.js';

/** The type of the journal's rows that are invoices. */
export const invoiceType = '810_02';

export const keyOfInvoice = (number: string): string => invoiceKeys.document(invoiceType, number);

export const invoicesIn = (entries: readonly Entry[]): InvoiceMessage[] =>
  only(entries, invoiceType).map(({ content }) => content);

/** A reject often has no service order number, and some TDSPs use the retailer's reference as one. */
const serviceOrderNumberOf = (order: OrderSummary): string => order.serviceOrderNumber ?? order.reference;

/** A crew that went out and was turned away may be billed, even if the customer paid as well. */
function wasStoppedInTime({ state, disconnect, reconnects }: PowerPair): boolean {
  if (state.status !== 'averted' || !isNonPayDisconnect(disconnect.purpose)) return false;
  const codes = disconnect.reasons.map(({ code }) => code);
  if (codes.includes('V005')) return true;
  const hasOwnCause = codes.some((code) => code !== 'T018');
  return (
    !hasOwnCause &&
    reconnects.some(
      ({ date, status }) => status === 'unexecutable' && date <= (disconnect.answeredOn ?? date),
    )
  );
}

function billedOrders(market: Market, orders: readonly OrderSummary[]): Map<string, BilledOrder> {
  const stopped = new PremiseRun(market, {
    esiId: '',
    orders,
    happenings: [],
    resolutions: [],
    moratoriums: [],
  }).pairs.filter(wasStoppedInTime);
  const stoppedInTime = new Set(stopped.flatMap(({ disconnect, reconnects }) => [disconnect, ...reconnects]));
  const billed = new Map<string, BilledOrder>();
  for (const order of orders.toSorted(bySendingOrder)) {
    const { reference, purpose, status, priority } = order;
    // Where a rejected duplicate shares a number with the order that was worked, the work counts.
    if (billed.get(serviceOrderNumberOf(order))?.status === 'completed') continue;
    billed.set(serviceOrderNumberOf(order), {
      reference,
      purpose,
      status,
      priority,
      stoppedInTime: status === 'unexecutable' && stoppedInTime.has(order),
    });
  }
  return billed;
}

/** What `auditPremise` needs besides the premise's billing key. */
export function needsOfAudit(journal: Journal, esiId: string | null): { keys: string[]; orders: boolean } {
  const own = invoicesIn(journal.under(invoiceKeys.billing(esiId)));
  return {
    keys: [
      ...own.map(({ reference }) => keyOfInvoice(reference)),
      ...(esiId === null ? [] : [keys.premise(esiId)]),
    ],
    orders: own.some(({ lines }) => lines.some(({ serviceOrderNumber }) => serviceOrderNumber !== null)),
  };
}

export function auditPremise(
  journal: Journal,
  esiId: string | null,
  orders: readonly OrderSummary[],
  now: Instant,
): Invoice[] {
  const entries = journal.under(invoiceKeys.billing(esiId));
  // A cancel or replacement counts even if it names another premise, or none.
  const related = needsOfAudit(journal, esiId).keys.flatMap((key) => journal.under(key));
  const invoices = invoicesIn([...new Set([...entries, ...related])]);
  const usage = only(entries, '867_03').map(({ content }) => content);
  const { runs } = registrationsIn(esiId === null ? [] : journal.under(keys.premise(esiId)));
  const isEnrolling = runs.some(
    ({ kind, state }) => (kind === 'moveIn' || kind === 'switch') && state.hasTag('unanswered'),
  );
  const billed = billedOrders(journal.rules.market, orders);
  return audit(
    journal.rules.market,
    { esiId, invoices, usage, orderNumbered: (number) => billed.get(number), isEnrolling },
    now,
  );
}

export const chargesFor = (order: OrderSummary, invoices: readonly Invoice[]): Charge[] =>
  invoices.flatMap(({ number, status, date, lines }) =>
    lines
      .filter(({ serviceOrderNumber }) => serviceOrderNumber === serviceOrderNumberOf(order))
      .map(({ code, description, amountCents }) => ({
        invoice: number,
        invoiceStatus: status,
        date,
        code,
        description,
        amountCents,
      })),
  );
