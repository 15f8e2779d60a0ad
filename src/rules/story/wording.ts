import { formatForPeople } from '../../market/central-time.js';
import { powerWords } from '../premise/premise.js';
import { nobody } from './owners.js';
import type { Story, StoryEvent } from './story.js';

export const deadlinesInOrder = ({ deadlines }: Story): Story['deadlines'] =>
  deadlines.toSorted((a, b) => Date.parse(a.since) - Date.parse(b.since));

export function standingOfStory({ premise: { power, powerOwed }, customer, customers }: Story): string {
  const now = `${powerWords[power]}${powerOwed ? ', and is owed' : ''}.`;
  return (customer ?? customers) === customers
    ? now
    : `Before the next customer came, ${now.toLowerCase().replaceAll(' is ', ' was ').replace('may be', 'may have been')}`;
}

export const customerWords = (customer: number, customers: number): string =>
  customer === nobody
    ? 'Someone who asked to come, and has not'
    : customers === 1
      ? 'The only customer that the book knows'
      : `Customer ${customer} of ${customers}${customer === customers ? ', the latest' : ''}`;

/** Follows a time of day that is a guess. */
export const guessMark = (isGuess = false): string => (isGuess ? '†' : '');

export const guessNote = ({ events, deadlines }: Pick<Story, 'events' | 'deadlines'>): string | null =>
  events.some(({ assumed }) => assumed) || deadlines.some(({ assumedTimes }) => assumedTimes)
    ? '† The book has only the date. The time of day is assumed, and so is any deadline that counts from it.'
    : null;

/** Such as `650_01 R1`. Empty if the summary says it all. */
export const nameOfEvent = ({ type, reference, edi }: StoryEvent): string =>
  edi ? [type, reference].filter(Boolean).join(' ') : type === 'outbox' ? '' : (reference ?? '');

/** When the book learnt of it, and from whom. Empty if that is not known. */
export function sourceOfEvent({ learntAt, by, file }: StoryEvent): string {
  const parts = [
    learntAt && formatForPeople(Date.parse(learntAt)),
    by && `by ${by}`,
    file && `from ${file}`,
  ].filter(Boolean);
  return parts.length > 0 ? `Entered ${parts.join(' ')}.` : '';
}
