import type { Instant } from '../../market/dates.js';
import { keysOf, linksOf } from '../../rules/families.js';
import { keys, premiseOfKey } from '../../rules/journal/keys.js';
import { rulesFrom, rulesVersion } from '../../rules/settings.js';
import { giveWay } from '../give-way.js';
import { JournalDraft } from '../journal/journal-draft.js';
import { keysForArrivals } from '../journal/related.js';
import { entryOfRow, linksOfRows } from '../journal/rows.js';
import type { JournalRow, StoreDriver, StoreReader, StoreWriter, Tally } from '../store.js';
import { Derivation, rebuildCause } from './derivation.js';
import { inPages, lookupOf, recordOfRow, recordsAt } from './records.js';
import { saveStanding, standingKey, UpgradeFirst, usableStanding, type RebuildProgress } from './standing.js';
import { TallySheet, type ChangeContext } from './state-batch.js';

/** What a rebuild did. */
export interface RebuildReport {
  /** Journal entries read. */
  entries: number;
  orders: number;
  /** Differences added to the change feed. */
  changes: number;
}

const rowsPerStep = 250;

/** What new rules find in old history is no news, so an upgrade puts it on the feed as backfill. */
const contextFor = ({ isUpgrade }: { isUpgrade: boolean }, now: Instant): ChangeContext =>
  isUpgrade
    ? { now, cause: rebuildCause, backfill: true, deadlines: 'new', rewrites: true }
    : { now, cause: rebuildCause };

/** Adopts the settings, and notes that everything must be derived by them. It needs the store to itself. */
export async function beginRebuild(writer: StoreWriter, settings: string, isUpgrade: boolean): Promise<void> {
  const [until = 0] = await writer.reserveIds(1);
  await saveStanding(writer, {
    version: rulesVersion,
    settings,
    rebuild: { stage: 'links', after: 0, until, isUpgrade, movedAt: Date.now(), entries: 0, changes: 0 },
  });
}

/** Deals with one page, and gives its rows. */
type Step = (
  journal: JournalDraft,
  progress: RebuildProgress,
  derivation: Derivation,
) => Promise<{ id: number }[]>;

const oldRows = async ({ writer }: JournalDraft, { after, until }: RebuildProgress): Promise<JournalRow[]> =>
  (await writer.journalPage(after, rowsPerStep)).filter(({ id }) => id < until);

const premisesIn = (lookups: readonly (string | null)[]): Set<string> =>
  new Set(lookups.flatMap((key) => premiseOfKey(key) ?? []));

/** Orders come before the premises that need them. */
const steps: Record<Exclude<RebuildProgress['stage'], 'tallies'>, [Step, next: RebuildProgress['stage']]> = {
  links: [
    // None is removed, since others are reading them. One that no longer holds only costs a row's reading.
    async (journal, progress) => {
      const rows = await oldRows(journal, progress);
      await journal.writer.addLinks(linksOfRows(rows, journal.rules.market.layout));
      progress.entries += rows.length;
      return rows;
    },
    'entries',
  ],
  entries: [
    async (journal, progress, derivation) => {
      const unlocked = (await oldRows(journal, progress)).map((row) =>
        entryOfRow(row, journal.rules.market.layout),
      );
      await journal.load(keysForArrivals(unlocked));
      const entries = unlocked.flatMap((one) =>
        journal.under(keysOf(one).identity).filter(({ id }) => id === one.id),
      );
      await derivation.deriveEntries(entries);
      // The next stage finds premises by their records, so one that has none yet is derived now.
      const named = premisesIn(entries.flatMap(linksOf));
      for (const record of await recordsAt(journal.reader, [...named].map(keys.premise))) {
        named.delete(premiseOfKey(lookupOf(record)) ?? '');
      }
      await derivation.derivePremises(named);
      return unlocked;
    },
    'premises',
  ],
  premises: [
    async ({ writer }, { after }, derivation) => {
      const rows = await writer.statePage(after, 2 * rowsPerStep, {});
      await derivation.derivePremises(premisesIn(rows.map(recordOfRow).map(lookupOf)));
      return rows;
    },
    'tallies',
  ],
};

