import type { Instant } from '../../market/dates.js';
import type { JournalDraft } from '../journal/journal-draft.js';
import type { Session } from '../session.js';
import { alertsOf, homeOf, recordOfRow } from './records.js';
import { StateBatch } from './state-batch.js';

const pageSize = 500;

/** Puts one page of passed deadlines on the feed. Gives how many entries it added, or null if none was due. */
async function announceDeadlines({ writer, rules }: JournalDraft, now: Instant): Promise<number | null> {
  const due = await writer.statesDue('tickAt', now, pageSize);
  if (due.length === 0) return null;
  await writer.lock(due.map((row) => homeOf(recordOfRow(row))));
  const batch = new StateBatch(writer, { now, isTick: true });
  // Another writer may have changed them before we had the lock.
  for (const row of await writer.statesById(due.map(({ id }) => id))) {
    const record = recordOfRow(row);
    batch.replace(
      record,
      { ...record, alerts: alertsOf(record, rules), deadline: null },
      { type: 'deadline', reference: null },
    );
  }
  return batch.save();
}

export async function tick(session: Session): Promise<number> {
  const now = session.now();
  for (let total = 0; ;) {
    const added = await session.write((journal) => announceDeadlines(journal, now));
    if (added === null) return total;
    total += added;
  }
}
