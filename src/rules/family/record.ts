import { compareText, type Instant, type IsoDate } from '../../market/dates.js';
import type { StoredDeadline } from '../deadlines/deadline.js';
import { hashInId, type StoredException } from '../exceptions/exception.js';
import type { ExceptionKind } from '../exceptions/kinds.js';
import type { Phase } from '../exceptions/phases.js';
import type { Rules } from '../settings.js';
import type { ChangeDetail } from './changes.js';

/** What a record is found by. */
export interface RecordIndex {
  /** The journal key that guards it, and under which its resolutions are filed. */
  ownerKey: string;
  /** The premise that it is at, if any. */
  esiId?: string;
  /** It has no bearing on that premise's state, so deriving a premise never reads its thousands of street-light orders. */
  isFieldOrder?: boolean;
  /** The retailer's label for the customer that it is about. */
  account?: string | null;
  status?: string;
  purpose?: string;
  /** The day under which it is counted with its status, if it is. */
  countedOn?: IsoDate;
  /** From when it is counted as owed power, if it is. */
  owedFrom?: Instant;
  isParked?: boolean;
}

/** One kind of thing that is derived from the journal and stored. */
export interface RecordKind<Data = unknown> {
  name: string;
  index(data: Data): RecordIndex;
  /** Its place in the list of its kind, from `rankOf`. */
  rank?(data: Data): string;
  /** What the change feed is told when one becomes the other. */
  changes?(before: Data | undefined, after: Data | undefined): ChangeDetail[];
  /** The warnings that follow from the data alone if nothing but time passes. Each is raised when it is due. */
  deadlineExceptions?(rules: Rules, data: Data): StoredException[];
}

/** Enough of one of `deadlineExceptions` to count it, to place it in a list and to find it by its id. */
export interface StandIn {
  kind: ExceptionKind;
  dueAt: Instant;
  hash: number;
}

/** What is derived from the journal and stored. It has the id of its entry, if it has one. */
export interface StateRecord<Data = unknown> {
  id: number;
  kind: RecordKind<Data>;
  data: Data;
  exceptions: StoredException[];
  /** The kinds among its exceptions that its premise's state makes pointless. */
  muted: readonly ExceptionKind[];
  /** What the change feed has been told of each exception. */
  announced: Record<string, Phase>;
  /**
   * For its `deadlineExceptions`, while it has no others and the feed has heard of none.
   * Nearly every order passes through that state, and is answered before anyone could read them.
   */
  standIns: readonly StandIn[];
  /** A premise's, if it has just been derived. They are not read with it. */
  deadlines?: readonly StoredDeadline[];
  /** What it was read from, if it was. Only the book looks at it. */
  stored: unknown;
}

export const nothing: readonly never[] = [];

/** The premise whose state a record bears on, if any. */
export function premiseBorneOn(record: StateRecord | undefined): string | null {
  const { esiId = null, isFieldOrder } = record?.kind.index(record.data) ?? {};
  return isFieldOrder ? null : esiId;
}

export const standInsFor = (exceptions: readonly StoredException[]): StandIn[] =>
  exceptions.map(({ id, kind, from }) => ({ kind, dueAt: from, hash: hashInId(id) }));

export const recordsOfKind = <Data>(
  records: readonly StateRecord[],
  kind: RecordKind<Data>,
): StateRecord<Data>[] => records.filter((record): record is StateRecord<Data> => record.kind === kind);

export const dataOfKind = <Data>(records: readonly StateRecord[], kind: RecordKind<Data>): Data[] =>
  recordsOfKind(records, kind).map(({ data }) => data);

/** Those that the settings have not turned off, in an order that nothing else can change. */
export const enabledExceptions = (exceptions: StoredException[], { disabled }: Rules): StoredException[] =>
  exceptions.filter(({ kind }) => !disabled.has(kind)).sort((a, b) => compareText(a.id, b.id));

export const deadlineExceptionsOf = (
  { kind, data }: Pick<StateRecord, 'kind' | 'data'>,
  rules: Rules,
): StoredException[] => enabledExceptions(kind.deadlineExceptions?.(rules, data) ?? [], rules);

/** All of a record's exceptions, whether they are stored or not. */
export const allExceptionsOf = (record: StateRecord, rules: Rules): StoredException[] =>
  record.standIns.length === 0 ? record.exceptions : deadlineExceptionsOf(record, rules);

/** The same record, with the exceptions themselves in the place of their stand-ins. */
export const spelledOut = (record: StateRecord, rules: Rules): StateRecord => ({
  ...record,
  exceptions: allExceptionsOf(record, rules),
  standIns: nothing,
});

/** A stand-in always shows, so none is left for a kind that is muted. */
export function withMuted(record: StateRecord, muted: readonly ExceptionKind[], rules: Rules): StateRecord {
  const isMuted = record.standIns.some(({ kind }) => muted.includes(kind));
  return { ...(isMuted ? spelledOut(record, rules) : record), muted };
}

export const unmuted = (exceptions: StoredException[], { muted }: StateRecord): StoredException[] =>
  muted.length === 0 ? exceptions : exceptions.filter(({ kind }) => !muted.includes(kind));

/** The exceptions that a record shows, now or once their time comes. */
export const exceptionsOf = (record: StateRecord, rules: Rules): StoredException[] =>
  withAccount(unmuted(allExceptionsOf(record, rules), record), record);

export function withAccount(exceptions: StoredException[], { kind, data }: StateRecord): StoredException[] {
  const account = exceptions.length > 0 ? kind.index(data).account : null;
  return account ? exceptions.map((exception) => ({ ...exception, account })) : exceptions;
}
