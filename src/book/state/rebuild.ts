import { linksOf } from '../../rules/families.js';
import { premiseOfKey } from '../../rules/journal/keys.js';
import { orderKind } from '../../rules/orders/order-record.js';
import type { Rules } from '../../rules/settings.js';
import { JournalDraft } from '../journal/journal-draft.js';
import { entryOfRow } from '../journal/rows.js';
import type { JournalRow, Link, StoredState, StoreWriter } from '../store.js';
import { Derivation } from './derivation.js';
import { inPages, lookupOf, recordOfRow } from './records.js';
import { TallySheet, type ChangeContext } from './state-batch.js';

/** What a rebuild did. */
export interface RebuildReport {
  /** Journal entries read. */
  entries: number;
  orders: number;
  /** Differences added to the change feed. */
  changes: number;
}

const cause = { type: 'rebuild', reference: null };

/** Derives everything again from the journal, a page at a time. Orders come before the premises that need them. */
export async function rebuild(
  writer: StoreWriter,
  rules: Rules,
  context: ChangeContext,
): Promise<RebuildReport> {
  const report = { entries: 0, orders: 0, changes: 0 };
  const journalPages = (): AsyncGenerator<JournalRow[]> =>
    inPages((after, limit) => writer.journalPage(after, limit));
  const statePages = (): AsyncGenerator<StoredState[]> =>
    inPages((after, limit) => writer.statePage(after, limit, {}));
  const derivePage = async (
    work: (derivation: Derivation, journal: JournalDraft) => Promise<void>,
  ): Promise<void> => {
    const journal = new JournalDraft(writer, rules);
    const derivation = new Derivation(journal, { ...context, cause });
    await work(derivation, journal);
    report.changes += await derivation.save();
  };
  const derivePremises = (esiIds: Iterable<string>): Promise<void> =>
    derivePage(async (derivation) => {
      for (const esiId of esiIds) derivation.markPremise(esiId, cause);
      await derivation.derivePremises();
    });

  await writer.clearLinks();
  for await (const rows of journalPages()) {
    report.entries += rows.length;
    await writer.addLinks(
      rows.flatMap((row) => linksOf(entryOfRow(row, rules.market.layout)).map((key): Link => [key, row.id])),
    );
  }

  const withEntries = new Set<string>();
  for await (const rows of journalPages()) {
    await derivePage(async (derivation, journal) => {
      const entries = rows.map((row) => journal.adopt(row));
      for (const esiId of entries.flatMap(linksOf).map(premiseOfKey)) {
        if (esiId !== null) withEntries.add(esiId);
      }
      await derivation.deriveEntries(entries);
    });
  }

  const tallies = new TallySheet();
  for await (const rows of statePages()) {
    const esiIds = new Set<string>();
    for (const record of rows.map(recordOfRow)) {
      tallies.add(record, 1);
      if (record.kind === orderKind) report.orders++;
      const esiId = premiseOfKey(lookupOf(record));
      if (esiId === null) continue;
      esiIds.add(esiId);
      withEntries.delete(esiId);
    }
    await derivePremises(esiIds);
  }
  await derivePremises(withEntries);
  await writer.clearTallies();
  await writer.addToTallies(tallies.take());
  return report;
}
