import { formatForPeople } from '../../market/central-time.js';
import { powerWords } from '../premise/premise.js';
import type { StoryDeadline } from './deadlines.js';
import type { Story, StoryEvent } from './story.js';

export const ownerWords: Record<StoryDeadline['owner'], string> = { retailer: 'Retailer', tdsp: 'TDSP' };

export const deadlineWords: Record<StoryDeadline['outcome'], string> = {
  met: 'Met',
  missed: 'Missed',
  lapsed: 'No longer needed',
  failed: 'Answered in time, but not done',
  open: 'Still running',
  unknown: 'Same day, time not known',
};

export function spanOfStory({ from, to }: Story): string {
  if (from) return to ? `from ${from} to ${to}` : `from ${from} on`;
  return to ? `up to ${to}` : 'from the beginning';
}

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
