import { minute } from '../../market/dates.js';
import { durationWords } from '../../market/durations.js';
import type { Outcome, StoryDeadline } from './deadline.js';

export const ownerWords: Record<StoryDeadline['owner'], string> = { retailer: 'Retailer', tdsp: 'TDSP' };

export const deadlineWords: Record<Outcome, string> = {
  met: 'Met',
  missed: 'Missed',
  lapsed: 'No longer needed',
  failed: 'Answered in time, but not done',
  open: 'Still running',
  unknown: 'Same day, time not known',
};

/** Follows a figure that rests on a time which we could not confirm. */
export const assumedMark = (isAssumed: boolean): string => (isAssumed ? '*' : '');

export const assumedNote =
  '* rests on a time that we could not confirm, such as one from a tariff. The manual lists these assumptions.';

export const minuteWords = (minutes: number | null): string | null =>
  minutes === null ? null : durationWords(Math.round(minutes) * minute);

export function periodWords({ from, to }: { from?: string | null; to?: string | null }): string {
  if (from) return to ? `from ${from} to ${to}` : `from ${from} on`;
  return to ? `up to ${to}` : 'from the beginning';
}
