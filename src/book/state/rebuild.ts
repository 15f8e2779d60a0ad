import type { Instant } from '../../market/dates.js';
import { entryOfRow } from '../journal/entry.js';
import { JournalDraft } from '../journal/journal-draft.js';
import { affectsPremise, linksOf } from '../journal/keys.js';
import type { Rules } from '../rules.js';
import type { JournalRow, Link, StoredState, StoreWriter } from '../store.js';
import { inPages, recordOfRow } from './records.js';
import { premiseOf, Settlement } from './settlement.js';
import { TallySheet } from './state-batch.js';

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
export async function rebuild(writer: StoreWriter, rules: Rules, now: Instant): Promise<RebuildReport> {
  const report = { entries: 0, orders: 0, changes: 0 };
  const journalPages = (): AsyncGenerator<JournalRow[]> =>
    inPages((after, limit) => writer.journalPage(after, limit));
  const statePages = (): AsyncGenerator<StoredState[]> =>
    inPages((after, limit) => writer.statePage(after, limit, {}));
  const settlePage = async (
    work: (settlement: Settlement, journal: JournalDraft) => Promise<void>,
  ): Promise<void> => {
    const journal = new JournalDraft(writer, rules);
    const settlement = new Settlement(journal, { now, cause });
    await work(settlement, journal);
    report.changes += await settlement.save();
  };
  const settlePremises = (esiIds: Iterable<string>): Promise<void> =>
    settlePage(async (settlement) => {
      for (const esiId of esiIds) settlement.markPremise(esiId, cause);
      await settlement.derivePremises();
    });

  await writer.clearLinks();
  for await (const rows of journalPages()) {
    report.entries += rows.length;
    await writer.addLinks(
      rows.flatMap((row) => linksOf(entryOfRow(row, rules.market.layout)).map((key): Link => [key, row.id])),
    );
  }

  const noted = new Set<string>();
  for await (const rows of journalPages()) {
    await settlePage(async (settlement, journal) => {
      const entries = rows.map((row) => journal.adopt(row));
      for (const esiId of entries.map(premiseOf)) if (esiId !== null) noted.add(esiId);
      await settlement.deriveEntries(entries);
    });
  }

  const tallies = new TallySheet();
  for await (const rows of statePages()) {
    const esiIds = new Set<string>();
    for (const record of rows.map(recordOfRow)) {
      tallies.add(record, 1);
      if (record.kind === 'order') report.orders++;
      if (record.kind === 'premise' || (record.kind === 'order' && affectsPremise(record.data.purpose))) {
        esiIds.add(record.data.esiId);
        noted.delete(record.data.esiId);
      }
    }
    await settlePremises(esiIds);
  }
  await settlePremises(noted);
  await writer.clearTallies();
  await writer.addToTallies(tallies.take());
  return report;
}
