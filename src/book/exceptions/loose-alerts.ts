import { is, only, type Entry } from '../journal/entry.js';
import type { JournalView } from '../journal/journal-view.js';
import { keys, nameOfAcknowledgedGroup } from '../journal/keys.js';
import { originalOf, requestAnsweredBy } from '../state/chain.js';
import { describeViolations } from '../state/run-order.js';
import { verdictsOn } from '../state/transmissions.js';
import { alert, type Alert } from './alert.js';

const ingestIt = 'Ingest the file that has it, and this will apply by itself.';

function unmatched(entry: Entry, esiId: string | null, reference: string | null, cause: string): Alert {
  return alert('unmatched', {
    about: { esiId, reference },
    cause: JSON.stringify(entry.content),
    message: `${cause}. ${ingestIt}`,
  });
}

/** The exception for an entry that belongs to no order: it is parked, reuses a reference, or cites nothing. */
export function looseAlert(journal: JournalView, entry: Entry): Alert | null {
  const { content } = entry;
  if (entry.meta.refused === 'conflict' && content && 'reference' in content) {
    const message = `A second ${content.type} reuses reference ${content.reference} for other content. The first stands and the second is refused. If it is real, have it sent again under a new reference.`;
    return alert('conflict', { about: content, cause: JSON.stringify(content), message });
  }
  if (is(entry, '650_01')) {
    const { action, reference, cites, esiId, retailer } = entry.content;
    const original = originalOf(journal, entry);
    if (original === 'missing') {
      return unmatched(
        entry,
        esiId,
        cites,
        `The ${action} ${reference} cites ${cites}, whose order the book does not have`,
      );
    }
    if (original !== 'none') return null;
    const message = describeViolations(entry, [
      ...entry.violations,
      'It leads to no original, so it has no effect.',
    ]);
    return alert('ruleViolation', { about: entry.content, cause: retailer.duns, message });
  }
  if (is(entry, '650_02')) {
    const { reference, cites, esiId } = entry.content;
    const request = requestAnsweredBy(journal, entry);
    if (request && originalOf(journal, request) !== 'missing') return null;
    return unmatched(
      entry,
      esiId,
      cites,
      `Response ${reference} answers ${cites}, whose order the book does not have`,
    );
  }
  if (is(entry, '997')) {
    const requests = journal.under(keys.sent(nameOfAcknowledgedGroup(entry)));
    if (
      requests.some((request) =>
        verdictsOn(journal, request).some(({ acknowledgement }) => acknowledgement === entry),
      )
    ) {
      return null;
    }
    const name = nameOfAcknowledgedGroup(entry);
    const { name: tdsp } = journal.rules.market.tdsp(entry.envelopes[0]?.group?.sender ?? '');
    const message = `A 997 from ${tdsp} acknowledges group ${entry.content.group}, which the book does not have. ${ingestIt}`;
    return alert('unmatched', {
      about: { esiId: null, reference: null },
      cause: name + JSON.stringify(content),
      message,
    });
  }
  if ((is(entry, '810_02') || is(entry, '867_03')) && entry.content.action === 'cancel') {
    const { type, reference, cites, esiId, tdsp } = entry.content;
    const isCited = ({ content: other }: typeof entry): boolean =>
      other.reference === cites && other.action !== 'cancel' && other.tdsp.duns === tdsp.duns;
    if (
      only(journal.under(keys.document(type, cites ?? '')), type).some((other) =>
        isCited(other as typeof entry),
      )
    ) {
      return null;
    }
    return unmatched(
      entry,
      esiId,
      cites,
      `${type} ${reference} cancels ${cites}, which the book does not have`,
    );
  }
  return null;
}
