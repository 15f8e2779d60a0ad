import { html } from 'hono/html';
import {
  deadlineColumns,
  disputeColumns,
  orderColumns,
  outboxColumns,
  premiseColumns,
  registrationColumns,
} from '../../../files/columns.js';
import { durationWords } from '../../../market/durations.js';
import { orderStatuses } from '../../../machines/catalog.js';
import { registrationStatuses } from '../../../machines/registration.js';
import type { Instant, IsoDate } from '../../../market/dates.js';
import { describePurpose, lookUp } from '../../../market/purposes.js';
import { deadlineKindNames, deadlineKinds, outcomes, owners } from '../../../rules/deadlines/deadline.js';
import { deadlineWords, ownerWords } from '../../../rules/deadlines/wording.js';
import { disputesIn } from '../../../rules/invoices/disputes.js';
import { byMoneyAtStake } from '../../../rules/invoices/selection.js';
import { powers } from '../../../rules/premise/power.js';
import { registrationKinds } from '../../../rules/registrations/entries.js';
import { kindWords } from '../../../rules/registrations/wording.js';
import { ordersOfAccount } from '../accounts.js';
import { assumedFootnote, deadlineTable } from '../views/deadlines.js';
import type { Content } from '../views/html.js';
import { invoiceSummary } from '../views/invoice.js';
import { orderLink, premiseLink } from '../views/links.js';
import { statusBadges } from '../views/order-facts.js';
import { careBadge, powerBadge } from '../views/power.js';
import { nothingIsSending } from '../views/sending.js';
import { dayWords, nameWords, timeWords } from '../words.js';
import { anyOf, type Filters } from './filters.js';
import { listPage } from './list-page.js';

const esiId: Filters[string] = ['ESI ID'];
const account: Filters[string] = ['Account'];
const tdsp: Filters[string] = ['TDSP', 'tdsp'];
const itself = <Item>(items: Item[]): Item[] => items;
const day = (date: IsoDate | null): Content => date && dayWords(date);
const ago = (at: string | null, now: Instant): Content =>
  at && durationWords(Math.max(0, now - Date.parse(at)));

const premises = listPage({
  name: 'premises',
  title: 'Premises',
  filters: {
    show: [
      'Show',
      [
        ['', 'Off, or owed power'],
        ['owed', 'Owed power'],
        ['off', 'Off'],
        ['mayBeOff', 'May be off'],
        ['care', 'Special needs or protected, and off or at risk'],
        ['held', 'With a switch hold'],
        ['all', 'All'],
      ],
    ],
    endsWith: ['ESI ID, or its last digits'],
    account,
  },
  filter: ({ show, ...rest }) => ({
    ...rest,
    powerOwed: show === 'owed' || undefined,
    needsCare: show === 'care' || undefined,
    switchHold: show === 'held' || undefined,
    power: powers.find((power) => power === show),
  }),
  // The book lists the others last. One that is asked for by its account or ESI ID shows in any case.
  endsAt: ({ power, powerOwed }, given) => Object.keys(given).length === 0 && power === 'on' && !powerOwed,
  columns: ({ now }) => ({
    'ESI ID': (one) => premiseLink(one.esiId),
    Account: (one) => one.account,
    Power: (one) => [powerBadge(one.power), ' ', careBadge(one.care)],
    Since: ({ since }) => since && timeWords(Date.parse(since)),
    'Owed for': ({ owedSince }) =>
      owedSince && html`<strong class="bad mark">${ago(owedSince, now)}</strong>`,
    'Due back by': ({ powerDueAt }) => powerDueAt && timeWords(Date.parse(powerDueAt)),
    'Switch hold': (one) => one.switchHold && 'On',
  }),
  csv: [itself, premiseColumns],
});

