import { setsCountedIn, withoutLeadingZeros } from '../../edi/acknowledgement.js';
import { readDate, readTime } from '../../edi/elements.js';
import type { Acknowledgement } from '../../edi/messages.js';
import type { Group } from '../../edi/x12/types.js';
import { centralDate, centralInstant, midnightAfter, startOfDay } from '../../market/central-time.js';
import { addDays, dayNumber, hour, type Instant, type IsoDate } from '../../market/dates.js';
import { mayBeSameParty } from '../../market/tdsps.js';
import type { HistoryEntry } from '../family/history.js';
import { is, type Entry } from '../journal/entry.js';
import type { Envelope } from '../journal/envelope.js';
import type { Journal } from '../journal/journal.js';
import {
  keysOfTransmission,
  nameOfAcknowledged,
  nameOfSent,
  namesRejections,
  transmissionKeys,
  type AcknowledgementEntry,
} from './keys.js';

/** What one 997 or TA1 says of one transmission of a request. */
export interface Verdict {
  acknowledgement: AcknowledgementEntry;
  envelope: Envelope;
  /** `doubted`: something in its group was rejected, and the 997 does not say what. */
  says: 'accepted' | 'rejected' | 'doubted';
}

const namedSets = new WeakMap<Acknowledgement, Map<string, boolean>>();

const strays = new WeakMap<Entry, { sent: number; isStray: boolean }>();

/** Whether a 997 rejects a set that we never sent, though the book has its whole group. Then it means some other. */
function rejectsStraySet(journal: Journal, entry: AcknowledgementEntry): boolean {
  if (entry.content.type !== '997' || !namesRejections(entry)) return false;
  const name = nameOfAcknowledged(entry);
  const requests = journal.under(transmissionKeys(name).sent);
  let known = strays.get(entry);
  if (known?.sent !== requests.length) {
    const inGroup = requests.flatMap(({ envelopes }) =>
      envelopes.filter(({ group }) => nameOfSent(group) === name),
    );
    const sent = new Set(inGroup.map(({ control }) => withoutLeadingZeros(control)));
    const isStray =
      sent.size >= setsCountedIn(entry.text) &&
      entry.content.sets.some(({ control, rejected }) => rejected && !sent.has(withoutLeadingZeros(control)));
    strays.set(entry, (known = { sent: requests.length, isStray }));
  }
  return known.isStray;
}

/** A 997 may list only the sets that it rejects, and a rejected group takes all of its sets with it. */
function verdictOnSet(message: Acknowledgement, control: string, rejectsStray: boolean): Verdict['says'] {
  let rejections = namedSets.get(message);
  if (!rejections) {
    rejections = new Map(message.sets.map((set) => [withoutLeadingZeros(set.control), set.rejected]));
    namedSets.set(message, rejections);
  }
  const isRejected = rejections.get(withoutLeadingZeros(control));
  if (message.rejected || isRejected) return 'rejected';
  return (message.hasUnnamedRejections || rejectsStray) && isRejected === undefined ? 'doubted' : 'accepted';
}

function stampOf(group: Group | null): Instant | null {
  const date = readDate(group?.date ?? '');
  return date && group ? centralInstant(date, readTime(group.time) ?? undefined) : null;
}

/** When each copy of a 997 was sent. The same words may answer two groups that had one number. */
const stampsOf = ({ envelopes }: Entry): Instant[] => envelopes.flatMap(({ group }) => stampOf(group) ?? []);

/** Another system may use a control number again. A week allows for any clock that is wrong. */
function mayBeFor(acknowledgement: AcknowledgementEntry, request: Entry, { group }: Envelope): boolean {
  const { content, envelopes } = acknowledgement;
  const sentOn = readDate(group?.date ?? '');
  if (content.type === 'TA1') {
    const named = readDate(`${sentOn?.slice(0, 2)}${content.sentOn.slice(-6)}`);
    return (
      !!request.meta.dispatch || !sentOn || !named || Math.abs(dayNumber(named) - dayNumber(sentOn)) <= 1
    );
  }
  if (!mayBeSameParty(envelopes[0]?.group?.receiver ?? '', group?.sender ?? '')) return false;
  const stamps = stampsOf(acknowledgement);
  return (
    !!request.meta.dispatch ||
    !sentOn ||
    stamps.length === 0 ||
    Math.max(...stamps) >= startOfDay(addDays(sentOn, -7))
  );
}

/** What one acknowledgement says of each transmission of a request that it may be for. */
export function verdictsOf(
  journal: Journal,
  acknowledgement: AcknowledgementEntry,
  request: Entry,
): Verdict[] {
  const { content } = acknowledgement;
  const name = nameOfAcknowledged(acknowledgement);
  return request.envelopes.flatMap((envelope) => {
    const header = content.type === 'TA1' ? envelope.interchange : envelope.group;
    if (nameOfSent(header) !== name || !mayBeFor(acknowledgement, request, envelope)) return [];
    return [
      {
        acknowledgement,
        envelope,
        says:
          content.type === 'TA1'
            ? 'rejected'
            : verdictOnSet(content, envelope.control, rejectsStraySet(journal, acknowledgement)),
      },
    ];
  });
}

