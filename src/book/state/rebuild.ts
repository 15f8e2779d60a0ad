import type { Instant } from '../../market/dates.js';
import { workFor } from '../../rules/acknowledgements/keys.js';
import { keys } from '../../rules/journal/keys.js';
import { ordinaryPremise, premiseKind } from '../../rules/premise/premise-record.js';
import { rulesFrom, rulesVersion } from '../../rules/settings.js';
import { giveWay } from '../give-way.js';
import { inPortions } from '../groups.js';
import { JournalDraft } from '../journal/journal-draft.js';
import { loadRows } from '../journal/related.js';
import { isEntryRow, linksOfEntries, readEntries } from '../journal/rows.js';
import type { RebuildProgress } from '../rebuild-progress.js';
import type { JournalRow, StoreDriver, StoreWriter } from '../store.js';
import { premisesTable, talliesTable } from '../tables.js';
import { countErrors } from './count-errors.js';
import { Derivation, rebuildCause } from './derivation.js';
import { oldQueries, oldRecords } from './old-rows.js';
import { bareRecord, storedOf } from './record-rows.js';
import { lockedRecords, unlisted } from './records.js';
import { writeRecords, type ChangeContext } from './save-records.js';
import { saveStanding, standingKey, usableStanding } from './standing.js';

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
export const contextOfRebuild = ({ isUpgrade }: { isUpgrade: boolean }, now: Instant): ChangeContext =>
  isUpgrade ? { now, cause: rebuildCause, backfill: true, deadlines: 'new' } : { now, cause: rebuildCause };

/** Adopts the settings, and notes that everything must be derived by them. It needs the store to itself. */
export async function beginRebuild(writer: StoreWriter, settings: string, isUpgrade: boolean): Promise<void> {
  const [until = 0] = await writer.reserveIds(1);
  await saveStanding(writer, {
    version: rulesVersion,
    settings,
    rebuild: {
      stage: isUpgrade ? 'move' : 'links',
      after: 0,
      until,
      isUpgrade,
      movedAt: Date.now(),
      entries: 0,
      changes: 0,
    },
  });
}

/** Deals with one page, and gives its rows. */
type Step = (
  journal: JournalDraft,
  progress: RebuildProgress,
  derivation: Derivation,
) => Promise<{ id: number }[]>;

async function oldRows({ writer }: JournalDraft, { after, until }: RebuildProgress): Promise<JournalRow[]> {
  const rows = (await writer.journalPage(after, rowsPerStep))
    .filter(({ id }) => id < until)
    .map((row) => [row]);
  const [portion = []] = inPortions(rows, rowsPerStep, { weightOf: ({ type, text }) => workFor(type, text) });
  return portion;
}

/** Puts some of an older format's records in the tables as they are, the alarms first. */
async function move(journal: JournalDraft): Promise<{ id: number }[]> {
  const [{ writer }, limit] = [journal, 2 * rowsPerStep];
  const alarms = await oldRecords(journal, { ...oldQueries.watched, limit });
  const page = alarms.length > 0 ? alarms : await oldRecords(journal, { orderBy: ['id'], limit });
  const esiIds = page.flatMap(({ kind, data }) => kind.index(data).esiId ?? []);
  await writer.lock([
    ...page.map(({ kind, data }) => kind.index(data).ownerKey),
    ...esiIds.map(keys.premise),
  ]);
  const records = (await lockedRecords(journal, page)).filter((record) => storedOf(record) === 'inOldTable');
  // Those formats kept no record of a premise that nothing had happened to.
  const ordinary = await unlisted(journal, esiIds);
  const ids = await writer.reserveIds(ordinary.length);
  await writeRecords(writer, [
    ...records.map((record) => ({ before: record, after: record })),
    ...ordinary.map((esiId, at) => ({
      before: undefined,
      after: bareRecord(ids[at] ?? 0, premiseKind, ordinaryPremise(esiId)),
    })),
  ]);
  return page;
}

