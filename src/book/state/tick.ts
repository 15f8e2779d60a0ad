import type { Instant } from '../../market/dates.js';
import { spelledOut } from '../../rules/family/record.js';
import type { JournalDraft } from '../journal/journal-draft.js';
import type { Session } from '../session.js';
import type { StoreReader } from '../store.js';
import { exceptionsTable, ordersTable, standInColumns } from '../tables.js';
import { lockedRecords, recordsById } from './records.js';
import { saveUpdates } from './save-records.js';
import { noteTick } from './upkeep.js';

const limit = 200;
const cause = { type: 'deadline', reference: null };

/** The ids of the first records that time alone has given something for the feed, the earliest first. */
async function firstDue(reader: StoreReader, now: Instant): Promise<number[]> {
  const rows = await reader.select(exceptionsTable, {
    where: { tickAt: { atMost: now } },
    orderBy: ['tickAt'],
    limit,
  });
  const due = rows.map(({ recordId, tickAt }) => ({ id: recordId, at: tickAt ?? 0 }));
  for (const { dueAt } of Object.values(standInColumns)) {
    const orders = await reader.select(ordersTable, {
      where: { [dueAt]: { atMost: now } },
      orderBy: [dueAt],
      limit,
    });
    for (const order of orders) due.push({ id: order.id, at: order[dueAt] ?? 0 });
  }
  return [...new Set(due.sort((a, b) => a.at - b.at || a.id - b.id).map(({ id }) => id))].slice(0, limit);
}

/** Puts one page of passed deadlines on the feed. Gives how many entries it added, or null if none was due. */
async function announceDeadlines(journal: JournalDraft, now: Instant): Promise<number | null> {
  const { writer, rules } = journal;
  const ids = await firstDue(writer, now);
  if (ids.length === 0) return noteTick(writer, now).then(() => null);
  const updates = (await lockedRecords(journal, await recordsById(journal, ids)))
    .sort((a, b) => ids.indexOf(a.id) - ids.indexOf(b.id))
    .map((before) => ({ before, after: spelledOut(before, rules), cause }));
  return saveUpdates(writer, updates, { now, deadlines: 'all' });
}

export async function tick(session: Session): Promise<number> {
  await session.finishAbandonedWork();
  const now = session.now();
  for (let total = 0; ;) {
    const added = await session.write((journal) => announceDeadlines(journal, now), { isBulk: total > 0 });
    if (added === null) return total;
    total += added;
  }
}
