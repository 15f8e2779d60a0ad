import { createOrderBook } from '../../book/create-order-book.js';
import { formatForPeople, formatInstant } from '../../market/central-time.js';
import { day, type Instant } from '../../market/dates.js';
import { durationWords } from '../../market/durations.js';
import type { Deadline } from '../../rules/deadlines/deadline.js';
import type { Fact } from '../../rules/facts/read-fact.js';
import type { Settings } from '../../rules/settings.js';
import { memoryStore } from '../../stores/memory.js';
import type { TimelineEntry } from './types.js';

/** Longer than any deadline, so that one which nobody ever meets is missed too. */
const longAfter = 90 * day;

/** A TDSP's days for a disconnect come from a guide, and an assumed time from no rule that we have read. */
const isLegal = ({ kind, owner, assumed }: Deadline): boolean =>
  owner === 'retailer' || (kind !== 'workDisconnect' && !assumed);

function entryFor({ duty, owner, tdspName, esiId, since, dueAt, endedAt }: Deadline): TimelineEntry {
  const [who, due] = [owner === 'retailer' ? 'The retailer' : (tdspName ?? 'The TDSP'), Date.parse(dueAt)];
  const ending =
    endedAt === null ? 'It is never done.' : `It is ${durationWords(Date.parse(endedAt) - due)} late.`;
  const summary = `${who} misses a legal deadline at ${esiId}: ${duty.toLowerCase()}, counted from ${formatForPeople(Date.parse(since))}. ${ending}`;
  return { at: formatInstant(due), kind: 'missed', summary, edi: null, fact: null };
}

/**
 * Adds the deadlines that were missed. A book of its own reads the timeline, so that this serves for any system.
 * @param retracted - The fact that each `retracted` entry takes back.
 */
export async function withMissedDeadlines(
  timeline: readonly TimelineEntry[],
  retracted: ReadonlyMap<TimelineEntry, Fact>,
  settings: Settings,
): Promise<TimelineEntry[]> {
  let now: Instant = 0;
  const book = createOrderBook({
    ...settings,
    automatic: undefined,
    production: false,
    store: memoryStore(),
    clock: () => new Date(now),
  });
  for (const entry of timeline) {
    now = Date.parse(entry.at);
    const fact = entry.fact ?? retracted.get(entry);
    if (entry.edi) await book.ingest(entry.edi);
    const id = fact && (await book.record(fact)).id;
    if (id && retracted.has(entry)) await book.retract(id);
  }
  now += longAfter;
  const missed = (await book.deadlines({ outcome: 'missed' })).filter(isLegal).map(entryFor);
  return [...timeline, ...missed].sort((a, b) => Date.parse(a.at) - Date.parse(b.at));
}
