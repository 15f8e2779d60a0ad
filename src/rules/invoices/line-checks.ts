import type { InvoiceLine, InvoiceMessage } from '../../edi/messages.js';
import { businessOnlyCharges, chargesNeedingDescription } from '../../market/charges.js';
import { earliestDueDate } from '../../market/deadlines.js';
import { areWithin, formatMoney, fromCents, multiply, parseDecimal, toCents } from '../../market/decimal.js';
import type { Market } from '../../market/market.js';
import { sumOfCharges } from './amounts.js';
import { fault, nameOfLine, type Fault } from './finding.js';

function checkArithmetic(line: InvoiceLine): Fault[] {
  const [rate, quantity] = [parseDecimal(line.rate), parseDecimal(line.quantity)];
  if (line.amountCents === null || !rate || !quantity) return [];
  const right = multiply(rate, quantity);
  if (areWithin(fromCents(line.amountCents), right, fromCents(1))) return [];
  const looksLikeDollars =
    line.amountCents !== 0 && areWithin(fromCents(line.amountCents * 100), right, fromCents(50));
  const cause = `${line.code} (line ${line.subline}) bills ${formatMoney(line.amountCents)}, but ${line.rate} × ${line.quantity} is ${formatMoney(toCents(right))}.`;
  const hint = looksLikeDollars ? ' It looks like dollars written where cents belong.' : '';
  const excess = line.charged ? line.amountCents - toCents(right) : 0;
  return [{ ...fault('lineArithmetic', `${cause}${hint} Ask for a corrected invoice.`, excess), line }];
}

function checkForm(line: InvoiceLine, isFirstOfSubline: boolean): Fault[] {
  const faults: Fault[] = [];
  const loop = line.loop ? `the ${line.loop} loop` : 'an unnamed loop';
  if (chargesNeedingDescription.includes(line.code) && line.description === null) {
    faults.push(
      fault('descriptionMissing', `${nameOfLine(line)} has no description in SAC15. Ask what it is for.`),
    );
  }
  if (businessOnlyCharges.includes(line.code) && line.loop !== 'B2B') {
    faults.push(
      fault(
        'wrongLoop',
        `${nameOfLine(line)} is in ${loop}, but belongs in a B2B loop. Do not pass it on to the customer.`,
      ),
    );
  }
  if (isFirstOfSubline && line.period && line.loop !== 'RATE') {
    faults.push(
      fault(
        'wrongLoop',
        `Line ${line.subline} has an unmetered date range (DTM~944) in ${loop}, but one belongs in a RATE loop. Ask for a corrected invoice.`,
      ),
    );
  }
  return faults;
}

function checkTotal(invoice: InvoiceMessage): Fault[] {
  const [totalCents, sum] = [invoice.totalCents, sumOfCharges(invoice)];
  if (totalCents === null || totalCents === sum) return [];
  const message = `The total is ${formatMoney(totalCents)}, but the charges and added taxes come to ${formatMoney(sum)}. Ask for a corrected invoice.`;
  return [fault('totalMismatch', message, totalCents - sum)];
}

function checkDueDate(market: Market, { date, dueDate, tdsp }: InvoiceMessage): Fault[] {
  const earliest = earliestDueDate(market, market.tdsp(tdsp.duns), date);
  if (dueDate === null || dueDate >= earliest) return [];
  const message = `It is due ${dueDate}, but an invoice of ${date} cannot fall due before ${earliest}. Ask for the date to be moved.`;
  return [fault('dueDate', message)];
}

/** The faults that an invoice shows by itself. */
export function checkLines(market: Market, invoice: InvoiceMessage): Fault[] {
  const { lines } = invoice;
  return [
    ...lines.flatMap((line, index) => [
      ...checkArithmetic(line),
      ...checkForm(line, line.subline !== lines[index - 1]?.subline),
    ]),
    ...checkTotal(invoice),
    ...checkDueDate(market, invoice),
  ];
}
