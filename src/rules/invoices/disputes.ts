import { formatMoney } from '../../market/decimal.js';
import { disputesOf, type Invoice } from './audit.js';
import type { Finding } from './finding.js';
import { byMoneyAtStake } from './selection.js';

export interface Dispute {
  invoice: Invoice;
  finding: Finding;
  /** Its part of the invoice's `atStakeCents`. An invoice that is in your favour as a whole has none at stake. */
  atStakeCents: number | null;
}

/** What there is to take up with the TDSPs, the most money first. Every list and total of that comes from here. */
export function disputesIn(invoices: readonly Invoice[]): { disputes: Dispute[]; words: string } {
  const disputes = invoices.toSorted(byMoneyAtStake).flatMap((invoice) =>
    disputesOf(invoice).map((finding) => ({
      invoice,
      finding,
      atStakeCents: invoice.atStakeCents > 0 ? finding.amountCents : finding.amountCents && 0,
    })),
  );
  const cents = disputes.reduce((sum, { atStakeCents }) => sum + (atStakeCents ?? 0), 0);
  const findings = `${disputes.length.toLocaleString('en-US')} finding${disputes.length === 1 ? '' : 's'}`;
  return { disputes, words: `${findings} to dispute. ${formatMoney(cents)} is at stake.` };
}
