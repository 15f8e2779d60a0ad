import { nameOfCode, valueAt } from '../../../edi/elements.js';
import { billingActionCodes, invoiceTypes } from '../../../edi/invoice.js';
import { chargeCodes, chargeUnits } from '../../../market/charges.js';
import { formatMoney } from '../../../market/decimal.js';
import { lookUp } from '../../../market/purposes.js';
import { coded, dateAt, labelled, listed, type Meaning, type Part } from './meaning.js';

const action = (code: string | null): Part => coded(code, nameOfCode(billingActionCodes, code));

/** An amount that is not whole cents is left to the reader's problem, which says how it was taken. */
const money = (cents: string | null): Part => /^-?\d{1,15}$/.test(cents ?? '') && formatMoney(Number(cents));

/** The segments of an 810_02 and an 867_03. */
export const billingMeanings: Record<string, Meaning> = {
  BIG: (big) => [
    labelled('invoice', valueAt(big, 2)),
    dateAt(big, 1),
    labelled('for usage', valueAt(big, 5)),
    listed(invoiceTypes, valueAt(big, 7)),
    action(valueAt(big, 8)),
  ],
  ITD: (itd, { market }) => [labelled('due', dateAt(itd, market.layout.dueDateElement))],
  IT1: (it1) => [labelled('charges of level', valueAt(it1, 9))],
  SLN: (sln) => [labelled('line', valueAt(sln, 1))],
  SAC: (sac) => [
    listed(chargeCodes, valueAt(sac, 4)),
    money(valueAt(sac, 5)),
    labelled('rate', valueAt(sac, 8)),
    labelled('quantity', valueAt(sac, 10)),
    labelled('unit:', lookUp(chargeUnits, valueAt(sac, 9) ?? '')),
    valueAt(sac, 1) === 'N' && 'left out of the total',
  ],
  TXI: (txi, { market }) => [
    labelled('tax in dollars:', valueAt(txi, 2)),
    valueAt(txi, 7) === market.layout.addedTax ? 'added to the total' : 'left out of the total',
  ],
  TDS: (tds) => ['invoice total', money(valueAt(tds, 1))],
  CTT: (ctt) => [labelled('count of IT1 loops:', valueAt(ctt, 1))],
  BPT: (bpt, { market: { layout } }) => [
    labelled('usage report', valueAt(bpt, 2)),
    dateAt(bpt, 3),
    action(valueAt(bpt, 1)),
    valueAt(bpt, layout.finalUsageElement) === layout.finalUsage && 'final read',
  ],
  PTD: (ptd) => [
    lookUp(
      { SU: 'summary of usage', IA: 'summary of interval usage', BD: 'unmetered devices' },
      valueAt(ptd, 1) ?? '',
    ),
  ],
  QTY: (qty) => [labelled('quantity', valueAt(qty, 2))],
};
