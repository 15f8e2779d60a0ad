import { withoutLeadingZeros } from '../../edi/acknowledgement.js';
import { readDate } from '../../edi/elements.js';
import type { Acknowledgement } from '../../edi/messages.js';
import type { Group } from '../../edi/x12/types.js';
import { addDays, type IsoDate } from '../../market/dates.js';
import { mayBeSameParty } from '../../market/tdsps.js';
import type { HistoryEntry } from '../family/history.js';
import { is, type Entry, type EntryOf } from '../journal/entry.js';
import type { Envelope } from '../journal/envelope.js';
import type { Journal } from '../journal/journal.js';
import { keysOfTransmission, nameOfAcknowledged, transmissionName } from './keys.js';

type AcknowledgementEntry = EntryOf<'997'>;

/** What one 997 says of one transmission of a request. */
export interface Verdict {
  acknowledgement: AcknowledgementEntry;
  envelope: Envelope;
  rejected: boolean;
}

const rejectionsBySet = new WeakMap<Acknowledgement, Map<string, boolean>>();

/** A 997 may list only the sets that it rejects, and a rejected group takes all of its sets with it. */
function rejects(message: Acknowledgement, control: string): boolean {
  let rejections = rejectionsBySet.get(message);
  if (!rejections) {
    rejections = new Map(message.sets.map((set) => [withoutLeadingZeros(set.control), set.rejected]));
    rejectionsBySet.set(message, rejections);
  }
  return message.rejected || (rejections.get(withoutLeadingZeros(control)) ?? false);
}

/** Another system may use a control number again. A week allows for any clock that is wrong. */
function isForEarlierGroup({ envelopes }: AcknowledgementEntry, sent: Group): boolean {
  const date = readDate(sent.date);
  return (
    date !== null && envelopes.every(({ group }) => (readDate(group?.date ?? '') ?? date) < addDays(date, -7))
  );
}

/** What one 997 says of each transmission of a request. */
export function verdictsOf(acknowledgement: AcknowledgementEntry, request: Entry): Verdict[] {
  const name = nameOfAcknowledged(acknowledgement);
  return request.envelopes.flatMap((envelope) => {
    const { group } = envelope;
    if (!group || transmissionName(group.sender, group.receiver, group.control) !== name) return [];
    if (!mayBeSameParty(acknowledgement.envelopes[0]?.group?.receiver ?? '', group.sender)) return [];
    if (!request.meta.dispatch && isForEarlierGroup(acknowledgement, group)) return [];
    return [{ acknowledgement, envelope, rejected: rejects(acknowledgement.content, envelope.control) }];
  });
}

export function verdictsOn(journal: Journal, request: Entry): Verdict[] {
  const acknowledgements = new Set<AcknowledgementEntry>();
  for (const envelope of request.envelopes) {
    for (const { acknowledged } of keysOfTransmission(envelope)) {
      for (const entry of journal.under(acknowledged)) if (is(entry, '997')) acknowledgements.add(entry);
    }
  }
  return [...acknowledgements].flatMap((acknowledgement) => verdictsOf(acknowledgement, request));
}

/** A 997 has no date but its envelope's. */
export const dateOfAcknowledgement = ({ envelopes }: Entry): IsoDate | undefined =>
  envelopes.flatMap(({ group }) => readDate(group?.date ?? '') ?? []).sort()[0];

export function describeVerdict(
  { acknowledgement, envelope, rejected }: Verdict,
  request: { reference: string; date: IsoDate },
  withEdi: boolean,
): HistoryEntry {
  return {
    date: dateOfAcknowledgement(acknowledgement) ?? request.date,
    at: null,
    type: '997',
    reference: null,
    summary: `${rejected ? 'Rejected as unreadable' : 'Received'} by the TDSP (${request.reference}, group ${envelope.group?.control})`,
    ...(withEdi && { edi: acknowledgement.text }),
  };
}

/** Whether no copy of a request can have been read. One 997 that accepts a transmission outweighs the rest. */
export function wasNeverRead(request: Entry, verdicts: readonly Verdict[]): boolean {
  return (
    verdicts.length > 0 &&
    verdicts.every(({ rejected }) => rejected) &&
    request.envelopes.every((envelope) => verdicts.some((verdict) => verdict.envelope === envelope))
  );
}