function acknowledgementsAround(journal: Journal, request: Entry): AcknowledgementEntry[] {
  const found: AcknowledgementEntry[] = [];
  for (const envelope of request.envelopes) {
    for (const { acknowledged } of keysOfTransmission(envelope)) {
      for (const entry of journal.under(acknowledged)) {
        if ((is(entry, '997') || is(entry, 'TA1')) && !found.includes(entry)) found.push(entry);
      }
    }
  }
  return found;
}

/** Every verdict that may be on a request. */
export const possibleVerdictsOn = (journal: Journal, request: Entry): Verdict[] =>
  acknowledgementsAround(journal, request).flatMap((one) => verdictsOf(journal, one, request));

const acceptsAll = (entry: AcknowledgementEntry): boolean =>
  entry.content.type === '997' &&
  !entry.content.rejected &&
  !entry.content.hasUnnamedRejections &&
  !namesRejections(entry);

/** Where no 997 is expected and none finds fault, a request stands the same with them as without. */
export const dependsOnVerdicts = (journal: Journal, request: Entry): boolean =>
  journal.rules.expectAcknowledgements || !acknowledgementsAround(journal, request).every(acceptsAll);

/** Two parties' clocks may be in different zones. */
const clockSlack = 6 * hour;

/**
 * Of the 997s for one group number, those that answer this use of it: the first day's from its sending on.
 * With none of those, an earlier one may have a wrong clock, but an old acceptance is not taken on trust.
 */
function forThisUse(verdicts: readonly Verdict[], { group }: Envelope, isOurs: boolean): readonly Verdict[] {
  const sentAt = stampOf(group);
  if (sentAt === null) return verdicts;
  const timeOfAnswer = ({ acknowledgement }: Verdict): Instant =>
    Math.min(...stampsOf(acknowledgement).filter((at) => at >= sentAt));
  const first = Math.min(...verdicts.map(timeOfAnswer));
  return verdicts.filter((verdict) => {
    const stamps = stampsOf(verdict.acknowledgement);
    if (stamps.length === 0) return true;
    if (first < Infinity) return timeOfAnswer(verdict) < midnightAfter(centralDate(first));
    return isOurs || verdict.says !== 'accepted' || Math.max(...stamps) >= sentAt - clockSlack;
  });
}

export function verdictsOn(journal: Journal, request: Entry): Verdict[] {
  const possible = possibleVerdictsOn(journal, request);
  if (possible.length === 0) return possible;
  return request.envelopes.flatMap((envelope) =>
    forThisUse(
      possible.filter((one) => one.envelope === envelope),
      envelope,
      request.meta.dispatch !== undefined,
    ),
  );
}

/** A 997 has no date but its envelope's. */
export const dateOfAcknowledgement = ({ envelopes, content }: AcknowledgementEntry): IsoDate | undefined =>
  content.type === 'TA1'
    ? (readDate(`20${content.sentOn.slice(-6)}`) ?? undefined)
    : envelopes.flatMap(({ group }) => readDate(group?.date ?? '') ?? []).sort()[0];

const verdictWords = {
  accepted: 'Received',
  rejected: 'Rejected as unreadable',
  doubted: 'Perhaps rejected as unreadable',
};

export function describeVerdict(
  { acknowledgement, envelope, says }: Verdict,
  request: { reference: string; date: IsoDate },
  withEdi: boolean,
): HistoryEntry {
  const { type } = acknowledgement.content;
  const where =
    type === 'TA1' ? `interchange ${envelope.interchange?.control}` : `group ${envelope.group?.control}`;
  return {
    date: dateOfAcknowledgement(acknowledgement) ?? request.date,
    at: null,
    type,
    reference: null,
    summary: `${verdictWords[says]} by the TDSP (${request.reference}, ${where})`,
    ...(withEdi && { edi: acknowledgement.text }),
  };
}

export const wasAccepted = (verdicts: readonly Verdict[]): boolean =>
  verdicts.some(({ says }) => says === 'accepted');

/** Whether no copy of a request can have been read. One 997 that accepts a transmission outweighs the rest. */
export function wasNeverRead(request: Entry, verdicts: readonly Verdict[]): boolean {
  const isRejected = (envelope: Envelope): boolean =>
    verdicts.some((one) => one.envelope === envelope && one.says === 'rejected');
  return verdicts.length > 0 && !wasAccepted(verdicts) && request.envelopes.every(isRejected);
}
