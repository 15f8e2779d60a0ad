import type { Transaction } from '../edi/decode.js';
import { notUnderstood } from '../edi/decoding.js';
import { textOutsideFingerprint } from '../edi/usage.js';
import { haveSameContent } from '../edi/x12/content.js';
import { placeOf } from '../edi/x12/open-set.js';
import { isError, quote, type Problem } from '../edi/x12/problem.js';
import type { RawSet } from '../edi/x12/types.js';
import type { Market } from '../market/market.js';
import { isReconnect } from '../market/purposes.js';
import { familyOf, keysOf } from './families.js';
import { entryOfTransaction, hasContent, is, wasSent, type Entry } from './journal/entry.js';
import { isSameEnvelope, type Envelope } from './journal/envelope.js';
import type { Journal } from './journal/journal.js';

/** What becomes of an arriving entry. */
export interface Admission {
  outcome: 'applied' | 'duplicate' | 'refused' | 'skipped';
  /** What to put in the journal, unless it is there already. */
  entry?: Entry;
  /** The copy that is there. */
  copy?: Entry;
  /** This one's envelope, if the copy does not have it yet. */
  newEnvelope?: Envelope;
  reusesReference?: boolean;
  /** Whether the copy is a queued reconnect of ours, and this one is how it left. */
  isRedated?: boolean;
}

function testInterchange(severity: Problem['severity'], set: RawSet, remedy: string): Problem {
  const message = `ISA15 marks this interchange as a test. ${remedy}`;
  return { severity, code: 'testInterchange', message, ...placeOf(set), segment: 1, element: 'ISA15' };
}

/** The warning for a file's first set from a test interchange, in a book that takes them. */
export const testWarning = (set: RawSet): Problem =>
  testInterchange('warning', set, 'It was read all the same. Set "production" to refuse test traffic.');

export const otherRetailerWarning = (set: RawSet, duns: string): Problem => ({
  severity: 'warning',
  code: 'otherRetailer',
  message: `This is retailer ${duns}'s, which is not the one in the settings. It was applied all the same, with any others of theirs. If it is another brand's file, ingest it into that brand's book.`,
  ...placeOf(set),
  segment: 1,
});

/** The entry for a transaction, or null if it is of a kind that we do not handle. It may add to the problems. */
export function entryFor(market: Market, transaction: Transaction, isProduction = false): Entry | null {
  const { set, problems } = transaction;
  const entry = entryOfTransaction(transaction);
  if (!hasContent(entry)) {
    if (problems.some(isError)) return entry;
    const isKept =
      problems.some(({ code }) => code === notUnderstood) && !(isProduction && set.interchange?.test);
    return isKept ? { ...entry, meta: { ...entry.meta, setAside: true } } : null;
  }
  let objection = familyOf(entry.content).screen?.(market, entry.content, set);
  if (objection === null) return null;
  if (isProduction && set.interchange?.test) {
    objection = testInterchange(
      'error',
      set,
      'This book is in production. If the set is real, have it sent again marked P.',
    );
  }
  if (!objection) return entry;
  problems.push(objection);
  return { ...entry, content: null, meta: { ...entry.meta, refused: 'syntax' } };
}

function claimsToBe(entry: Entry): string | null {
  if (!hasContent(entry)) return null;
  const { content } = entry;
  return `${familyOf(content).seriesOf(entry)} ${'reference' in content ? content.reference : ''}`;
}

function isCopyOf(entry: Entry, other: Entry): boolean {
  if (!entry.content || !other.content) return entry.text === other.text;
  if (entry.content.type !== other.content.type || entry.meta.omitted !== other.meta.omitted) return false;
  const content = ({ text, meta }: Entry): { text: string; component: string } => ({
    text: meta.omitted === undefined ? text : textOutsideFingerprint(text),
    component: meta.component ?? '',
  });
  return claimsToBe(entry) === claimsToBe(other) && haveSameContent(content(entry), content(other));
}

/** A reconnect that waits overnight leaves with that day's date, which a backup from before does not have. */
function isRedatingOf(entry: Entry, queued: Entry): boolean {
  if (!is(entry, '650_01') || !is(queued, '650_01') || wasSent(queued)) return false;
  const { purpose, requestedDate } = queued.content;
  return (
    isReconnect(purpose) &&
    JSON.stringify({ ...entry.content, requestedDate }) === JSON.stringify(queued.content)
  );
}

/** The entry's identity key must be loaded. */
export function admit(journal: Journal, entry: Entry): Admission {
  const known = journal.under(keysOf(entry).identity);
  const unread = entry.meta.setAside ? 'skipped' : 'refused';
  const same = known.find((other) => isCopyOf(entry, other));
  const copy = same ?? known.find((other) => isRedatingOf(entry, other));
  if (copy) {
    const [envelope] = entry.envelopes;
    const isResent = envelope && !copy.envelopes.some((earlier) => isSameEnvelope(earlier, envelope));
    return {
      outcome: copy.content && !copy.meta.refused ? 'duplicate' : unread,
      copy,
      newEnvelope: isResent ? envelope : undefined,
      reusesReference: copy.meta.refused === 'conflict',
      isRedated: !same,
    };
  }
  if (!entry.content) return { outcome: unread, entry };
  if (
    'reference' in entry.content &&
    known.some((other) => !other.meta.refused && claimsToBe(other) === claimsToBe(entry))
  ) {
    const refused: Entry = { ...entry, meta: { ...entry.meta, refused: 'conflict' }, keys: null };
    return { outcome: 'refused', entry: refused, reusesReference: true };
  }
  return { outcome: 'applied', entry };
}

export function reuseProblem({ content }: Entry, set: RawSet): Problem {
  const reference = quote(content && 'reference' in content ? content.reference : '');
  const message = `Reference ${reference} was already used by this sender for other content, and the first stands. Have this one sent again under a new reference.`;
  return { severity: 'error', code: 'referenceReused', message, ...placeOf(set), segment: 2 };
}
