import type { InvoiceLine, InvoiceMessage, UsageMessage } from '../../edi/messages.js';
import type { InvoiceStatus } from '../../machines/invoice.js';
import type { Instant } from '../../market/dates.js';
import { lastDayToReject } from '../../market/deadlines.js';
import type { Market } from '../../market/market.js';
import { checkCancels, checkReplacementCame } from './cancel-checks.js';
import { versionsOf, type Version } from './chains.js';
import { findingsOf, type Fault, type Finding } from './finding.js';
import { checkLines } from './line-checks.js';
import { nextStepFor, type NextStep } from './next-step.js';
import { duplicateOf, firstForEachPeriod, periodBilledBy } from './service-periods.js';
import { checkUsage } from './usage-checks.js';
import { checkWork, type OrderNumbered } from './work-checks.js';

/** An original or replacement invoice, audited. */
export interface Invoice {
  number: string;
  esiId: string | null;
  status: InvoiceStatus;
  totalCents: number | null;
  dueDate: string | null;
  /** The last day on which it can be rejected. It is counted from the invoice's date, so it errs early. */
  rejectBy: string;
  findings: Finding[];
  /** What its disputed findings come to, or 0 if that is in your favour. */
  atStakeCents: number;
  /** Null if there is nothing to dispute. */
  nextStep: NextStep | null;
  date: string;
  /** The TDSP's DUNS. */
  tdsp: string;
  tdspName: string;
  /** BIG07: PR monthly, FB final, BD late payment, 26 after the final bill, A5 tampering. */
  invoiceType: string | null;
  usageReference: string | null;
  /** The number of the invoice that this one replaces. */
  replaces: string | null;
  lines: InvoiceLine[];
}

/** All that one premise was billed, with what it was billed for. */
interface Account {
  esiId: string | null;
  /** With any cancel or replacement of them that names another premise. */
  invoices: readonly InvoiceMessage[];
  usage: readonly UsageMessage[];
  orderNumbered: OrderNumbered;
  /** Whether a move-in or a switch there has no response. */
  isEnrolling: boolean;
}

function present(
  market: Market,
  { invoice, status }: Version,
  faults: Fault[],
  isEnrolling: boolean,
  now: Instant,
): Invoice {
  const { dueDate, date } = invoice;
  const findings = findingsOf(invoice, status === 'open', faults);
  const rejectBy = lastDayToReject(market, date);
  const overbilled = findings.reduce((cents, one) => cents + (one.disputed ? (one.amountCents ?? 0) : 0), 0);
  return {
    number: invoice.reference,
    esiId: invoice.esiId,
    status,
    totalCents: invoice.totalCents,
    dueDate,
    rejectBy,
    findings,
    atStakeCents: Math.max(0, overbilled),
    nextStep: nextStepFor({ status, findings, rejectBy, dueDate, isEnrolling }, now),
    date,
    tdsp: invoice.tdsp.duns,
    tdspName: market.tdsp(invoice.tdsp.duns).name,
    invoiceType: invoice.invoiceType,
    usageReference: invoice.usageReference,
    replaces: invoice.action === 'replace' ? invoice.cites : null,
    lines: invoice.lines,
  };
}

/** Holds each of a premise's invoices against its usage, its orders and its other invoices. */
export function audit(market: Market, account: Account, now: Instant): Invoice[] {
  const { esiId, usage } = account;
  const versions = versionsOf(account.invoices).filter(({ invoice }) => invoice.esiId === esiId);
  const open = versions.filter(({ status }) => status === 'open').map(({ invoice }) => invoice);
  const firstFor = firstForEachPeriod(open, usage);
  // Nothing is owed on a duplicate, or on an invoice that is not open, so its charges double no others.
  const owed = open.filter(
    (invoice) => (firstFor.get(periodBilledBy(invoice, usage)) ?? invoice) === invoice,
  );
  const workFaults = checkWork(market, owed, account.orderNumbered);

  return versions.map((version) => {
    const { invoice } = version;
    const isOpen = version.status === 'open';
    const period = periodBilledBy(invoice, usage);
    const first = firstFor.get(period);
    const faults = [
      ...(isOpen && first && first !== invoice ? [duplicateOf(first, invoice, period)] : []),
      ...checkLines(market, invoice),
      ...checkCancels(market, version, now),
      ...checkUsage(invoice, isOpen, usage),
      ...(workFaults.get(invoice) ?? []),
      // A duplicate that was cancelled needs no replacement, since its period is still billed.
      ...(first ? [] : checkReplacementCame(market, version, now)),
    ];
    return present(market, version, faults, account.isEnrolling, now);
  });
}

/** The findings that are worth taking up with the TDSP. */
export function disputesOf({ status, findings }: Invoice): Finding[] {
  // An invoice that was saved from an earlier release has findings without the field.
  return findings.filter(({ disputed = status === 'open' }: Partial<Finding>) => disputed);
}
