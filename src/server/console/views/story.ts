import { html } from 'hono/html';
import { kindOfId } from '../../../rules/exceptions/exception.js';
import type { StoryEvent } from '../../../rules/story/story.js';
import { sourceOfEvent } from '../../../rules/story/wording.js';
import type { Content } from './html.js';
import { timeline, type TimelineRow } from './timeline.js';

/** The facts and resolutions that still stand. A moratorium is a whole county's, so it is not retracted from here. */
export function retractable(events: readonly StoryEvent[]): StoryEvent[] {
  const retracted = new Map(
    events.flatMap(({ type, reference }, index) =>
      type === 'retraction' ? [[reference, index] as const] : [],
    ),
  );
  return events.filter(({ type, reference }, index) =>
    type === 'resolution'
      ? index > (retracted.get(reference) ?? -1)
      : type === 'fact' && !retracted.has(reference) && kindOfId(reference ?? '') !== 'moratorium',
  );
}

/** A timeline with a heading for each customer. `more` gives what goes under an event. */
export function timelineByCustomer(
  events: readonly StoryEvent[],
  customers: number,
  more: (event: StoryEvent) => Content,
): Content {
  const row = (event: StoryEvent): TimelineRow => {
    const { type, summary } = event;
    const source = sourceOfEvent(event);
    const words = type === 'power' || type === 'customer' ? html`<strong>${summary}</strong>` : summary;
    return {
      ...event,
      content: [words, source && html` <small class="muted">${source}</small>`, more(event)],
    };
  };
  return [...new Set(events.map(({ customer }) => customer))].map(
    (number) =>
      html`<h3 class="customer">
          ${customers === 1 ? 'The only customer that the book knows' : `Customer ${number} of ${customers}${number === customers ? ', the latest' : ''}`}
        </h3>
        ${timeline(events.filter(({ customer }) => customer === number).map(row))}`,
  );
}