/** Orders come before the premises that need them. */
const steps: Record<Exclude<RebuildProgress['stage'], 'tallies'>, [Step, next: RebuildProgress['stage']]> = {
  move: [move, 'links'],
  links: [
    // None is removed, since others are reading them. One that no longer holds only costs a row's reading.
    async (journal, progress) => {
      const { writer, rules } = journal;
      const rows = await oldRows(journal, progress);
      const entries = await readEntries(writer, rows.filter(isEntryRow), rules.market.layout);
      await writer.addLinks(linksOfEntries(entries));
      progress.entries += entries.length;
      return rows;
    },
    'entries',
  ],
  entries: [
    async (journal, progress, derivation) => {
      const rows = await oldRows(journal, progress);
      await derivation.deriveEntries(await loadRows(journal, rows.filter(isEntryRow)));
      await derivation.deriveUnlistedPremises();
      return rows;
    },
    'premises',
  ],
  premises: [
    async ({ writer }, { after }, derivation) => {
      const rows = await writer.select(premisesTable, {
        orderBy: ['id'],
        after: [after],
        limit: rowsPerStep,
      });
      await derivation.deriveOnly(rows.map(({ esiId }) => esiId));
      return rows;
    },
    'tallies',
  ],
};

/** Takes as many steps as one transaction has time for. Null if there is no rebuild to go on with. */
async function advance(
  writer: StoreWriter,
  now: Instant,
): Promise<[RebuildProgress | null, hasMoved: boolean]> {
  await writer.lock([standingKey]);
  const standing = await usableStanding(writer);
  if (!standing?.rebuild) return [null, false];
  const progress = standing.rebuild;
  const wasMoving = progress.stage === 'move';
  while (progress.stage !== 'tallies') {
    const [step, next] = steps[progress.stage];
    const journal = new JournalDraft({ writer, rules: rulesFrom(standing.settings), unfinished: progress });
    const derivation = new Derivation(journal, contextOfRebuild(progress, now));
    const last = (await step(journal, progress, derivation)).at(-1);
    progress.changes += await derivation.save();
    [progress.stage, progress.after] = last ? [progress.stage, last.id] : [next, 0];
    await giveWay();
    if (!writer.hasTimeLeft()) break;
  }
  progress.movedAt = Date.now();
  await saveStanding(writer, standing);
  return [progress, wasMoving && progress.stage !== 'move'];
}

/** False if another rebuild has begun in this one's place. */
async function conclude(driver: StoreDriver, { until }: RebuildProgress): Promise<boolean> {
  const errors = await driver.scan(countErrors);
  return driver.write(async (writer) => {
    await writer.lock([standingKey]);
    const standing = await usableStanding(writer);
    if (standing?.rebuild?.until !== until) return !standing?.rebuild;
    await errors.save(writer);
    await saveStanding(writer, { ...standing, rebuild: undefined });
    return true;
  });
}

/**
 * Goes on with a rebuild for one short transaction. How far it has come is in the store, so any worker can go on
 * with it, and several share the work.
 */
export async function stepRebuild(
  driver: StoreDriver,
  now: Instant,
): Promise<{ progress: RebuildProgress | null; isOver: boolean }> {
  const [progress, hasMoved] = await driver.write((writer) => advance(writer, now), { isBulk: true });
  if (hasMoved) await driver.analyse?.();
  const isOver = !progress || (progress.stage === 'tallies' && (await conclude(driver, progress)));
  if (isOver) await driver.settle?.();
  return { progress, isOver };
}

/** Derives everything again from the journal. */
export async function finishRebuild(driver: StoreDriver, now: () => Instant): Promise<RebuildReport> {
  let counts = { entries: 0, changes: 0 };
  for (let isOver = false; !isOver;) {
    const step = await stepRebuild(driver, now());
    [counts, isOver] = [step.progress ?? counts, step.isOver];
  }
  const tallies = await driver.read((reader) => reader.select(talliesTable));
  return {
    entries: counts.entries,
    orders: tallies.reduce((sum, { count }) => sum + count, 0),
    changes: counts.changes,
  };
}
