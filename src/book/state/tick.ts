import type { Instant } from '../../market/dates.js';
import { allExceptionsOf } from '../../rules/family/record.js';
import type { JournalDraft } from '../journal/journal-draft.js';
import type { Session } from '../session.js';
import { lockedRecords, recordOfRow } from './records.js';
import { saveUpdates } from './state-batch.js';
import { noteTick } from './upkeep.js';

const pageSize = 200;
const cause = { type: 'deadline', reference: null };

/** Puts one page of passed deadlines on the feed. Gives how many entries it added, or null if none was due. */
async function announceDeadlines(journal: JournalDraft, now: Instant): Promise<number | null> {
  const { writer, rules } = journal;
  const due = (await writer.statesDue('tickAt', now, pageSize)).map(recordOfRow);
  if (due.length === 0) return noteTick(writer, now).then(() => null);
  const updates = (await lockedRecords(journal, due)).map((before) => ({
    before,
    after: { ...before, exceptions: allExceptionsOf(before, rules), deadline: null },
    cause,
  }));
  return saveUpdates(writer, updates, { now, deadlines: 'all' });
}

export async function tick(session: Session): Promise<number> {
  await session.finishAbandonedRebuild();
  const now = session.now();
  for (let total = 0; ;) {
    const added = await session.write((journal) => announceDeadlines(journal, now), { isBulk: total > 0 });
    if (added === null) return total;
    total += added;
  }
}
