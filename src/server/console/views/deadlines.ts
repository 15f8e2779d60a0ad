import { html } from 'hono/html';
import { formatForPeople } from '../../../market/central-time.js';
import type { Outcome } from '../../../rules/deadlines/deadline.js';
import { assumedMark, assumedNote, deadlineWords, ownerWords } from '../../../rules/deadlines/wording.js';
import type { Story } from '../../../rules/story/story.js';
import { guessMark, guessNote } from '../../../rules/story/wording.js';
import { badge, type Content, type Html, type Tone } from './html.js';
import type { Columns } from './table.js';

const tones: Record<Outcome, Tone> = {
  met: 'good',
  missed: 'bad',
  open: 'busy',
  lapsed: 'plain',
  failed: 'warn',
  unknown: 'plain',
};

const when = (at: string | null): Content => at && formatForPeople(Date.parse(at));

export const deadlineTable: Columns<Story['deadlines'][number]> = {
  Duty: (one) => one.duty,
  Of: (one) => (one.owner === 'tdsp' && one.tdspName) || ownerWords[one.owner],
  Order: (one) => html`<span class="id">${one.reference}</span>`,
  From: (one) => [when(one.since), guessMark(one.assumedTimes?.includes('since'))],
  'Due by': (one) => [
    when(one.dueAt),
    assumedMark(one.assumed),
    guessMark(one.assumedTimes?.includes('since')),
  ],
  Ended: (one) => [when(one.endedAt), guessMark(one.assumedTimes?.includes('endedAt'))],
  Outcome: ({ outcome }) => badge(tones[outcome], deadlineWords[outcome]),
};

export const assumedFootnote = (isNeeded: boolean): Html | false =>
  isNeeded && html`<p class="muted footnote">${assumedNote}</p>`;

export const guessFootnote = (story: Story): Content =>
  guessNote(story) && html`<p class="muted footnote">${guessNote(story)}</p>`;
