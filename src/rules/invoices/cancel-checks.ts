import type { InvoiceMessage } from '../../edi/messages.js';
import type { Instant } from '../../market/dates.js';
import { afterBusinessDays } from '../../market/deadlines.js';
import { formatMoney } from '../../market/decimal.js';
import type { Market } from '../../market/market.js';
import { codesThatDiffer, repeatsAmounts, totalOf } from './amounts.js';
import type { Version } from './chains.js';
import { fault, type Fault } from './finding.js';

const hasWaited = (market: Market, { tdsp, date }: InvoiceMessage, days: number, now: Instant): boolean =>
  now >= afterBusinessDays(market.tdsp(tdsp.duns), date, days);

function checkDueDates({ invoice: { dueDate }, cancels }: Version): Fault[] {
  return cancels
    .filter((cancel) => cancel.dueDate !== null && dueDate !== null && cancel.dueDate !== dueDate)
    .map((cancel) =>
      fault(
        'dueDate',
        `Cancel ${cancel.reference} is due ${cancel.dueDate}, but must keep this invoice's due date of ${dueDate}. Tell the TDSP.`,
      ),
    );
}

/** Only the closest cancel counts, so a right one mends a wrong one. */
function checkAmounts({ invoice, cancels: [cancel] }: Version): Fault[] {
  if (!cancel || repeatsAmounts(cancel, invoice)) return [];
  const [billed, cancelled] = [totalOf(invoice), totalOf(cancel)];
  const cause =
    billed === cancelled
      ? `has other amounts than this invoice for ${codesThatDiffer(cancel, invoice).join(', ')}`
      : `is for ${formatMoney(cancelled)}, but this invoice is for ${formatMoney(billed)}`;
  const message = `Cancel ${cancel.reference} ${cause}. Ask for a cancel that repeats its amounts.`;
  return [fault('cancelMismatch', message, billed === cancelled ? null : billed - cancelled)];
}

function checkCancelCame(market: Market, { invoice, cancels, replacement }: Version, now: Instant): Fault[] {
  if (!replacement || cancels.length > 0) return [];
  if (!hasWaited(market, replacement, market.deadlines.cancelBusinessDays, now)) return [];
  const message = `Invoice ${replacement.reference} replaced it on ${replacement.date}, but it has not been cancelled, so both are billed. Ask for its cancel.`;
  return [{ ...fault('cancelMissing', message, totalOf(invoice)), voids: invoice }];
}

/** The faults in how an invoice was taken back. */
export const checkCancels = (market: Market, version: Version, now: Instant): Fault[] =>
  [...checkDueDates(version), ...checkAmounts(version), ...checkCancelCame(market, version, now)].map(
    (found) => ({ ...found, outlivesInvoice: true }),
  );

export function checkReplacementCame(market: Market, { status, cancels }: Version, now: Instant): Fault[] {
  const [cancel] = cancels;
  if (status !== 'cancelled' || !cancel) return [];
  if (!hasWaited(market, cancel, market.deadlines.replacementBusinessDays, now)) return [];
  const message = `It was cancelled on ${cancel.date} and has not been replaced. There is nothing to dispute; a new invoice may follow.`;
  return [fault('replacementMissing', message)];
}
