import { html } from 'hono/html';
import { formatForPeople } from '../../../market/central-time.js';
import { periodWords } from '../../../rules/deadlines/wording.js';
import type { StoryEvent } from '../../../rules/story/story.js';
import { deadlinesInOrder, standingOfStory } from '../../../rules/story/wording.js';
import { Refusal } from '../../refusal.js';
import { assumedFootnote, deadlineTable } from '../views/deadlines.js';
import { input } from '../views/forms.js';
import { section, type Content } from '../views/html.js';
import { premiseLink } from '../views/links.js';
import { timelineByCustomer } from '../views/story.js';
import { table } from '../views/table.js';
import { bookOf, type Page, type Visit } from '../visit.js';

const when = (at: string | null): Content => at && formatForPeople(Date.parse(at));

/** A premise's whole story on one page, made to be printed. */
export async function storyPage(visit: Visit): Promise<Page> {
  const { param } = visit;
  const [book, esiId] = [await bookOf(visit), param('esiId')];
  const story = await book.story(esiId, { from: param('from') || undefined, to: param('to') || undefined });
  if (!story) {
    throw new Refusal(404, `The book has nothing for ESI ID ${esiId}`, 'Check it, or ingest its files.');
  }
  const [{ events }, deadlines] = [story, deadlinesInOrder(story)];
  const evidence = (event: StoryEvent): Content => event.edi && html`<pre class="edi">${event.edi}</pre>`;
  return {
    title: `Story of ${esiId}`,
    body: html`<h1>Premise ${premiseLink(esiId)} <span class="muted">${periodWords(story)}</span></h1>
      <p>As the book stood at ${when(story.at)}. ${standingOfStory(story)} Times are Central.</p>
      <form class="card">
        ${input('From', 'from', param('from'), { type: 'date' })}
        ${input('To', 'to', param('to'), { type: 'date' })}
        <button>Show</button> <button type="button" class="primary" data-print>Print</button>
        <span class="muted"
          >The EDI names customers. Choose dates that cover only the one who complained.</span
        >
      </form>
      ${deadlines.length > 0 && section('Deadlines', [table(deadlines, deadlineTable), assumedFootnote(deadlines.some(({ assumed }) => assumed))])}
      ${section('What happened', events.length > 0 ? timelineByCustomer(events, events.at(-1)?.customer ?? 1, evidence) : 'The book has nothing between these dates.')}`,
  };
}
