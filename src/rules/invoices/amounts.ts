import type { InvoiceLine, InvoiceMessage } from '../../edi/messages.js';

/** What a line adds to the total. */
export const billedCents = ({ charged, amountCents }: InvoiceLine): number =>
  charged ? (amountCents ?? 0) : 0;

/** What each charge code and each added tax comes to. */
function amountsByCode({ lines, taxes }: InvoiceMessage): Map<string, number> {
  const amounts = new Map<string, number>();
  const add = (code: string, cents: number): unknown => amounts.set(code, (amounts.get(code) ?? 0) + cents);
  for (const line of lines) add(line.code, billedCents(line));
  for (const { kind, amountCents, added } of taxes) add(`tax ${kind}`, added ? amountCents : 0);
  return amounts;
}

export const sumOfCharges = (invoice: InvoiceMessage): number =>
  [...amountsByCode(invoice).values()].reduce((total, cents) => total + cents, 0);

export const totalOf = (invoice: InvoiceMessage): number => invoice.totalCents ?? sumOfCharges(invoice);

/** The codes for which a cancel has another amount than its invoice. One with no lines has only its total. */
export function codesThatDiffer(cancel: InvoiceMessage, invoice: InvoiceMessage): string[] {
  if (cancel.lines.length === 0) return [];
  const [billed, cancelled] = [amountsByCode(invoice), amountsByCode(cancel)];
  return [...new Set([...billed.keys(), ...cancelled.keys()])].filter(
    (code) => (billed.get(code) ?? 0) !== (cancelled.get(code) ?? 0),
  );
}

export const repeatsAmounts = (cancel: InvoiceMessage, invoice: InvoiceMessage): boolean =>
  totalOf(cancel) === totalOf(invoice) && codesThatDiffer(cancel, invoice).length === 0;
