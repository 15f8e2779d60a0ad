import type { Invoice } from './audit.js';

/** Which invoices to list. */
export interface InvoiceFilter {
  esiId?: string;
  number?: string;
  /** Whether it has something to dispute, and can still be rejected. */
  rejectable?: boolean;
}

export function matchesFilter(invoice: Invoice, { esiId, number, rejectable }: InvoiceFilter): boolean {
  return (
    (esiId === undefined || esiId === invoice.esiId) &&
    (number === undefined || number === invoice.number) &&
    (rejectable === undefined || rejectable === (invoice.nextStep?.action === 'reject'))
  );
}

/** The most first. */
export const byMoneyAtStake = (a: Invoice, b: Invoice): number => b.atStakeCents - a.atStakeCents;
