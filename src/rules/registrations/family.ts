import { registrationTypes } from '../../edi/registration.js';
import { familyOfTypes, type Derived } from '../family/family.js';
import { historyOfMessage } from '../family/history.js';
import { parkedException, unmatchedRecord } from '../family/unmatched.js';
import type { Journal } from '../journal/journal.js';
import { keys, type EntryKeys } from '../journal/keys.js';
import {
  isOfRegistration,
  opensOrder,
  orderOf,
  registrationKeys,
  type RegistrationEntry,
} from './entries.js';
import { exceptionsOfRegistrations } from './exceptions.js';
import { happeningsOfRegistrations } from './happenings.js';
import { registrationsIn } from './registration-run.js';
import { registrationKind, registrationOf } from './registration.js';
import { describeRegistrationEntry } from './wording.js';

function tiesOf(entry: RegistrationEntry): Omit<EntryKeys, 'identity'> {
  const [esiId, order] = [entry.content.esiId ?? '', registrationKeys.order(entry)];
  const named = opensOrder(entry) ? [registrationKeys.named(orderOf(entry) ?? '')] : [];
  return { filedUnder: [order, keys.premise(esiId), ...named], chain: [order], premise: esiId };
}

function derive(journal: Journal, entry: RegistrationEntry): Derived | null {
  const order = registrationKeys.order(entry);
  const { runs, unmatched } = registrationsIn(journal.under(order));
  const run = runs.find(({ opening }) => opening === entry);
  if (run) {
    const movedBy = run.steps.filter(({ moved }) => moved).map((step) => step.entry);
    return { kind: registrationKind, data: registrationOf(run), exceptions: [], movedBy };
  }
  const { content } = entry;
  if (!unmatched.includes(entry) || content.cites === null) return null;
  const cause = `${content.type} ${content.reference} is for registration ${content.cites}, whose first 814 the book does not have`;
  return unmatchedRecord(order, parkedException(content, cause));
}

/** Move-ins, switches and move-outs, and the meter reads that complete them. A final 867_03 is usage as well. */
export const registrationFamily = familyOfTypes([...registrationTypes, '867_04'], {
  recordKinds: [registrationKind],
  // ERCOT passes on others' references, so only our own first requests share a series.
  seriesOf({ content }) {
    const { type, retailer } = content;
    const isFirstRequest = type === '814_01' || type === '814_16';
    return `${retailer?.duns} ${isFirstRequest ? 'gain' : type} ${'sender' in content ? content.sender : ''}`;
  },
  keysOf: (entry) => ({ identity: registrationKeys.message(entry.content), ...tiesOf(entry) }),
  shares: (entry) => (isOfRegistration(entry) ? tiesOf(entry) : undefined),
  derive,
  happenings: happeningsOfRegistrations,
  exceptionsAtPremise: exceptionsOfRegistrations,
  describe: (market, entry, withEdi) => [
    historyOfMessage(entry, describeRegistrationEntry(market, entry), withEdi),
  ],
});
