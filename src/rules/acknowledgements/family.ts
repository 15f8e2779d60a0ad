import { placeOf } from '../../edi/x12/open-set.js';
import { startOfDay } from '../../market/central-time.js';
import type { Market } from '../../market/market.js';
import { contentForId, newException } from '../exceptions/exception.js';
import { familyOfTypes } from '../family/family.js';
import { ingestIt, unmatchedRecord } from '../family/unmatched.js';
import { isFromRetailer } from './acknowledger.js';
import { nameOfAcknowledged, namesRejections, transmissionKeys, type AcknowledgementEntry } from './keys.js';
import { dependsOnVerdicts, dateOfAcknowledgement, verdictsOf } from './verdicts.js';

function describeAcknowledged(
  { content, envelopes: [envelope] }: AcknowledgementEntry,
  market: Market,
): string {
  const { name } = market.tdsp((envelope?.group ?? envelope?.interchange)?.sender ?? '');
  return content.type === 'TA1'
    ? `A TA1 from ${name} rejects interchange ${content.control}`
    : `A 997 from ${name} acknowledges group ${content.group}`;
}

/** The 997s and TA1s for what a retailer sends. */
export const acknowledgementFamily = familyOfTypes(['997', 'TA1'], {
  recordKinds: [],
  screen(market, message, set) {
    const header = message.type === 'TA1' ? set.interchange : set.group;
    if (
      (message.type === '997' && message.functionalId !== 'MO') ||
      (header && isFromRetailer(market, header))
    ) {
      return null;
    }
    if (header) return undefined;
    const cause = `This ${message.type} has no ${message.type === 'TA1' ? 'ISA' : 'GS'}, so the partner whose group it acknowledges is unknown.`;
    return {
      severity: 'error',
      code: 'unidentified',
      message: `${cause} Ingest it with its envelope.`,
      ...placeOf(set),
      segment: 1,
    };
  },
  // It has no reference: only its envelope says whose it is.
  seriesOf: ({ envelopes: [first] }) => `${first?.group?.sender} ${first?.group?.receiver}`,
  keysOf(entry) {
    const { sent, acknowledged } = transmissionKeys(nameOfAcknowledged(entry));
    return {
      identity: acknowledged,
      reaches: [sent],
      needs: [sent],
      isReadWith: namesRejections(entry) ? sent : undefined,
    };
  },
  leavesAlone: (journal, _, request) => !dependsOnVerdicts(journal, request),
  derive(journal, entry) {
    const name = nameOfAcknowledged(entry);
    const { sent, acknowledged } = transmissionKeys(name);
    if (journal.under(sent).some((request) => verdictsOf(journal, entry, request).length > 0)) return null;
    const exception = newException('unmatched', {
      about: { esiId: null, reference: null },
      cause: name + contentForId(entry.content),
      since: startOfDay(dateOfAcknowledgement(entry) ?? '1970-01-01'),
      message: `${describeAcknowledged(entry, journal.rules.market)}, which the book does not have. ${ingestIt}`,
    });
    return unmatchedRecord(acknowledged, exception);
  },
  describe: () => [],
});