const orders = listPage({
  name: 'orders',
  title: 'Orders',
  filters: {
    status: ['Status', anyOf(orderStatuses)],
    purpose: ['Purpose code'],
    esiId,
    account,
    tdsp,
    from: ['Sent from', 'date'],
    to: ['Sent to', 'date'],
    answeredFrom: ['Answered from', 'date'],
    answeredTo: ['Answered to', 'date'],
  },
  whole: (book, { account, ...rest }) =>
    account === undefined ? undefined : ordersOfAccount(book, account, rest),
  columns: ({ market }) => ({
    Reference: (one) => orderLink(one.reference, one.retailer),
    Order: (one) => html`<span class="id">${one.purpose}</span> ${describePurpose(one.purpose)}`,
    'ESI ID': (one) => premiseLink(one.esiId),
    Account: (one) => one.account,
    TDSP: (one) => one.tdspName,
    'Requested for': (one) => day(one.requestedDate),
    Answered: (one) => day(one.answeredOn),
    Status: (one) => html`${statusBadges(one)} ${market.describeReasons(one.reasons)}`,
  }),
  csv: [itself, orderColumns],
});

const deadlines = listPage({
  name: 'deadlines',
  title: 'Deadlines',
  filters: {
    outcome: ['Outcome', anyOf(outcomes, (one) => deadlineWords[one])],
    kind: ['Duty', anyOf(deadlineKindNames, (one) => deadlineKinds[one].duty)],
    owner: ['Of', anyOf(owners, (one) => ownerWords[one])],
    tdsp,
    from: ['Due from', 'date'],
    to: ['Due to', 'date'],
    esiId,
  },
  columns: () => ({ 'ESI ID': (one) => premiseLink(one.esiId), ...deadlineTable }),
  footnote: (items) => assumedFootnote(items.some(({ assumed }) => assumed)),
  csv: [itself, deadlineColumns],
});

const registrations = listPage({
  name: 'registrations',
  title: 'Registrations',
  filters: {
    kind: ['Kind', anyOf(registrationKinds, (kind) => lookUp(kindWords, kind) ?? kind)],
    status: ['Status', anyOf(registrationStatuses)],
    esiId,
  },
  columns: ({ market }) => ({
    Reference: (one) => html`<span class="id">${one.reference}</span>`,
    Kind: (one) => kindWords[one.kind],
    'ESI ID': (one) => premiseLink(one.esiId),
    Status: (one) => `${nameWords(one.status)} ${market.describeReasons(one.reasons)}`,
    'Requested for': (one) => day(one.requestedDate),
    Scheduled: (one) => day(one.scheduledDate),
    Effective: (one) => day(one.effectiveDate),
  }),
  csv: [itself, registrationColumns],
});

const invoices = listPage({
  name: 'invoices',
  title: 'Invoices with findings',
  filters: {
    show: [
      'Show',
      [
        ['', 'All with findings'],
        ['rejectable', 'Those that can still be rejected'],
      ],
    ],
    esiId,
  },
  filter: ({ show, ...rest }) => ({
    ...rest,
    hasFindings: true,
    rejectable: show === 'rejectable' || undefined,
  }),
  whole: async (book, filter) => (await book.invoices(filter)).sort(byMoneyAtStake),
  notice: (_, all) => html`<p><strong>${disputesIn(all).words}</strong> The largest come first.</p>`,
  columns: () => ({
    Invoice: (one) => html`<span class="id">${one.number}</span>`,
    'ESI ID': (one) => one.esiId && premiseLink(one.esiId),
    TDSP: (one) => html`<span class="unbroken">${one.tdspName}</span>`,
    Date: (one) => html`<time>${day(one.date)}</time>`,
    Findings: (one) => invoiceSummary(one),
  }),
  csv: [(all) => disputesIn(all).disputes, disputeColumns],
});

const stages = { queued: 'Queued', claimed: 'Taken by a sender, and not confirmed' };

const outbox = listPage({
  name: 'outbox',
  title: 'Outbox',
  filters: { stage: ['Stage', [['', 'Any'], ...Object.entries(stages)]], esiId },
  notice: async (book) => nothingIsSending(await book.status()),
  columns: ({ market, now }) => ({
    Reference: ({ reference }) => reference && orderLink(reference),
    What: ({ purpose, reference }) =>
      purpose ? describePurpose(purpose) : reference ? 'A change or a cancel' : 'A 997',
    'ESI ID': (one) => one.esiId && premiseLink(one.esiId),
    To: (one) => market.tdsp(one.partner).name,
    Stage: (one) => stages[one.stage],
    'Waiting for': (one) => ago(one.queuedAt, now),
  }),
  csv: [itself, outboxColumns],
});

export const listPages = { premises, orders, deadlines, registrations, invoices, outbox };
