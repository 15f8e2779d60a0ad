import { html } from 'hono/html';
import { formatForPeople } from '../../../market/central-time.js';
import type { Deadline, Outcome } from '../../../rules/deadlines/deadline.js';
import { assumedMark, assumedNote, deadlineWords, ownerWords } from '../../../rules/deadlines/wording.js';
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

export const deadlineTable: Columns<Deadline> = {
  Duty: (one) => one.duty,
  Of: (one) => (one.owner === 'tdsp' && one.tdspName) || ownerWords[one.owner],
  Order: (one) => html`<span class="id">${one.reference}</span>`,
  From: (one) => when(one.since),
  'Due by': (one) => [when(one.dueAt), assumedMark(one.assumed)],
  Ended: (one) => when(one.endedAt),
  Outcome: ({ outcome }) => badge(tones[outcome], deadlineWords[outcome]),
};

export const assumedFootnote = (isNeeded: boolean): Html | false =>
  isNeeded && html`<p class="muted footnote">${assumedNote}</p>`;
