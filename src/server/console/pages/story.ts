import { html } from 'hono/html';
import { formatForPeople } from '../../../market/central-time.js';
import { isDate } from '../../../market/dates.js';
import { periodWords } from '../../../rules/deadlines/wording.js';
import type { Story, StoryEvent } from '../../../rules/story/story.js';
import { deadlinesInOrder, standingOfStory } from '../../../rules/story/wording.js';
import { assumedFootnote, deadlineTable, guessFootnote } from '../views/deadlines.js';
import { alert, input } from '../views/forms.js';
import { section, select, type Content, type Html } from '../views/html.js';
import { premiseLink } from '../views/links.js';
import { timelineByCustomer } from '../views/story.js';
import { table } from '../views/table.js';
import { bookOf, unknownPremise, type Page, type Visit } from '../visit.js';

const everyone = 'all';

/** The one who lived there on the last day that was asked for. */
function usualCustomer({ events }: Story, to: string): number {
  const arrivals = events.filter(({ type, date }) => type === 'customer' && (to === '' || date <= to));
  return arrivals.at(-1)?.customer ?? events.find(({ customer }) => customer > 0)?.customer ?? 1;
}

function choices({ events, customers }: Story): [string, string][] {
  const numbers = Array.from({ length: customers }, (_, index) => index + 1);
  const spans = numbers.flatMap((number): [string, string][] => {
    const own = events.filter(({ customer }) => customer === number);
    return own[0] ? [[String(number), `Customer ${number}: ${own[0].date} to ${own.at(-1)?.date}`]] : [];
  });
  return spans.length > 1 || events.some(({ customer }) => customer === 0)
    ? [...spans, [everyone, 'Everyone, for your own use']]
    : spans;
}

function telling(story: Story): Html {
  const [{ events, customers, premise }, deadlines] = [story, deadlinesInOrder(story)];
  const evidence = (event: StoryEvent): Content => event.edi && html`<pre class="edi">${event.edi}</pre>`;
  return html`<p>
      ${story.customer !== null && premise.account && `Account ${premise.account}.`} As the book stood at
      ${formatForPeople(Date.parse(story.at))}. ${standingOfStory(story)} Times are Central.
    </p>
    ${deadlines.length > 0 && section('Deadlines', [table(deadlines, deadlineTable), assumedFootnote(deadlines.some(({ assumed }) => assumed))])}
    ${section('What happened', events.length > 0 ? timelineByCustomer(events, customers, evidence) : 'The book has nothing between these dates.')}
    ${guessFootnote(story)}`;
}

/** One customer's story on one page, made to be printed. */
export async function storyPage(visit: Visit): Promise<Page> {
  const [esiId, from, to, asked] = ['esiId', 'from', 'to', 'customer'].map(visit.param) as [
    string,
    string,
    string,
    string,
  ];
  const book = await bookOf(visit);
  const whole = await book.story(esiId);
  if (!whole) throw unknownPremise(visit, esiId);
  const isBackward = isDate(from) && isDate(to) && to < from;
  const customer = asked === everyone ? undefined : asked === '' ? usualCustomer(whole, to) : Number(asked);
  const story = isBackward
    ? null
    : await book.story(esiId, { from: from || undefined, to: to || undefined, customer });
  const former = visit.param('former') && story?.premise.account;
  return {
    title: `Story of ${esiId}`,
    status: story ? undefined : 400,
    body: html`<h1>
        Premise ${premiseLink(esiId)} <span class="muted">${story && periodWords(story)}</span>
      </h1>
      ${former && alert('warn', `Account ${former} has left this premise. This is their own story, and someone else may live there now.`)}
      ${isBackward && alert('bad', 'The last day is before the first. Change either.')}
      ${asked === everyone && alert('warn', 'This names every customer. Choose one before you hand it on.')}
      <form class="card">
        ${select('Customer', 'customer', choices(whole), String(customer ?? everyone))}
        ${input('From', 'from', from, { type: 'date' })} ${input('To', 'to', to, { type: 'date' })}
        <button>Show</button>
        <button class="primary" name="print" value="1" ${story && 'data-print'}>Print</button>
      </form>
      ${story && telling(story)}`,
  };
}
