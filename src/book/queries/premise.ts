import type { Instant } from '../../market/dates.js';
import { invoiceKeys } from '../../rules/invoices/family.js';
import { keys } from '../../rules/journal/keys.js';
import type { Premise } from '../../rules/premise/premise.js';
import type { JournalView } from '../journal/journal-view.js';
import { loadPremise } from '../state/premise-loader.js';
import { allRecordsAt } from '../state/records.js';

export async function isKnownPremise(journal: JournalView, esiId: string): Promise<boolean> {
  return (
    (await journal.read(keys.premise(esiId))).length > 0 ||
    (await allRecordsAt(journal, [esiId])).length > 0 ||
    (await journal.read(invoiceKeys.billing(esiId))).length > 0
  );
}

export async function premiseOf(
  journal: JournalView,
  esiId: string,
  now: Instant,
  withEdi: boolean,
): Promise<Premise | null> {
  const records = await allRecordsAt(journal, [esiId]);
  if (records.length === 0 && !(await isKnownPremise(journal, esiId))) return null;
  return (await loadPremise(journal, esiId, records)).describe(records, now, withEdi);
}

/** The ESI IDs at which an account has ever been named. */
export async function premisesOfAccount(journal: JournalView, account: string): Promise<string[]> {
  const entries = await journal.read(keys.account(account));
  return [
    ...new Set(
      entries.flatMap(({ content }) => (content && 'esiId' in content ? (content.esiId ?? []) : [])),
    ),
  ];
}
