import type { InvoiceLine, InvoiceMessage, UsageMessage } from '../../edi/messages.js';
import { businessOnlyCharges, isServiceCharge } from '../../market/charges.js';
import { billedCents, totalOf } from './amounts.js';
import { fault, type Fault } from './finding.js';
import { needsUsage, usageBilledBy } from './usage-checks.js';

/** Service charges, late charges and credits may come on a second invoice for the month. */
const isForDelivery = (line: InvoiceLine): boolean =>
  billedCents(line) > 0 && !isServiceCharge(line.code) && !businessOnlyCharges.includes(line.code);

/** The service period that an invoice bills, in words. Until its dates are known, its usage stands for it. */
export function periodBilledBy(invoice: InvoiceMessage, reports: readonly UsageMessage[]): string | null {
  const { esiId, usageReference, lines } = invoice;
  if (esiId === null || usageReference === null || !needsUsage(invoice) || !lines.some(isForDelivery)) {
    return null;
  }
  const { summaries = [], unmetered = [] } = usageBilledBy(invoice, reports) ?? {};
  const dates = (summaries.some(({ period }) => period) ? summaries : unmetered)
    .flatMap(({ period }) => (period ? [period.from, period.to] : []))
    .sort();
  return dates.length > 0 ? `${dates[0]} to ${dates.at(-1)}` : `usage ${usageReference}`;
}

/** The earliest of these invoices for each service period. */
export const firstForEachPeriod = (
  invoices: readonly InvoiceMessage[],
  reports: readonly UsageMessage[],
): Map<string | null, InvoiceMessage> =>
  new Map(
    invoices.toReversed().flatMap((invoice) => {
      const period = periodBilledBy(invoice, reports);
      return period === null ? [] : [[period, invoice] as const];
    }),
  );

export function duplicateOf(first: InvoiceMessage, invoice: InvoiceMessage, period: string | null): Fault {
  const message = `It bills ${period}, which invoice ${first.reference} of ${first.date} has already billed. Ask for it to be cancelled.`;
  return { ...fault('duplicateInvoice', message, totalOf(invoice)), voids: invoice };
}
