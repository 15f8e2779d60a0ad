import type { Instant, IsoDate } from '../market/dates.js';
import type { StoredDeadline } from '../rules/deadlines/deadline.js';
import type { Care } from '../rules/exceptions/exception.js';
import type { ExceptionKind, Severity } from '../rules/exceptions/kinds.js';
import type { Phase } from '../rules/exceptions/phases.js';
import type { OrderSummary } from '../rules/orders/order-summary.js';
import type { PremiseData } from '../rules/premise/premise-record.js';
import type { AnyRow, Table } from './table.js';

/** An envelope and its file, which all the sets of a group share. It is as permanent as the journal. */
export interface SourceRow {
  id: number;
  headers: string;
  /** JSON: what their `meta` has in common. */
  meta: string;
}

export const sourcesTable: Table<SourceRow> = {
  name: 'book_sources',
  key: ['id'],
  columns: { id: 'number', headers: 'text', meta: 'text' },
};

/** What the row of every record has. */
export interface RecordRow {
  id: number;
  /** Its place in the list of its kind, if that has one. */
  rank: string | null;
  hasExceptions: boolean;
}

const recordColumns = { id: 'number', rank: 'text', hasExceptions: 'flag' } as const;

/** The kinds of exception that an order's own row can stand in for. */
export const standInColumns = {
  responseMissing: { dueAt: 'responseMissingAt', hash: 'responseMissingHash' },
  disconnectOverdue: { dueAt: 'disconnectOverdueAt', hash: 'disconnectOverdueHash' },
} as const;

export type StandInKind = keyof typeof standInColumns;

export const standInKinds = Object.keys(standInColumns) as StandInKind[];

/** Lists are JSON, and null if they are empty. */
export interface OrderRow
  extends
    RecordRow,
    Omit<OrderSummary, 'reasons' | 'confirmed' | 'isParked'>,
    Record<(typeof standInColumns)[StandInKind]['dueAt' | 'hash'], number | null> {
  reasons: string | null;
  confirmed: string | null;
  muted: string | null;
  completedAt: Instant | null;
  inOutbox: boolean;
}

export const ordersTable: Table<OrderRow> = {
  name: 'book_orders',
  key: ['id'],
  fixed: ['rank', 'reference'],
  searched: ['responseMissingAt', 'disconnectOverdueAt'],
  columns: {
    ...recordColumns,
    reference: 'label',
    esiId: 'text',
    status: 'text',
    purpose: 'text',
    retailer: 'text',
    tdsp: 'text',
    state: 'text',
    date: 'text',
    requestedDate: 'text',
    time: 'number',
    sent: 'flag',
    cites: 'text',
    priority: 'text',
    fridayAuthorized: 'flag',
    specialNeeds: 'flag',
    prepaid: 'flag',
    atPole: 'flag',
    answeredOn: 'text',
    answeredAt: 'number',
    reportedAt: 'number',
    completedDate: 'text',
    completedTime: 'text',
    completedAt: 'number',
    serviceOrderNumber: 'text',
    reasons: 'text',
    confirmed: 'text',
    queuedAt: 'number',
    inOutbox: 'flag',
    mayHaveLeft: 'flag',
    leftLateAt: 'number',
    undoes: 'text',
    place: 'text',
    account: 'text',
    muted: 'text',
    responseMissingAt: 'number',
    responseMissingHash: 'number',
    disconnectOverdueAt: 'number',
    disconnectOverdueHash: 'number',
  },
};

export interface PremiseRow extends RecordRow, PremiseData {}

/** Every premise that has an order, a notice, a registration or a fact. */
export const premisesTable: Table<PremiseRow> = {
  name: 'book_premises',
  key: ['id'],
  columns: {
    ...recordColumns,
    esiId: 'text',
    power: 'text',
    switchHold: 'flag',
    since: 'number',
    owedSince: 'number',
    isBooked: 'flag',
    powerDueAt: 'number',
    remedies: 'text',
    care: 'text',
    account: 'text',
  },
  searched: ['care'],
};

export interface OtherRow extends RecordRow {
  kind: string;
  status: string | null;
  purpose: string | null;
  /** JSON. */
  data: string;
}

/** The records of any other kind, so that a new family needs no table. */
export const othersTable: Table<OtherRow> = {
  name: 'book_records',
  key: ['id'],
  columns: { ...recordColumns, kind: 'text', status: 'text', purpose: 'text', data: 'text' },
};

