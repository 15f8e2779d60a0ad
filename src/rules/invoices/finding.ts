import type { InvoiceLine, InvoiceMessage } from '../../edi/messages.js';
import { formatMoney } from '../../market/decimal.js';

/** A kind of fault in an invoice. The list grows. */
export type FindingKind =
  /** SAC05 is more than a cent from rate × quantity. The message says so if it looks like dollars written for cents. Amount: the difference. */
  | 'lineArithmetic'
  /** TDS is not the sum of the C lines and added taxes. N lines do not count. Amount: the difference. */
  | 'totalMismatch'
  /** It is due before 35 days, rolled on to a business day, or its cancel has another due date. */
  | 'dueDate'
  /** A monthly (PR) or final (FB) invoice's BIG05 matches no 867_03 at its premise, or it is open and its usage was cancelled. Other types, such as tampering (A5), need no usage. */
  | 'usageMissing'
  /** An unmetered line's `DTM~944` range, device count or kWh has no matching `PTD~BD` loop, or the loops do not add up to the summary. Amount: the excess, for a count or kWh. */
  | 'prorationMismatch'
  /** SER001, CRE030 or CRE031 has no SAC15. */
  | 'descriptionMissing'
  /** A B2B-only code is outside a B2B loop, or `DTM~944` is outside a RATE loop. */
  | 'wrongLoop'
  /** It was cancelled, and has no replacement one business day later. It is not raised while another invoice bills the period. */
  | 'replacementMissing'
  /** A service charge cites an order that was rejected. Or it cites a disconnect that was stopped in time, or a reconnect that was cancelled, where that is free. Amount: the charge, less any credit for it. */
  | 'chargeWithoutWork'
  /** The same work is charged again. A same-day fee is the reconnect's whole fee, so a standard fee beside it counts. Amount: the later charge, less any credit for it. */
  | 'duplicateCharge'
  /** An earlier open invoice bills the same service period at the premise. Amount: its total. */
  | 'duplicateInvoice'
  /** Its cancel has another total, or another amount for a charge code or tax. Amount: its total less the cancel's. */
  | 'cancelMismatch'
  /** It was replaced, and has no cancel five business days after the replacement's date. Amount: its total. */
  | 'cancelMissing'
  /** A same-day fee is for a reconnect that asked for standard work. A weekend, holiday or prepaid priority justifies the fee too. Amount: the fee, less any credit for it. The TDSP may still bill its standard fee. */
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
