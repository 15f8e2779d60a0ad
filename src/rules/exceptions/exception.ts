import { hash53 } from '../../edi/x12/hash.js';
import { formatInstant } from '../../market/central-time.js';
import { compareText, type Instant } from '../../market/dates.js';
import { rankOf, rankOfTime } from '../journal/rank.js';
import { exceptionKinds, type ExceptionKind, type Severity } from './kinds.js';
import { phaseAt, severityOf, type PhaseTimes } from './phases.js';

/** Why a customer comes first: special needs or a physician's statement, or else another protection. */
export type Care = 'specialNeeds' | 'protected';

export const cares: readonly Care[] = ['specialNeeds', 'protected'];

export const careWords: Record<Care, string> = { specialNeeds: 'Special needs', protected: 'Protected' };

/** An exception as it is stored: one that holds already, or will if nothing but time passes. */
export interface StoredException extends PhaseTimes {
  id: string;
  kind: ExceptionKind;
  esiId: string | null;
  reference: string | null;
  /** When its cause happened. */
  since: Instant;
  dueAt: Instant | null;
  message: string;
  remarks?: string;
  /** Present if it comes back after a resolution with no outcome: all that bears on it. A new one outdates a resolution. */
  causes?: readonly string[];
  /** Who last took it in hand. It stays off the list until `from`. */
  inHand?: { by: string | null; note: string; since: Instant };
  care?: Care;
  /** Its record's. It is not stored with it. */
  account?: string;
}

/** Something that needs someone to act. It clears itself when its cause does. */
export interface OrderException {
  /** The same in every store and after a rebuild. A new cause gives a new id. */
  id: string;
  kind: ExceptionKind;
  severity: Severity;
  esiId: string | null;
  reference: string | null;
  /** When its cause happened. For a deadline that was missed, that is the deadline. */
  since: string;
  dueAt: string | null;
  /** What happened, and what to do. */
  message: string;
  /** Your own label for the customer, if a request or a fact gave one. */
  account: string | null;
  /** The TDSP's own words for a failure, such as GATE LOCKED. They may name the customer, so the feed leaves them out. */
  remarks?: string;
  /** Present if it is about the power of a customer who needs it more than most. The feed leaves it out. */
  care?: Care;
  /** Only in the list of those in hand. `until` is when it comes back. */
  inHand?: { by: string | null; note: string; since: string; until: string };
}

const laterFields = ['hasUnnamedRejections', 'remoteMeter', 'hold', 'final'];

/** Before any date that we read. */
export const always: Instant = -(2 ** 50);

export interface ExceptionDetails {
  about: { esiId: string | null; reference: string | null };
  /** What sets it apart from an earlier one of its kind, which someone may have resolved. */
  cause: string;
  message: string;
  since: Instant;
  from?: Instant;
  dueAt?: Instant | null;
  /** Unless given, as is usual for its kind. */
  criticalAt?: Instant | null;
  calmAt?: Instant;
  until?: Instant | null;
  causes?: readonly string[];
  remarks?: string;
}

export const exceptionId = (
  kind: ExceptionKind,
  { esiId, reference }: ExceptionDetails['about'],
  cause: string,
): string => `${kind}-${hash53(`${esiId} ${reference} ${cause}`).toString(36)}`;

export const kindOfId = (id: string): string => id.slice(0, id.indexOf('-'));

/** What follows its kind in an id, as a number. */
export const hashInId = (id: string): number => parseInt(id.slice(id.indexOf('-') + 1), 36) || 0;

export function newException(kind: ExceptionKind, details: ExceptionDetails): StoredException {
  const {
    about,
    cause,
    message,
    since,
    causes,
    remarks,
    from = always,
    dueAt = null,
    calmAt = null,
    until = null,
  } = details;
  const { esiId, reference } = about;
  const { criticalAt = usuallyCriticalAt(kind, dueAt) } = details;
  const id = exceptionId(kind, about, cause);
  return {
    id,
    kind,
    esiId,
    reference,
    since,
    from,
    dueAt,
    criticalAt,
    calmAt,
    until,
    message,
    causes,
    remarks,
  };
}

/** Fields that format 1 did not decode stay out, so that an id is the same after an upgrade. */
export const contentForId = (content: object): string =>
  JSON.stringify({ ...content, ...Object.fromEntries(laterFields.map((field) => [field, undefined])) });

export function usuallyCriticalAt(kind: ExceptionKind, dueAt: Instant | null): Instant | null {
  if (exceptionKinds[kind] === 'critical') return always;
  return exceptionKinds[kind] === 'escalating' && dueAt !== null ? dueAt + 1 : null;
}

export function toException(
  { id, kind, esiId, reference, since, dueAt, message, account }: StoredException,
  severity: Severity,
): OrderException {
  return {
    id,
    kind,
    severity,
    esiId,
    reference,
    since: formatInstant(since),
    dueAt: dueAt === null ? null : formatInstant(dueAt),
    message,
    account: account ?? null,
  };
}

/** How a rank begins, for each degree of urgency. */
export const urgencies = { stranded: '0', critical: '1', warning: '2' } as const;

/** Text that sorts the most urgent first. A critical one with no deadline is due already. */
export function rankOfException({ id, kind, dueAt, reference }: StoredException, severity: Severity): string {
  const urgency = urgencies[kind === 'stranded' ? kind : severity];
  const due = dueAt ?? (urgency === urgencies.warning ? -always : always);
  return rankOf(urgency, rankOfTime(due), reference ?? '', id);
}

export interface RankedException {
  rank: string;
  exception: OrderException;
}

/** The exceptions that are raised now, or else those that are in hand, most urgent first. */
export function rankedAt(
  exceptions: readonly StoredException[],
  now: Instant,
  areInHand = false,
): RankedException[] {
  return exceptions
    .flatMap((stored) => {
      const inHand = now < stored.from ? stored.inHand : undefined;
      const severity = severityOf(phaseAt(inHand ? { ...stored, from: always } : stored, now));
      if (!severity || areInHand !== (inHand !== undefined)) return [];
      // Format 1 did not store when the cause happened.
      const exception = toException(stored.since === Infinity ? { ...stored, since: now } : stored, severity);
      if (stored.remarks) exception.remarks = stored.remarks;
      if (stored.care) exception.care = stored.care;
      if (inHand) {
        exception.inHand = {
          ...inHand,
          since: formatInstant(inHand.since),
          until: formatInstant(stored.from),
        };
      }
      return { exception, rank: rankOfException(stored, severity) };
    })
    .sort((a, b) => compareText(a.rank, b.rank));
}

export const exceptionsAt = (exceptions: readonly StoredException[], now: Instant): OrderException[] =>
  rankedAt(exceptions, now).map(({ exception }) => exception);
