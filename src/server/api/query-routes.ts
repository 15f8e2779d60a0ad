import * as z from 'zod';
import { argumentSchemas } from '../../book/arguments.js';
import type { Lists } from '../../book/queries/pages.js';
import type { PageOptions } from '../../book/queries/places.js';
import type { ScorecardOptions } from '../../rules/deadlines/scorecard.js';
import { listings } from '../../rules/listings.js';
import type { StoryOptions } from '../../rules/story/story.js';
import { answers, listItems, pageSchema } from './answers.js';
import { route } from './route.js';

const { page, order, premise, story, changes } = argumentSchemas;

/** A change's `cursor` is a number and a page's `next` is text, and either may be given back. */
const cursor = z.union([z.int(), z.string().regex(/^\d+$/, 'must be the cursor of a change')]).nullish();

const filters: Record<keyof Lists, [z.ZodObject, summary: string]> = {
  orders: [listings.orders.filter, 'Service orders, by date'],
  registrations: [listings.registrations.filter, 'Move-ins, switches and move-outs, by date'],
  premises: [argumentSchemas.premises, 'Premises, those that are owed power first'],
  exceptions: [argumentSchemas.exceptions, 'What needs someone to act, most urgent first'],
  deadlines: [argumentSchemas.deadlines, "Your deadlines and the TDSPs', soonest first"],
  invoices: [argumentSchemas.invoices, 'Invoices with their findings, by date'],
  moratoriums: [argumentSchemas.moratoriums, 'Weather moratoriums, by county'],
  outbox: [argumentSchemas.outbox, 'What has yet to leave'],
};

const lists = (Object.keys(filters) as (keyof Lists)[]).map((name) =>
  route<PageOptions>({
    name,
    method: 'get',
    path: `/${name}`,
    role: 'read',
    summary: filters[name][1],
    query: filters[name][0].extend(page.shape),
    answer: pageSchema(listItems[name]),
    run: ({ book, query: { after, limit, ...filter } }) => book.page(name, filter, { after, limit }),
  }),
);

const queries = [
  route<{ retailer?: string; edi?: boolean }>({
    name: 'order',
    method: 'get',
    path: '/orders/:reference',
    role: 'read',
    summary: 'The order with this BGN02 anywhere in its chain',
    query: order.omit({ reference: true }),
    answer: answers.order,
    run: ({ book, params, query }) => book.order(params.reference ?? '', query),
  }),
  route<{ edi?: boolean }>({
    name: 'premise',
    method: 'get',
    path: '/premises/:esiId',
    role: 'read',
    summary: 'One premise, with all that is known of it',
    query: premise.omit({ esiId: true }),
    answer: answers.premise,
    run: ({ book, params, query }) => book.premise(params.esiId ?? '', query),
  }),
  route<StoryOptions>({
    name: 'story',
    method: 'get',
    path: '/premises/:esiId/story',
    role: 'read',
    summary: "A premise's story, or one customer's, between two dates",
    query: story.omit({ esiId: true }),
    answer: answers.story,
    run: ({ book, params, query }) => book.story(params.esiId ?? '', query),
  }),
  route<ScorecardOptions>({
    name: 'scorecard',
    method: 'get',
    path: '/scorecard',
    role: 'read',
    summary: 'How many deadlines of each kind were met and missed at each TDSP',
    query: argumentSchemas.scorecard,
    answer: answers.scorecard,
    run: ({ book, query }) => book.scorecard(query),
  }),
  route({
    name: 'orderCounts',
    method: 'get',
    path: '/order-counts',
    role: 'read',
    summary: 'Orders counted by date and status',
    answer: answers.counts,
    run: ({ book }) => book.orderCounts(),
  }),
  route<{ after?: string; limit?: number }>({
    name: 'changes',
    method: 'get',
    path: '/changes',
    role: 'read',
    summary: 'The change feed. To follow it, give the cursor of the last change as "after".',
    query: changes.extend({ after: cursor, limit: page.shape.limit }),
    answer: pageSchema(answers.change),
    async run({ book, query: { after, limit = 1000 } }) {
      const found = await book.changes({ after: Number(after ?? 0), limit: limit + 1 });
      return {
        items: found.slice(0, limit),
        next: found.length > limit ? String(found[limit - 1]?.cursor) : null,
      };
    },
  }),
  route({
    name: 'status',
    method: 'get',
    path: '/status',
    role: 'read',
    summary: 'Whether the book is being kept up',
    answer: answers.status,
    run: ({ book }) => book.status(),
  }),
];

export const queryRoutes = [...lists, ...queries];
