import { formatForPeople } from '../../market/central-time.js';
import { powerWords } from '../premise/premise.js';
import type { Story, StoryEvent } from './story.js';

export const deadlinesInOrder = ({ deadlines }: Story): Story['deadlines'] =>
  deadlines.toSorted((a, b) => Date.parse(a.since) - Date.parse(b.since));

export const standingOfStory = ({ premise: { power, powerOwed } }: Story): string =>
  `${powerWords[power]}${powerOwed ? ', and is owed' : ''}.`;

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