/** Takes as many steps as one transaction has time for. Null if there is no rebuild to go on with. */
async function advance(writer: StoreWriter, now: Instant): Promise<RebuildProgress | null> {
  await writer.lock([standingKey]);
  const standing = await usableStanding(writer);
  if (!standing?.rebuild) return null;
  const progress = standing.rebuild;
  while (progress.stage !== 'tallies') {
    const [step, next] = steps[progress.stage];
    const journal = new JournalDraft(writer, rulesFrom(standing.settings));
    const derivation = new Derivation(journal, contextFor(progress, now));
    const last = (await step(journal, progress, derivation)).at(-1);
    progress.changes += await derivation.save();
    [progress.stage, progress.after] = last ? [progress.stage, last.id] : [next, 0];
    await giveWay();
    if (!writer.hasTimeLeft()) break;
  }
  progress.movedAt = Date.now();
  await saveStanding(writer, standing);
  return progress;
}

/** By how much the tallies are out. Every writer keeps them in step, so that stays true after this view. */
async function tallyErrors(reader: StoreReader): Promise<Tally[]> {
  const sheet = new TallySheet();
  for await (const rows of inPages((after, limit) => reader.statePage(after, limit, {}))) {
    for (const row of rows) sheet.add(recordOfRow(row), 1);
  }
  for (const tally of await reader.tallies()) sheet.addTally({ ...tally, count: -tally.count });
  return sheet.take();
}

/** False if another rebuild has begun in this one's place. */
async function conclude(driver: StoreDriver, { until }: RebuildProgress): Promise<boolean> {
  const errors = await driver.scan(tallyErrors);
  return driver.write(async (writer) => {
    await writer.lock([standingKey]);
    const standing = await usableStanding(writer);
    if (standing?.rebuild?.until !== until) return !standing?.rebuild;
    await writer.addToTallies(errors);
    await saveStanding(writer, { ...standing, rebuild: undefined });
    return true;
  });
}

/**
 * Derives everything again from the journal, in short transactions. How far it has come is in the store, so any
 * worker can go on with it, and several share the work.
 */
export async function finishRebuild(driver: StoreDriver, now: () => Instant): Promise<RebuildReport> {
  let counts = { entries: 0, changes: 0 };
  for (;;) {
    const progress = await driver.write((writer) => advance(writer, now()), { isBulk: true });
    counts = progress ?? counts;
    if (!progress || (progress.stage === 'tallies' && (await conclude(driver, progress)))) break;
  }
  await driver.settle?.();
  const tallies = await driver.read((reader) => reader.tallies());
  return {
    entries: counts.entries,
    orders: tallies.reduce((sum, { count }) => sum + count, 0),
    changes: counts.changes,
  };
}

/**
 * Derives one premise by the present rules, ahead of an unfinished rebuild.
 * @param isUrgent - Whether the work goes on even in an upgrade, which may not have filed all of the premise's
 * history yet. A payment or a reconnect can, since the rest could not make it harmful. A disconnect waits.
 */
export async function catchUp(
  journal: JournalDraft,
  esiId: string | undefined,
  { now, isUrgent }: { now: Instant; isUrgent: boolean },
): Promise<void> {
  const { unfinished } = journal;
  if (unfinished?.isUpgrade && (!isUrgent || esiId === undefined)) throw new UpgradeFirst('finished');
  if (!unfinished || esiId === undefined || journal.caughtUp.has(esiId)) return;
  journal.caughtUp.add(esiId);
  await journal.load([keys.premise(esiId)]);
  const records = await recordsAt(journal.reader, [keys.premise(esiId)]);
  const owners = [...new Set(records.map(({ kind, data }) => kind.index(data).ownerKey))];
  await journal.load(owners);
  const derivation = new Derivation(journal, contextFor(unfinished, now));
  await derivation.deriveEntries(owners.flatMap((key) => journal.under(key).filter(({ id }) => id > 0)));
  await derivation.derivePremises([esiId]);
  await derivation.save();
}
