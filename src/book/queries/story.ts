import type { Instant } from '../../market/dates.js';
import { ordersInStory, storyOf, type Story } from '../../rules/story/story.js';
import type { JournalView } from '../journal/journal-view.js';
import { loadOrders } from '../journal/related.js';
import { loadPremise } from '../state/premise-loader.js';
import { allRecordsAt } from '../state/records.js';
import { waitForUpgrade } from '../state/standing.js';
import { checkDates } from './conditions.js';
import { isKnownPremise } from './premise.js';

export async function findStory(
  journal: JournalView,
  esiId: string,
  dates: { from?: string; to?: string },
  now: Instant,
): Promise<Story | null> {
  checkDates(dates);
  waitForUpgrade(journal, 'finished');
  if (!(await isKnownPremise(journal, esiId))) return null;
  const records = await allRecordsAt(journal, [esiId]);
  const sources = await loadPremise(journal, esiId, records);
  await loadOrders(journal, ordersInStory(records));
  return storyOf(journal, { sources, records, entries: journal.entries }, dates, now);
}
