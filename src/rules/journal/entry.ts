import { decodeInterchangeRejection, type InterchangeRejection } from '../../edi/acknowledgement.js';
import { decodeSet, type Transaction } from '../../edi/decode.js';
import { ruleViolation } from '../../edi/decoding.js';
import { readDate, readTime } from '../../edi/elements.js';
import type { Message } from '../../edi/messages.js';
import type { Problem } from '../../edi/x12/problem.js';
import { elementsOf, separatorOf } from '../../edi/x12/segments.js';
import type { RawSet } from '../../edi/x12/types.js';
import { centralInstant, endOfDay } from '../../market/central-time.js';
import type { Instant, IsoDate } from '../../market/dates.js';
import type { Layout } from '../../market/layout.js';
import type { AutomaticSettings } from '../settings.js';
import type { Envelope } from './envelope.js';
import type { EntryKeys } from './keys.js';
import { packFact, unpackFact, type StoredFact } from './stored-facts.js';

/** When something was done, and by whom. */
export interface Stamp {
  at: Instant;
  by?: string;
}

/** What only we know of a request that we built. */
export interface Dispatch {
  queuedAt: Instant;
  /** When its sending was confirmed. */
  sentAt?: Instant;
  /** Who confirmed that. */
  sentBy?: string;
  /** The retailer's own label. */
  account?: string;
  /** The guards' objections that were confirmed, in the words in which they were made. */
  overruled?: { code: string; cause: string }[];
  /** Why it was taken back. */
  withdrawn?: string;
  /** Why it was not offered again, once it had been claimed. It counts as sent. */
  heldBack?: string;
  /** Of its withdrawal or its holding back. Formats 1 and 2 kept none. */
  stopped?: Stamp;
  /** Of the last change to the date that it asks for. */
  redated?: Stamp;
  /** When its first sender confirmed it all the same. */
  leftLateAt?: Instant;
  county?: string;
  noticeIssuedOn?: IsoDate;
  /** Whether the caller said so, which not every TDSP has a code for. */
  prepaid?: true;
  /** The concerns that the caller confirmed. A new one still withdraws the request. */
  confirmed: string[];
  /** The id of the arrival of the customer that it was meant for, if that was known. */
  customer?: string;
  /** The disconnect that a reconnect is for, where its code cites none. */
  undoes?: string;
  /** Present if the book queued it by itself: under which setting, and why. */
  automatic?: { setting: keyof AutomaticSettings; why: string };
  /** Whether it was counted against the daily limit. */
  isCounted?: true;
  idempotencyKey?: string;
  /** Of what the caller asked for, to tell a retry from a reuse. */
  fingerprint: number;
}

export interface EntryMeta {
  /** Where it first came from. */
  file?: string;
  /** Who told the book of it. */
  by?: string;
  /** The text's component separator. */
  component?: string;
  omitted?: string;
  /** Refused for its syntax or its envelope, or for reusing a reference. One that cannot be identified has no content. */
  refused?: 'syntax' | 'conflict';
  /** It was not understood when it came. Under other settings it may have content. */
  setAside?: true;
  dispatch?: Dispatch;
}

export type Content = Message | InterchangeRejection | StoredFact;
/** A message with a reference and a date of its own. */
export type DatedMessage = Extract<Message, { reference: string }>;

/** A journal row, decoded. */
export interface Entry<T extends Content | null = Content | null> {
  /** 0 until it is stored. */
  id: number;
  type: string;
  text: string;
  meta: EntryMeta;
  /** For the audit trail: no state depends on it. 0 if it is not known. */
  learntAt: Instant;
  envelopes: Envelope[];
  content: T;
  /** The guides' rules that it breaks. */
  violations: readonly string[];
  /** Kept by `keysOf`, since a key made anew must be hashed anew. */
  keys: EntryKeys | null;
}

export type EntryOf<Type extends Content['type']> = Entry<Extract<Content, { type: Type }>>;

export const hasContent = (entry: Entry): entry is Entry<Content> => entry.content !== null;

