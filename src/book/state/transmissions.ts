import { withoutLeadingZeros } from '../../edi/acknowledgement.js';
import { readDate } from '../../edi/elements.js';
import type { Acknowledgement } from '../../edi/messages.js';
import type { Group } from '../../edi/x12/types.js';
import { addDays } from '../../market/dates.js';
import { mayBeSameParty } from '../../market/tdsps.js';
import { only, type Entry, type EntryOf } from '../journal/entry.js';
import type { Envelope } from '../journal/envelope.js';
import type { JournalView } from '../journal/journal-view.js';
import { keysOfSentGroup } from '../journal/keys.js';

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

export function verdictsOn(journal: JournalView, request: Entry): Verdict[] {
  const verdicts: Verdict[] = [];
  for (const envelope of request.envelopes) {
    const { group } = envelope;
    if (!group) continue;
    for (const acknowledgement of only(journal.under(keysOfSentGroup(group).acknowledged), '997')) {
      if (!mayBeSameParty(acknowledgement.envelopes[0]?.group?.receiver ?? '', group.sender)) continue;
      if (!request.meta.dispatch && isForEarlierGroup(acknowledgement, group)) continue;
      verdicts.push({
        acknowledgement,
        envelope,
        rejected: rejects(acknowledgement.content, envelope.control),
      });
    }
  }
  return verdicts;
}

/** Whether no copy of a request can have been read. One 997 that accepts a transmission outweighs the rest. */
export function wasNeverRead(request: Entry, verdicts: readonly Verdict[]): boolean {
  return (
    verdicts.length > 0 &&
    verdicts.every(({ rejected }) => rejected) &&
    request.envelopes.every((envelope) => verdicts.some((verdict) => verdict.envelope === envelope))
  );
}
