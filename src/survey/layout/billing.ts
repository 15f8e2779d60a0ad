import { readDate, valueAt } from '../../edi/elements.js';
import { billingActionCodes } from '../../edi/invoice.js';
import type { InvoiceMessage } from '../../edi/messages.js';
import type { Segment } from '../../edi/x12/types.js';
import { isServiceCharge } from '../../market/charges.js';
import { noneOf, type Check } from '../check.js';
import { agreesIf, nothing, type Observation } from '../evidence.js';
import type { SeenSet } from '../seen-set.js';
import { elementCheck, elementName, hasDate, hasValue, qualifierCheck, rivalCode } from './places.js';

const loopNames = ['ACCOUNT', 'RATE', 'B2B'];
const isDate = (value: string): boolean => readDate(value) !== null;
const invoiceIn = ({ message }: SeenSet): InvoiceMessage | null =>
  message?.type === '810_02' ? message : null;

export const billsService = (seen: SeenSet): boolean =>
  invoiceIn(seen)?.lines.some(({ code }) => isServiceCharge(code)) ?? false;

/** The unread segments of an invoice's heading, or of its sublines. */
export function unreadAfter(seen: SeenSet, start: 'BIG' | 'SLN'): Segment[] {
  const unread = new Set(seen.unread);
  let isInside = false;
  return seen.segments.filter((segment) => {
    const [tag = ''] = segment;
    if (['BIG', 'IT1', 'SLN', 'TDS'].includes(tag)) isInside = tag === start;
    return isInside && unread.has(segment);
  });
}

const sum = (amounts: readonly { amountCents: number | null }[]): number =>
  amounts.reduce((total, { amountCents }) => total + (amountCents ?? 0), 0);

/** An invoice's amounts in cents, which show by adding up how each is written. */
function amountsIn(seen: SeenSet): { total: number; charges: number; addedTaxes: number } | null {
  const invoice = invoiceIn(seen);
  if (invoice === null || invoice.totalCents === null) return null;
  return {
    total: invoice.totalCents,
    charges: sum(invoice.lines.filter(({ charged }) => charged)),
    addedTaxes: sum(invoice.taxes.filter(({ added }) => added)),
  };
}

function observeAddedTax(seen: SeenSet): Observation {
  const [taxes = [], amounts] = [invoiceIn(seen)?.taxes, amountsIn(seen)];
  if (taxes.length === 0 || amounts === null) return null;
  const taxed = amounts.total - amounts.charges;
  if (taxed === amounts.addedTaxes) return taxed === 0 ? null : 'agrees';
  if (taxed === 0) return [{ found: 'a total without that tax' }];
  const byCode = new Map<string | null, number>();
  for (const [index, txi] of seen.all('TXI').entries()) {
    const code = valueAt(txi, 7);
    byCode.set(code, (byCode.get(code) ?? 0) + (taxes[index]?.amountCents ?? 0));
  }
  const rivals = [...byCode].filter(([, cents]) => cents === taxed);
  return rivals.length > 0 ? rivals.map(([code]) => rivalCode(seen, 'TXI07 ', code)) : null;
}

/** The layout of invoices and usage. */
export const billingChecks = {
  originalInvoice: qualifierCheck('originalInvoice', {
    tags: ['REF'],
    holds: 'the invoice that is cancelled or replaced',
    needs: 'cancel or replacement of an invoice',
    applies: ({ type, header }) =>
      type === '810_02' &&
      [billingActionCodes.cancel, billingActionCodes.replace].some((code) => code === valueAt(header, 8)),
    fits: hasValue,
    among: (seen) => unreadAfter(seen, 'BIG'),
  }),
  invoicedWork: qualifierCheck('invoicedWork', {
    tags: ['DTM'],
    holds: 'the date of invoiced work',
    needs: 'invoice with a dated service charge',
    applies: billsService,
    fits: hasDate,
    among: (seen) => unreadAfter(seen, 'SLN'),
    isOptional: true,
  }),
  dueDateElement: elementCheck('dueDateElement', {
    tag: 'ITD',
    holds: "an invoice's due date",
    needs: 'invoice',
    applies: ({ type }) => type === '810_02',
    accepts: isDate,
    fits: isDate,
  }),
  addedTax: {
    says: ({ layout }) => `TXI07 ${layout.addedTax} marks a tax that adds to the total`,
    unseen: noneOf('invoice whose total includes a tax'),
    observe: observeAddedTax,
  },
  originalUsageElement: elementCheck('originalUsageElement', {
    tag: 'BPT',
    holds: 'the usage that is cancelled',
    needs: 'cancel of an 867_03',
    applies: ({ type, header }) => type === '867_03' && valueAt(header, 1) === billingActionCodes.cancel,
    fits: (value, index, { layout }) => index > 4 && index !== layout.finalUsageElement && value.length > 1,
  }),
} satisfies Record<string, Check>;

/** X12's own positions, which have no setting. */
export const invoicePositionChecks: Record<string, Check> = {
  'invoice.loop': {
    says: () => "IT109 names an invoice's loop",
    unseen: noneOf('invoice with an IT1'),
    observe(seen) {
      const items = seen.type === '810_02' ? seen.all('IT1') : [];
      if (items.length === 0) return null;
      const positions = items.map((it1) => it1.findIndex((value) => loopNames.includes(value.trim())));
      const other = positions.find((position) => position !== 9);
      if (other === undefined) return 'agrees';
      return [{ found: other < 0 ? 'no loop name that we know' : elementName('IT1', other) }];
    },
  },
  'invoice.total': {
    says: () => "TDS01 has an invoice's total, in cents",
    unseen: noneOf('invoice that adds up'),
    observe(seen) {
      if (invoiceIn(seen) === null) return null;
      const amounts = amountsIn(seen);
      if (amounts === null) return nothing;
      const expected = amounts.charges + amounts.addedTaxes;
      const hasPoint = valueAt(seen.all('TDS')[0], 1)?.includes('.');
      if (expected === 0) return null;
      if (hasPoint || amounts.total * 100 === expected) return [{ found: 'dollars' }];
      return amounts.total === expected ? 'agrees' : null;
    },
  },
  'invoice.tax': {
    says: () => 'TXI02 has a tax, in dollars',
    unseen: noneOf('invoice whose total includes a tax'),
    observe(seen) {
      const { total = 0, charges = 0, addedTaxes = 0 } = amountsIn(seen) ?? {};
      const taxed = total - charges;
      if (addedTaxes === 0 || (taxed !== addedTaxes && taxed * 100 !== addedTaxes)) return null;
      return agreesIf(taxed === addedTaxes, 'cents');
    },
  },
};
