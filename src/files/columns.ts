// The columns of each list as CSV, which the command and the console share.
import type { OutboxItem } from '../book/queries/outbox.js';
import type { Market } from '../market/market.js';
import type { Deadline } from '../rules/deadlines/deadline.js';
import type { ScorecardOptions, ScorecardRow } from '../rules/deadlines/scorecard.js';
import type { OrderException } from '../rules/exceptions/exception.js';
import type { Dispute } from '../rules/invoices/disputes.js';
import type { Order } from '../rules/orders/order.js';
import type { PremiseSummary } from '../rules/premise/premise.js';
import type { Registration } from '../rules/registrations/registration.js';
import type { CsvColumns, CsvValue } from './spreadsheet.js';

export const reasonsOf = ({ reasons }: Pick<Order, 'reasons'>): string =>
  reasons.map(({ code, text }) => [code, text].filter(Boolean).join(' ')).join('; ');

export const orderColumns = (market: Market): CsvColumns<Order> => ({
  reference: (order) => order.reference,
  purpose: (order) => order.purpose,
  esiId: (order) => order.esiId,
  status: (order) => order.status,
  requestedDate: (order) => order.requestedDate,
  completedAt: (order) => order.completedAt,
  overdue: (order) => order.overdue,
  nextWorkDate: (order) => order.nextWorkDate,
  reasons: reasonsOf,
  tdsp: (order) => order.tdspName,
  account: (order) => order.account,
  date: (order) => order.date,
  answeredOn: (order) => order.answeredOn,
  reasonsInWords: ({ reasons }) => market.describeReasons(reasons),
});

export const registrationColumns: CsvColumns<Registration> = {
  reference: (one) => one.reference,
  kind: (one) => one.kind,
  esiId: (one) => one.esiId,
  status: (one) => one.status,
  requestedDate: (one) => one.requestedDate,
  scheduledDate: (one) => one.scheduledDate,
  effectiveDate: (one) => one.effectiveDate,
  reasons: reasonsOf,
};

export const premiseColumns: CsvColumns<PremiseSummary> = {
  esiId: (premise) => premise.esiId,
  power: (premise) => premise.power,
  since: (premise) => premise.since,
  powerOwed: (premise) => premise.powerOwed,
  owedSince: (premise) => premise.owedSince,
  switchHold: (premise) => premise.switchHold,
  account: (premise) => premise.account,
  powerDueAt: (premise) => premise.powerDueAt,
};

export const exceptionColumns: CsvColumns<OrderException> = {
  id: (exception) => exception.id,
  kind: (exception) => exception.kind,
  severity: (exception) => exception.severity,
  esiId: (exception) => exception.esiId,
  reference: (exception) => exception.reference,
  dueAt: (exception) => exception.dueAt,
  message: (exception) => exception.message,
  since: (exception) => exception.since,
  account: (exception) => exception.account,
  remarks: (exception) => exception.remarks ?? null,
};

/** Each under its own name. */
const fields = <Row extends Record<Name, CsvValue>, Name extends string>(
  names: readonly Name[],
): CsvColumns<Row> => Object.fromEntries(names.map((name) => [name, (row: Row) => row[name]]));

export const deadlineColumns: CsvColumns<Deadline> = {
  ...fields(['esiId', 'kind', 'owner', 'reference']),
  tdsp: (one) => one.tdspName,
  ...fields(['since', 'dueAt', 'endedAt', 'outcome', 'minutes', 'assumed']),
};

/** Each row names the period that it covers, so that the file can be handed in by itself. */
export const scorecardColumns = ({ from, to, per }: ScorecardOptions): CsvColumns<ScorecardRow> => ({
  ...fields(['kind', 'owner']),
  tdsp: (row) => row.tdspName,
  ...fields([
    'met',
    'missed',
    'open',
    'medianMinutes',
    'p95Minutes',
    'lapsed',
    'failed',
    'unknown',
    'assumed',
  ]),
  ...(per && { [per]: (row: ScorecardRow) => row.period }),
  from: () => from ?? null,
  to: () => to ?? null,
});

export const disputeColumns: CsvColumns<Dispute> = {
  invoice: ({ invoice }) => invoice.number,
  esiId: ({ invoice }) => invoice.esiId,
  tdsp: ({ invoice }) => invoice.tdsp,
  date: ({ invoice }) => invoice.date,
  dueDate: ({ invoice }) => invoice.dueDate,
  totalDollars: ({ invoice }) => ({ cents: invoice.totalCents }),
  kind: ({ finding }) => finding.kind,
  dollarsAtStake: ({ atStakeCents }) => ({ cents: atStakeCents }),
  message: ({ finding }) => finding.message,
  rejectBy: ({ invoice }) => invoice.rejectBy,
  action: ({ invoice }) => invoice.nextStep?.action ?? null,
  actBy: ({ invoice }) => invoice.nextStep?.by ?? null,
  tdspName: ({ invoice }) => invoice.tdspName,
  dollarsOverbilled: ({ finding }) => ({ cents: finding.amountCents }),
};

export const outboxColumns: CsvColumns<OutboxItem> = {
  reference: (item) => item.reference,
  purpose: (item) => item.purpose,
  esiId: (item) => item.esiId,
  stage: (item) => item.stage,
  partner: (item) => item.partner,
  queuedAt: (item) => item.queuedAt,
};
