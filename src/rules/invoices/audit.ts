import type { InvoiceLine, InvoiceMessage, UsageMessage } from '../../edi/messages.js';
import { eventOf } from '../../machines/events.js';
import type { InvoiceStatus } from '../../machines/invoice.js';
import { MachineState } from '../../machines/machine-state.js';
import { compareText, type Instant } from '../../market/dates.js';
import { afterBusinessDays, earliestDueDate } from '../../market/deadlines.js';
import type { Market } from '../../market/market.js';
import { finding, type Finding } from './finding.js';
import { checkLines } from './line-checks.js';
import { checkUsage } from './usage-checks.js';
import { checkWork, type OrderNumbered } from './work-checks.js';

/** An original or replacement invoice, audited. */
export interface Invoice {
  number: string;
  esiId: string | null;
  status: InvoiceStatus;
  totalCents: number | null;
  dueDate: string | null;
  findings: Finding[];
  date: string;
  /** The TDSP's DUNS. */
  tdsp: string;
  /** BIG07: PR monthly, FB final, BD late payment, 26 after the final bill. */
  invoiceType: string | null;
  usageReference: string | null;
  /** The number of the invoice that this one replaces. */
  replaces: string | null;
  lines: InvoiceLine[];
}

/** All that one premise was billed, with what it was billed for. */
export interface Account {
  invoices: readonly InvoiceMessage[];
  usage: readonly UsageMessage[];
  orderNumbered: OrderNumbered;
}

function checkDueDate(
  market: Market,
  invoice: InvoiceMessage,
  cancels: readonly InvoiceMessage[],
): Finding[] {
  const { dueDate, date } = invoice;
  const earliest = earliestDueDate(market, market.tdsp(invoice.tdsp.duns), date);
  const findings = cancels
    .filter((cancel) => cancel.dueDate !== null && dueDate !== null && cancel.dueDate !== dueDate)
    .map((cancel) =>
      finding(
        'dueDate',
        `Cancel ${cancel.reference} is due ${cancel.dueDate}, but must keep this invoice's due date of ${dueDate}. Tell the TDSP.`,
      ),
    );
  if (dueDate !== null && dueDate < earliest) {
    findings.unshift(
      finding(
        'dueDate',
        `It is due ${dueDate}, but an invoice of ${date} cannot fall due before ${earliest}. Ask for the date to be moved.`,
      ),
    );
  }
  return findings;
}

function checkReplacement(market: Market, cancel: InvoiceMessage | undefined, now: Instant): Finding[] {
  if (
    !cancel ||
    now <
      afterBusinessDays(market.tdsp(cancel.tdsp.duns), cancel.date, market.deadlines.replacementBusinessDays)
  ) {
    return [];
  }
  return [
    finding(
      'replacementMissing',
      `It was cancelled on ${cancel.date} and has not been replaced. There is nothing to dispute; a new invoice may follow.`,
    ),
  ];
}

/** Runs each invoice's machine and holds it against the premise's usage, its orders and its other invoices. */
export function audit(market: Market, account: Account, now: Instant): Invoice[] {
  const all = account.invoices.toSorted(
    (a, b) => compareText(a.date, b.date) || compareText(a.reference, b.reference),
  );
  const invoices = all
    .filter(({ action }) => action !== 'cancel')
    .map((invoice) => {
      const later = all.filter(
        (other) =>
          other !== invoice && other.cites === invoice.reference && other.tdsp.duns === invoice.tdsp.duns,
      );
      const events = later.flatMap((other) => eventOf(other)?.type ?? []);
      const status = MachineState.initial('invoice').after(events).status as InvoiceStatus;
      return { invoice, status, cancels: later.filter(({ action }) => action === 'cancel') };
    });
  // Nothing is owed on an invoice that is not open, so its charges can be neither disputed nor doubled.
  const open = invoices.filter(({ status }) => status === 'open').map(({ invoice }) => invoice);
  const workFindings = checkWork(market, open, account.orderNumbered);

  return invoices.map(({ invoice, status, cancels }) => ({
    number: invoice.reference,
    esiId: invoice.esiId,
    status,
    totalCents: invoice.totalCents,
    dueDate: invoice.dueDate,
    findings: [
      ...checkLines(invoice),
      ...checkDueDate(market, invoice, cancels),
      ...checkUsage(invoice, status === 'open', account.usage),
      ...(workFindings.get(invoice) ?? []),
      ...(status === 'cancelled' ? checkReplacement(market, cancels[0], now) : []),
    ],
    date: invoice.date,
    tdsp: invoice.tdsp.duns,
    invoiceType: invoice.invoiceType,
    usageReference: invoice.usageReference,
    replaces: invoice.action === 'replace' ? invoice.cites : null,
    lines: invoice.lines,
  }));
}

/**
 * The findings that are worth taking up with the TDSP. Nothing is owed on an invoice that was cancelled or
 * replaced, so only a cancel that moved its due date remains of those.
 */
export function disputesOf({ status, findings }: Invoice): Finding[] {
  return findings.filter(
    ({ kind, message }) => status === 'open' || (kind === 'dueDate' && message.startsWith('Cancel')),
  );
}
