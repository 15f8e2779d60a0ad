import { placeOf } from '../../edi/x12/open-set.js';
import { startOfDay } from '../../market/central-time.js';
import { newException } from '../exceptions/exception.js';
import { familyOfTypes } from '../family/family.js';
import { ingestIt, unmatchedRecord } from '../family/unmatched.js';
import { isAddressedToTdsp } from './acknowledger.js';
import { nameOfAcknowledged, transmissionKeys } from './keys.js';
import { dateOfAcknowledgement, verdictsOf } from './verdicts.js';

/** The 997s for what a retailer sends. */
export const acknowledgementFamily = familyOfTypes(['997'], {
  recordKinds: [],
  screen(market, { functionalId }, set) {
    if (functionalId !== 'MO' || (set.group && isAddressedToTdsp(market, set.group))) return null;
    if (set.group) return undefined;
    const message =
      'This 997 has no GS, so the partner whose group it acknowledges is unknown. Ingest it with its envelope.';
    return { severity: 'error', code: 'unidentified', message, ...placeOf(set), segment: 1 };
  },
  // A 997 has no reference: only its envelope says whose it is.
  seriesOf: ({ envelopes: [first] }) => `${first?.group?.sender} ${first?.group?.receiver}`,
  keysOf(entry) {
    const { sent, acknowledged } = transmissionKeys(nameOfAcknowledged(entry));
    return { identity: acknowledged, affects: [sent], needs: [sent] };
  },
  derive(journal, entry) {
    const name = nameOfAcknowledged(entry);
    const { sent, acknowledged } = transmissionKeys(name);
    if (journal.under(sent).some((request) => verdictsOf(entry, request).length > 0)) return null;
    const { name: tdsp } = journal.rules.market.tdsp(entry.envelopes[0]?.group?.sender ?? '');
    const exception = newException('unmatched', {
      about: { esiId: null, reference: null },
      cause: name + JSON.stringify(entry.content),
      since: startOfDay(dateOfAcknowledgement(entry) ?? '1970-01-01'),
      message: `A 997 from ${tdsp} acknowledges group ${entry.content.group}, which the book does not have. ${ingestIt}`,
    });
    return unmatchedRecord(acknowledged, exception);
  },
  describe: () => [],
});
