import type { Message } from '../../edi/messages.js';
import { haveSameContent } from '../../edi/x12/content.js';
import type { Content, Entry } from '../journal/entry.js';
import { isSameEnvelope } from '../journal/envelope.js';
import type { JournalDraft } from '../journal/journal-draft.js';
import { identityKey } from '../journal/keys.js';

export type Admission = 'new' | 'duplicate' | 'unusable' | 'reusesReference';

type Referenced = Exclude<Message, { type: '997' }>;

const senderOf = (message: Referenced): string =>
  (message.type === '650_01' ? message.retailer : message.tdsp).duns;
/** A TDSP's responses and notices share one series of references; its other kinds have their own. */
const seriesOf = ({ type }: Referenced): string => (type === '650_04' ? '650_02' : type);

function sharesReference(a: Content | null, b: Content | null): boolean {
  if (!a || !b || !('reference' in a) || !('reference' in b)) return false;
  return a.reference === b.reference && seriesOf(a) === seriesOf(b) && senderOf(a) === senderOf(b);
}

function isCopyOf(entry: Entry, other: Entry): boolean {
  if (!entry.content || !other.content) return entry.text === other.text;
  if (entry.content.type !== other.content.type || entry.meta.omitted !== other.meta.omitted) return false;
  const [mine, theirs] = [entry.envelopes[0]?.group, other.envelopes[0]?.group];
  // A 997 has no reference: only its envelope says whose it is.
  const isSameOne =
    entry.content.type === '997'
      ? mine?.sender === theirs?.sender && mine?.receiver === theirs?.receiver
      : sharesReference(entry.content, other.content);
  const content = ({ text, meta }: Entry): { text: string; component: string } => ({
    text,
    component: meta.component ?? '',
  });
  return isSameOne && haveSameContent(content(entry), content(other));
}

/** Puts an arriving entry in the journal, unless it is there already. Its identity key must be loaded. */
export function admit(journal: JournalDraft, entry: Entry): Admission {
  const known = journal.under(identityKey(entry));
  const copy = known.find((other) => isCopyOf(entry, other));
  const [envelope] = entry.envelopes;
  if (copy && envelope && !copy.envelopes.some((earlier) => isSameEnvelope(earlier, envelope))) {
    journal.change(copy, () => (copy.envelopes = [...copy.envelopes, envelope]));
  }
  if (copy) return !copy.content ? 'unusable' : copy.meta.refused ? 'reusesReference' : 'duplicate';

  if (known.some((other) => !other.meta.refused && sharesReference(entry.content, other.content))) {
    journal.add({ ...entry, meta: { ...entry.meta, refused: 'conflict' }, cited: null });
    return 'reusesReference';
  }
  journal.add(entry);
  return entry.content ? 'new' : 'unusable';
}
