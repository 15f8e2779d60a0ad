import type { Instant } from '../../market/dates.js';
import { ordersInStory, storyOf, type Story, type StoryOptions } from '../../rules/story/story.js';
import { TxsetError } from '../errors.js';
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
  options: StoryOptions,
  now: Instant,
): Promise<Story | null> {
  checkDates(options);
  waitForUpgrade(journal, 'finished');
  if (!(await isKnownPremise(journal, esiId))) return null;
  const records = await allRecordsAt(journal, [esiId]);
  const sources = await loadPremise(journal, esiId, records);
  await loadOrders(journal, ordersInStory(records));
  const story = storyOf(journal, { sources, records, entries: journal.entries }, options, now);
  if ((story.customer ?? 1) <= story.customers) return story;
  throw new TxsetError(
    'invalidArgument',
    `customer: the book knows of ${story.customers} at ${esiId}. Give a number up to that.`,
  );
}
