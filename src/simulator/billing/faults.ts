import type { InvoiceLine, UsageMessage } from '../../edi/messages.js';
import { addDays, type IsoDate } from '../../market/dates.js';
import type { FindingKind } from '../../rules/invoices/finding.js';
import { line, type Fees } from './tariff.js';

/** An invoice and its usage, before they are numbered, totalled and sent. */
export interface Bill {
  usage: UsageMessage;
  lines: InvoiceLine[];
  dueDate: IsoDate;
  /** For the orders that have ended since the last bill. */
  fees: Fees[];
  isUsageSent: boolean;
  addedToTotalCents: number;
  /** What the TDSP goes on to do. Only `rebill` is sound. */
  sequel: 'rebill' | 'cancelOnly' | 'replaceOnly' | 'cancelShort' | 'billAgain' | null;
}

/** Each gives the changes that spoil a bill in just one way, or null if this bill has no room for that. */
export const faults: Record<FindingKind, (bill: Bill) => Partial<Bill> | null> = {
  lineArithmetic: ({ lines }) => ({
    lines: lines.map((one) =>
      one.code === 'DIS001' ? { ...one, amountCents: (one.amountCents ?? 0) + 500 } : one,
    ),
  }),
  totalMismatch: () => ({ addedToTotalCents: 1000 }),
  dueDate: ({ usage }) => ({ dueDate: addDays(usage.date, 10) }),
  usageMissing: () => ({ isUsageSent: false }),
  prorationMismatch({ lines }) {
    const lights = lines.find(({ period }) => period);
    if (!lights) return null;
    const { code, rate, quantity, period } = lights;
    const oneTooMany = line('RATE', [code, rate ?? ''], { quantity: String(Number(quantity) + 1), period });
    return { lines: lines.map((one) => (one === lights ? oneTooMany : one)) };
  },
  descriptionMissing: ({ lines }) => ({ lines: [...lines, line('ACCOUNT', ['SER001', '15.00'])] }),
  wrongLoop: ({ lines }) => ({ lines: [...lines, line('ACCOUNT', ['LPC001', '4.10'])] }),
  replacementMissing: () => ({ sequel: 'cancelOnly' }),
  chargeWithoutWork({ lines, fees }) {
    const extra = fees.find(({ waived }) => waived)?.waived;
    return extra ? { lines: [...lines, extra] } : null;
  },
  duplicateCharge({ lines, fees }) {
    const extra =
      fees.find(({ included }) => included)?.included ??
      lines.find(({ serviceOrderNumber }) => serviceOrderNumber);
    return extra ? { lines: [...lines, extra] } : null;
  },
  duplicateInvoice: () => ({ sequel: 'billAgain' }),
  cancelMismatch: () => ({ sequel: 'cancelShort' }),
  cancelMissing: () => ({ sequel: 'replaceOnly' }),
  priorityNotRequested({ lines, fees }) {
    const { due, unrequested } = fees.find((one) => one.unrequested) ?? {};
    return unrequested ? { lines: lines.map((one) => (one === due ? unrequested : one)) } : null;
  },
};
