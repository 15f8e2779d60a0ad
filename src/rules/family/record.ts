import { compareText, type Instant, type IsoDate } from '../../market/dates.js';
import type { StoredException } from '../exceptions/exception.js';
import type { ExceptionKind } from '../exceptions/kinds.js';
import type { Phase } from '../exceptions/phases.js';
import type { Rules } from '../settings.js';
import type { ChangeDetail } from './changes.js';

/** What a record is found by. */
export interface RecordIndex {
  /** The journal key that guards it, and under which its resolutions are filed. */
  ownerKey: string;
  /** A premise's key, if the record bears on that premise's state. */
  lookup: string | null;
  /** The premise that it is at, if any. */
  esiId?: string;
  /** The retailer's label for the customer that it is about. */
  account?: string | null;
  status?: string;
  purpose?: string;
  /** The day under which it is counted with its status, if it is. */
  countedOn?: IsoDate;
  isParked?: boolean;
}

/** One kind of thing that is derived from the journal and stored. */
export interface RecordKind<Data = unknown> {
  name: string;
  /** The stored form, as JSON values. A released one never changes its meaning. */
  pack(data: Data): unknown;
  unpack(packed: unknown): Data;
  index(data: Data): RecordIndex;
  /** Its place in the list of its kind, from `rankOf`. */
  rank?(data: Data): string;
  /** What the change feed is told when one becomes the other. */
  changes?(before: Data | undefined, after: Data | undefined): ChangeDetail[];
  /** When the first of `deadlineExceptions` is raised, or null if there are none. */
  firstDeadline?(rules: Rules, data: Data): Instant | null;
  /** The exceptions that follow from the data alone if nothing but time passes. */
  deadlineExceptions?(rules: Rules, data: Data): StoredException[];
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
   * Stands in for `deadlineExceptions` while there are no others, and is when the first will be raised.
   * Nearly every order passes through that state, and is answered before anyone could read them.
   */
  deadline: Instant | null;
  /** The text that it was read from, if it was. */
  body: string | null;
}

export const recordsOfKind = <Data>(
  records: readonly StateRecord[],
  kind: RecordKind<Data>,
): StateRecord<Data>[] => records.filter((record): record is StateRecord<Data> => record.kind === kind);

export const dataOfKind = <Data>(records: readonly StateRecord[], kind: RecordKind<Data>): Data[] =>
  recordsOfKind(records, kind).map(({ data }) => data);

/** Those that the settings have not turned off, in an order that nothing else can change. */
export const enabledExceptions = (exceptions: StoredException[], { disabled }: Rules): StoredException[] =>
  exceptions.filter(({ kind }) => !disabled.has(kind)).sort((a, b) => compareText(a.id, b.id));

/** All of a record's exceptions, whether they are stored or not. */
export const allExceptionsOf = (
  { kind, data, deadline, exceptions }: StateRecord,
  rules: Rules,
): StoredException[] =>
  deadline === null ? exceptions : enabledExceptions(kind.deadlineExceptions?.(rules, data) ?? [], rules);

export const unmuted = (exceptions: StoredException[], { muted }: StateRecord): StoredException[] =>
  muted.length === 0 ? exceptions : exceptions.filter(({ kind }) => !muted.includes(kind));

/** The exceptions that a record shows, now or once their time comes. */
export const exceptionsOf = (record: StateRecord, rules: Rules): StoredException[] =>
  withAccount(unmuted(allExceptionsOf(record, rules), record), record);

export function withAccount(exceptions: StoredException[], { kind, data }: StateRecord): StoredException[] {
  const account = exceptions.length > 0 ? kind.index(data).account : null;
  return account ? exceptions.map((exception) => ({ ...exception, account })) : exceptions;
}
