import { html } from 'hono/html';
import { kindOfId } from '../../../rules/exceptions/exception.js';
import type { StoryEvent } from '../../../rules/story/story.js';
import { customerWords, sourceOfEvent } from '../../../rules/story/wording.js';
import type { Content } from './html.js';
import { timeline, type TimelineRow } from './timeline.js';

/** The facts and resolutions that still stand. A moratorium is a whole county's, so it is retracted under Weather. */
export function retractable(events: readonly StoryEvent[]): StoryEvent[] {
  const isTakenBack = ({ type, reference, serial }: StoryEvent, index: number): boolean =>
    events.some(
      (one, at) =>
        one.type === 'retraction' &&
        one.reference === reference &&
        (type === 'fact' || (one.serial === undefined ? at > index : one.serial === serial)),
    );
  return events.filter(
    (event, index) =>
      ['fact', 'resolution'].includes(event.type) &&
      kindOfId(event.reference ?? '') !== 'moratorium' &&
      !isTakenBack(event, index),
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
  return [...new Set(events.map(({ customer }) => customer))]
    .sort((a, b) => (a || Infinity) - (b || Infinity))
    .map(
      (number) =>
        html`<h3 class="customer">${customerWords(number, customers)}</h3>
          ${timeline(events.filter(({ customer }) => customer === number).map(row))}`,
    );
}
