import type { InvoiceMessage } from '../../edi/messages.js';
import type { Random } from '../random.js';
import type { BillingDesk } from './desk.js';
import type { Bill } from './faults.js';
import { line } from './tariff.js';

const mostRebills = 3;

/** Sends what follows an invoice: its cancels and replacements, or a second one for the same period. */
export function playSequel(desk: BillingDesk, random: Random, original: InvoiceMessage, bill: Bill): void {
  const { lines, usage } = bill;
  const { deadlines } = desk.office.market;
  const cancel = (invoice: InvoiceMessage, cites = invoice.reference, cancelled = invoice.lines): void => {
    const copy = desk.invoice('PR', cancelled, usage.reference);
    desk.post({ ...copy, action: 'cancel', cites, dueDate: invoice.dueDate });
  };
  /** Each replacement has a metering charge of its own, so that its amounts differ from the last one's. */
  const replace = (cites: string, round = 1): InvoiceMessage => {
    const corrected = desk.invoice(
      'PR',
      [...lines, line('RATE', ['BAS003', `${round}.00`])],
      usage.reference,
    );
    const replacement = { ...corrected, action: 'replace', cites } as const;
    desk.post(replacement);
    return replacement;
  };

  switch (bill.sequel) {
    case 'rebill': {
      const [rounds, cancelsCiteFirst, replacementsCiteFirst] = [
        random.between(1, mostRebills),
        random.chance(0.5),
        random.chance(0.5),
      ];
      for (let round = 1, last = original; round <= rounds; round++) {
        cancel(last, (cancelsCiteFirst ? original : last).reference);
        last = replace((replacementsCiteFirst ? original : last).reference, round);
      }
      return;
    }
    case 'cancelOnly':
      cancel(original);
      return desk.outlast(deadlines.replacementBusinessDays);
    case 'replaceOnly':
      replace(original.reference);
      return desk.outlast(deadlines.cancelBusinessDays);
    case 'cancelShort':
      cancel(original, original.reference, lines.slice(1));
      return void replace(original.reference);
    case 'billAgain': {
      const report = random.chance(0.5) ? usage : { ...usage, ...desk.header('M') };
      if (report !== usage) desk.post(report);
      return desk.post(desk.invoice('PR', lines, report.reference), 'duplicateInvoice');
    }
  }
}
