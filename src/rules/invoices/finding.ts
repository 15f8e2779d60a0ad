import { formatMoney } from '../../market/decimal.js';
import type { InvoiceLine } from '../../edi/messages.js';

/** A kind of fault in an invoice. */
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
  | 'duplicateCharge';

/** A fault in an invoice. It clears itself when the missing piece arrives. */
export interface Finding {
  kind: FindingKind;
  message: string;
  /** What was billed less what is right. Null where the right amount is unknown or the fault is not one of money. */
  amountCents: number | null;
}

export const finding = (kind: FindingKind, message: string, amountCents: number | null = null): Finding => ({
  kind,
  message,
  amountCents,
});

/** What a line adds to the total. */
export const billedCents = ({ charged, amountCents }: InvoiceLine): number =>
  charged ? (amountCents ?? 0) : 0;

export const nameOfLine = ({ code, subline, amountCents }: InvoiceLine): string =>
  `${code} (line ${subline}, ${formatMoney(amountCents ?? 0)})`;
