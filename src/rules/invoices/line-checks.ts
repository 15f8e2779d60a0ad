import type { InvoiceLine, InvoiceMessage } from '../../edi/messages.js';
import { businessOnlyCharges, chargesNeedingDescription } from '../../market/charges.js';
import { areWithin, formatMoney, fromCents, multiply, parseDecimal, toCents } from '../../market/decimal.js';
import { billedCents, finding, nameOfLine, type Finding } from './finding.js';

function checkArithmetic(line: InvoiceLine): Finding[] {
  const [rate, quantity] = [parseDecimal(line.rate), parseDecimal(line.quantity)];
  if (line.amountCents === null || !rate || !quantity) return [];
  const right = multiply(rate, quantity);
  if (areWithin(fromCents(line.amountCents), right, fromCents(1))) return [];
  const looksLikeDollars =
    line.amountCents !== 0 && areWithin(fromCents(line.amountCents * 100), right, fromCents(50));
  const cause = `${line.code} (line ${line.subline}) bills ${formatMoney(line.amountCents)}, but ${line.rate} × ${line.quantity} is ${formatMoney(toCents(right))}.`;
  const hint = looksLikeDollars ? ' It looks like dollars written where cents belong.' : '';
  return [
    finding(
      'lineArithmetic',
      `${cause}${hint} Ask for a corrected invoice.`,
      line.charged ? line.amountCents - toCents(right) : 0,
    ),
  ];
}

function checkForm(line: InvoiceLine, isFirstOfSubline: boolean): Finding[] {
  const findings: Finding[] = [];
  const loop = line.loop ? `the ${line.loop} loop` : 'an unnamed loop';
  if (chargesNeedingDescription.includes(line.code) && line.description === null) {
    findings.push(
      finding('descriptionMissing', `${nameOfLine(line)} has no description in SAC15. Ask what it is for.`),
    );
  }
  if (businessOnlyCharges.includes(line.code) && line.loop !== 'B2B') {
    findings.push(
      finding(
        'wrongLoop',
        `${nameOfLine(line)} is in ${loop}, but belongs in a B2B loop. Do not pass it on to the customer.`,
      ),
    );
  }
  if (isFirstOfSubline && line.period && line.loop !== 'RATE') {
    findings.push(
      finding(
        'wrongLoop',
        `Line ${line.subline} has an unmetered date range (DTM~944) in ${loop}, but one belongs in a RATE loop. Ask for a corrected invoice.`,
      ),
    );
  }
  return findings;
}

function checkTotal({ lines, taxes, totalCents }: InvoiceMessage): Finding[] {
  const amounts = [
    ...lines.map(billedCents),
    ...taxes.map(({ added, amountCents }) => (added ? amountCents : 0)),
  ];
  const sum = amounts.reduce((total, cents) => total + cents, 0);
  if (totalCents === null || totalCents === sum) return [];
  const message = `The total is ${formatMoney(totalCents)}, but the charges and added taxes come to ${formatMoney(sum)}. Ask for a corrected invoice.`;
  return [finding('totalMismatch', message, totalCents - sum)];
}

/** The faults that an invoice shows by itself. */
export function checkLines(invoice: InvoiceMessage): Finding[] {
  const { lines } = invoice;
  return [
    ...lines.flatMap((line, index) => [
      ...checkArithmetic(line),
      ...checkForm(line, line.subline !== lines[index - 1]?.subline),
    ]),
    ...checkTotal(invoice),
  ];
}