/** One stretch of time for which an exception shows with one severity. One that never shows has one row, with none. */
export interface ExceptionRow {
  recordId: number;
  /** Among its record's rows. */
  position: number;
  severity: Severity | null;
  rank: string | null;
  shownFrom: Instant | null;
  shownUntil: Instant | null;
  /** It shows only once it is due, so a list can stop at the present. */
  waitsUntilDue: boolean;
  /** Whether the feed was last told of this stretch. */
  isTold: boolean;
  id: string;
  kind: ExceptionKind;
  esiId: string | null;
  reference: string | null;
  account: string | null;
  /** Null for one of format 1. */
  since: Instant | null;
  dueAt: Instant | null;
  message: string;
  remarks: string | null;
  raisedAt: Instant;
  criticalAt: Instant | null;
  calmAt: Instant | null;
  endsAt: Instant | null;
  /** From here to `inHandUntil`, they are on an exception's first row only. */
  told: Phase | null;
  /** When time alone next gives it something for the feed. */
  tickAt: Instant | null;
  /** JSON: a list, or the position of an earlier row that has the same. A crowded premise's are many, and shared. */
  causes: string | null;
  /** JSON, and when it comes back. */
  inHand: string | null;
  inHandUntil: Instant | null;
  care: Care | null;
  isFirst: boolean;
}

export const exceptionsTable: Table<ExceptionRow> = {
  name: 'book_exceptions',
  key: ['recordId', 'position'],
  searched: ['recordId', 'id', 'esiId', 'tickAt', 'inHandUntil', 'care'],
  columns: {
    recordId: 'number',
    position: 'number',
    severity: 'text',
    rank: 'text',
    shownFrom: 'number',
    shownUntil: 'number',
    waitsUntilDue: 'flag',
    isTold: 'flag',
    id: 'text',
    kind: 'text',
    esiId: 'label',
    reference: 'text',
    account: 'text',
    since: 'number',
    dueAt: 'number',
    message: 'text',
    remarks: 'text',
    raisedAt: 'number',
    criticalAt: 'number',
    calmAt: 'number',
    endsAt: 'number',
    isFirst: 'flag',
    told: 'text',
    tickAt: 'number',
    causes: 'text',
    inHand: 'text',
    inHandUntil: 'number',
    care: 'text',
  },
};

export interface DeadlineRow extends StoredDeadline {
  /** Its premise's. */
  recordId: number;
  position: number;
  esiId: string;
  isOurs: boolean;
}

/** It is kept in order of result, kind and time, so a list merges a few runs of it. */
export const deadlinesTable: Table<DeadlineRow> = {
  name: 'book_deadlines',
  key: ['recordId', 'position'],
  searched: ['recordId'],
  columns: {
    recordId: 'number',
    position: 'number',
    result: 'text',
    kind: 'text',
    dueAt: 'number',
    esiId: 'text',
    tdsp: 'text',
    isOurs: 'flag',
    isAssumed: 'flag',
    minutes: 'number',
    since: 'number',
    endedAt: 'number',
    reference: 'text',
  },
};

/** How many of one day's orders have a status. */
export interface TallyRow {
  day: IsoDate;
  status: string;
  count: number;
}

export const talliesTable: Table<TallyRow> = {
  name: 'tallies',
  key: ['day', 'status'],
  columns: { day: 'text', status: 'text', count: 'number' },
};

/** By how much a count changes at an instant, or in all of the day that begins then. */
export interface CountRow {
  span: 'instant' | 'day';
  at: Instant;
  name: string;
  count: number;
}

export const countsTable: Table<CountRow> = {
  name: 'book_counts',
  key: ['span', 'at', 'name'],
  columns: { span: 'text', at: 'number', name: 'text', count: 'number' },
};

/** Some entries that are yet to be derived again, since another has reached them. */
export interface BacklogRow {
  id: number;
  causeId: number;
  /** JSON. */
  entryIds: string;
  backfill: boolean;
  since: Instant;
}

export const backlogTable: Table<BacklogRow> = {
  name: 'book_backlog',
  key: ['id'],
  columns: { id: 'number', causeId: 'number', entryIds: 'text', backfill: 'flag', since: 'number' },
};

/** Each of those above, for work that is the same for all. */
export const everyTable = [
  sourcesTable,
  ordersTable,
  premisesTable,
  othersTable,
  exceptionsTable,
  deadlinesTable,
  talliesTable,
  countsTable,
  backlogTable,
] as unknown as readonly Table<AnyRow>[];