export const hasType = <Type extends Content['type']>(entry: Entry, type: Type): entry is EntryOf<Type> =>
  entry.content?.type === type;

/** Whether an entry is of a type and stands, which one that reused a reference does not. */
export function is<Type extends Content['type']>(entry: Entry, type: Type): entry is EntryOf<Type> {
  return hasType(entry, type) && !entry.meta.refused;
}

export const only = <Type extends Content['type']>(entries: readonly Entry[], type: Type): EntryOf<Type>[] =>
  entries.filter((entry) => is(entry, type));

const none: readonly string[] = [];
const violationsIn = (problems: readonly Problem[]): readonly string[] =>
  problems.length === 0
    ? none
    : problems.filter(({ code }) => code === ruleViolation).map(({ message }) => message);

/** Every entry is made here, so that all have one shape. */
function newEntry<T extends Content | null>(
  type: string,
  text: string,
  meta: EntryMeta,
  envelopes: Envelope[],
  content: T,
): Entry<T> {
  return { id: 0, type, text, meta, learntAt: 0, envelopes, content, violations: none, keys: null };
}

export function entryOfTransaction({ type, message, problems, set }: Transaction): Entry {
  const { interchange, group, control } = set;
  const meta: EntryMeta = { file: set.file ?? undefined, component: set.delimiters.component };
  if (set.omitted !== null) meta.omitted = set.omitted;
  if (set.problems.length > 0) meta.refused = 'syntax';
  const envelopes = interchange || group ? [{ interchange, group, control }] : [];
  const content = type === 'TA1' ? decodeInterchangeRejection(set.text) : message;
  const entry = newEntry(type, set.text, meta, envelopes, content);
  entry.violations = violationsIn(problems);
  return entry;
}

export const entryOfFact = (fact: StoredFact): Entry<StoredFact> =>
  newEntry(fact.type, packFact(fact), {}, [], fact);

/** Decodes a set from its stored text, so that a mended decoder mends old orders too. */
export function decodeStoredText(text: string, layout: Layout): Transaction {
  const delimiters = { element: separatorOf(text), component: '', segment: '\n' };
  const [, code = '', control = ''] = elementsOf(text.slice(0, text.indexOf('\n')), delimiters.element);
  const set: RawSet = {
    code: code.trim(),
    control,
    text,
    delimiters,
    interchange: null,
    group: null,
    omitted: null,
    file: null,
    problems: [],
  };
  return decodeSet(set, layout);
}

export function entryOfText(
  type: string,
  text: string,
  meta: EntryMeta,
  envelopes: Envelope[],
  layout: Layout,
): Entry {
  const entry: Entry = newEntry(type, text, meta, envelopes, null);
  if (meta.refused === 'syntax') return entry;
  if (text.startsWith('{')) {
    entry.content = unpackFact(text);
  } else if (type === 'TA1') {
    entry.content = decodeInterchangeRejection(text);
  } else {
    const { message, problems } = decodeStoredText(text, layout);
    entry.content = message;
    entry.violations = violationsIn(problems);
  }
  return entry;
}

/** When a transaction was sent, if that is known to the minute: ours when it left, others' by BGN04 or GS05. */
export function exactTimeOf({ content, meta, envelopes }: Entry<DatedMessage>): Instant | null {
  if (meta.dispatch) return meta.dispatch.sentAt ?? meta.dispatch.queuedAt;
  let earliest = content.time;
  if (earliest === null) {
    for (const { group } of envelopes) {
      const time = group && readDate(group.date) === content.date ? readTime(group.time) : null;
      if (time !== null && (earliest === null || time < earliest)) earliest = time;
    }
  }
  return earliest === null ? null : centralInstant(content.date, earliest);
}

export const timeOf = (entry: Entry<DatedMessage>): Instant =>
  exactTimeOf(entry) ?? endOfDay(entry.content.date);

/** Whether a request is on its way to the TDSP. One that we only observed always is. */
export const wasSent = ({ meta }: Entry): boolean => !meta.dispatch || meta.dispatch.sentAt !== undefined;
