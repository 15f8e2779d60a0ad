import type { Invoice } from './audit.js';

/** Which invoices to list. */
export interface InvoiceFilter {
  esiId?: string;
  number?: string;
  /** Whether it has something to dispute, and can still be rejected. */
  rejectable?: boolean;
  hasFindings?: boolean;
}

export function matchesFilter(
  invoice: Invoice,
  { esiId, number, rejectable, hasFindings }: InvoiceFilter,
): boolean {
  return (
    (esiId === undefined || esiId === invoice.esiId) &&
    (number === undefined || number === invoice.number) &&
    (hasFindings === undefined || hasFindings === invoice.findings.length > 0) &&
    (rejectable === undefined || rejectable === (invoice.nextStep?.action === 'reject'))
  );
}

/** The most first. */
export const byMoneyAtStake = (a: Invoice, b: Invoice): number => b.atStakeCents - a.atStakeCents;
