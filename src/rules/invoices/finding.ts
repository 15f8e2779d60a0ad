import type { InvoiceLine, InvoiceMessage } from '../../edi/messages.js';
import { formatMoney } from '../../market/decimal.js';

/** A kind of fault in an invoice. The list grows. */
export type FindingKind =
  | 'lineArithmetic'
  | 'totalMismatch'
  | 'dueDate'
  | 'usageMissing'
  | 'prorationMismatch'
  | 'descriptionMissing'
  | 'wrongLoop'
  | 'replacementMissing'
  | 'chargeWithoutWork'
  | 'duplicateCharge'
  | 'duplicateInvoice'
  | 'cancelMismatch'
  | 'cancelMissing'
  | 'priorityNotRequested';

/** A fault in an invoice. It clears itself when the missing piece arrives. */
export interface Finding {
  kind: FindingKind;
  message: string;
  /**
   * What was billed less what is right. Null where the right amount is unknown, the fault is not one of
   * money, or another finding already counts that money.
   */
  amountCents: number | null;
  /** Whether to take it up with the TDSP. */
  disputed: boolean;
}

/** What one check found, before it is weighed against the invoice's status and its other faults. */
export interface Fault extends Omit<Finding, 'disputed'> {
  /** The line whose money it is about. */
  line?: InvoiceLine;
  /** What is wrong as a whole, so that no other fault in it adds to the money at stake. */
  voids?: InvoiceLine | InvoiceMessage;
  /** Whether it still matters once the invoice has been cancelled or replaced. */
  outlivesInvoice?: boolean;
}

export const fault = (kind: FindingKind, message: string, amountCents: number | null = null): Fault => ({
  kind,
  message,
  amountCents,
});

/** Decides what is disputed, and gives each amount to one disputed finding only. */
export function findingsOf(invoice: InvoiceMessage, isOpen: boolean, faults: readonly Fault[]): Finding[] {
  const isDisputed = ({ outlivesInvoice = false }: Fault): boolean => isOpen || outlivesInvoice;
  const voiding = new Map(
    faults.toReversed().flatMap((one) => (one.voids ? [[one.voids, one] as const] : [])),
  );
  return faults.map((one) => {
    const { kind, message, amountCents, line } = one;
    const disputed = isDisputed(one);
    const counter = voiding.get(invoice) ?? (line && voiding.get(line)) ?? one;
    return { kind, message, amountCents: disputed && counter !== one ? null : amountCents, disputed };
  });
}

export const nameOfLine = ({ code, subline, amountCents }: InvoiceLine): string =>
  `${code} (line ${subline}, ${formatMoney(amountCents ?? 0)})`;
