import { html } from 'hono/html';
import type { InvoiceLine } from '../../../edi/messages.js';
import { chargeCodes } from '../../../market/charges.js';
import { formatMoney } from '../../../market/decimal.js';
import { lookUp } from '../../../market/purposes.js';
import type { Invoice } from '../../../rules/invoices/audit.js';
import { dayWords, nameWords } from '../words.js';
import { badge, type Content, type Html } from './html.js';

type Line = Pick<InvoiceLine, 'code' | 'description' | 'amountCents'>;

/** `note` says more of a line, such as the invoice that it is on. */
export function chargeTable<T extends Line>(lines: readonly T[], note: (line: T) => Content): Html {
  const row = (line: T): Html =>
    html`<tr>
      <td class="id">${line.code}</td>
      <td>${line.description ?? lookUp(chargeCodes, line.code)} <span class="aside">${note(line)}</span></td>
      <td class="amount">${line.amountCents !== null && formatMoney(line.amountCents)}</td>
    </tr>`;
  return html`<table class="charges">
    <thead>
      <tr>
        <th>Code</th>
        <th>Charge</th>
        <th class="amount">Amount</th>
      </tr>
    </thead>
    <tbody>
      ${lines.map(row)}
    </tbody>
  </table>`;
}

export function invoiceSummary(
  { status, totalCents, dueDate, findings, atStakeCents, nextStep, lines }: Invoice,
  { isOpen = false } = {},
): Html {
  return html`${totalCents !== null && formatMoney(totalCents)}
    ${badge(status === 'open' ? 'busy' : 'plain', nameWords(status))}
    ${dueDate && html`<span class="aside">due ${dayWords(dueDate)}</span>`}
    ${findings.map(({ kind, message }) => html`<p class="problem">${badge('warn', nameWords(kind))} ${message}</p>`)}
    ${nextStep && html`<p><strong>${nextStep.message}</strong> ${atStakeCents > 0 && `${formatMoney(atStakeCents)} is at stake.`}</p>`}
    <details ${isOpen && 'open'}>
      <summary>Charges</summary>
      ${chargeTable(lines, ({ charged }) => !charged && 'left out of the total')}
    </details>`;
}
