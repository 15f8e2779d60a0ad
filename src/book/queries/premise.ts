import type { Instant } from '../../market/dates.js';
import { dataOfKind } from '../../rules/family/record.js';
import { invoiceKeys } from '../../rules/invoices/family.js';
import { keys } from '../../rules/journal/keys.js';
import {
  ordinaryPremise,
  owedMark,
  premiseKind,
  type PremiseData,
} from '../../rules/premise/premise-record.js';
import { powers } from '../../rules/premise/premise-run.js';
import {
  inUrgencyOrder,
  summaryOf,
  type Premise,
  type PremiseFilter,
  type PremiseSummary,
} from '../../rules/premise/premise.js';
import { checkChoice } from '../arguments.js';
import type { JournalView } from '../journal/journal-view.js';
import { allRecordsAt, inPages, loadPremise, recordOfRow } from '../state/records.js';

export async function isKnownPremise(journal: JournalView, esiId: string): Promise<boolean> {
  return (
    (await journal.read(keys.premise(esiId))).length > 0 ||
    (await allRecordsAt(journal.reader, esiId)).length > 0 ||
    (await journal.read(invoiceKeys.billing(esiId))).length > 0
  );
}

export async function premiseOf(
  journal: JournalView,
  esiId: string,
  now: Instant,
  withEdi: boolean,
): Promise<Premise | null> {
  const records = await allRecordsAt(journal.reader, esiId);
  if (records.length === 0 && !(await isKnownPremise(journal, esiId))) return null;
  return (await loadPremise(journal, esiId, records)).describe(records, now, withEdi);
}

export async function listPremises(
  { reader }: JournalView,
  { power, powerOwed }: PremiseFilter,
): Promise<PremiseSummary[]> {
  checkChoice('state of power', power, powers);
  // An ordinary premise has no record of its own, and is found by its orders.
  const wantsOrdinary = (power ?? 'on') === 'on' && !powerOwed;
  const filter = wantsOrdinary
    ? {}
    : { kind: premiseKind.name, status: power, purpose: powerOwed ? owedMark : undefined };
  const premises = new Map<string, PremiseData>();
  for await (const rows of inPages((after, limit) => reader.statePage(after, limit, filter))) {
    const records = rows.map(recordOfRow);
    for (const { kind, data } of records) {
      const { esiId } = kind.index(data);
      if (esiId !== undefined && !premises.has(esiId)) premises.set(esiId, ordinaryPremise(esiId));
    }
    for (const premise of dataOfKind(records, premiseKind)) premises.set(premise.esiId, premise);
  }
  return [...premises.values()]
    .sort(inUrgencyOrder)
    .map(summaryOf)
    .filter((one) => one.power === (power ?? one.power) && one.powerOwed === (powerOwed ?? one.powerOwed));
}
