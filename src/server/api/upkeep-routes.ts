import * as z from 'zod';
import { argumentSchemas } from '../../book/arguments.js';
import type { HeartbeatOptions } from '../../book/state/upkeep.js';
import type { Duty } from '../../rules/health/status.js';
import type { Producer } from '../http/streamed.js';
import { answers } from './answers.js';
import { route } from './route.js';

const { rebuild, heartbeat } = argumentSchemas;

/** Ends a `follow` at the first change that its caller has yet to deal with. */
class Undealt extends Error {
  constructor(readonly cursor: number) {
    super('undealt');
  }
}

export const upkeepRoutes = [
  route<{ after?: number; limit?: number }>({
    name: 'follow',
    method: 'post',
    path: '/follow/:name',
    role: 'operate',
    summary:
      'The changes after the cursor that the book keeps under a name. Give the last one that you dealt with as "after", to move it.',
    query: z.strictObject({
      after: z.int('must be the cursor of a change').optional(),
      limit: argumentSchemas.page.shape.limit,
    }),
    answer: z.object({ items: z.array(answers.change) }),
    async run({ book, params, query: { after = 0, limit } }) {
      // A cursor past the end would pass over all that has yet to be read.
      await book.changes({ after, limit: 1 });
      try {
        await book.follow(params.name ?? '', ({ cursor }) => {
          if (cursor > after) throw new Undealt(cursor);
        });
        return { items: [] };
      } catch (error) {
        if (error instanceof Undealt) {
          return { items: await book.changes({ after: error.cursor - 1, limit }) };
        }
        throw error;
      }
    },
  }),
  route({
    name: 'tick',
    method: 'post',
    path: '/tick',
    role: 'operate',
    summary: 'Puts deadlines that have passed on the change feed',
    answer: answers.ticked,
    run: async ({ book }) => ({ changes: await book.tick() }),
  }),
  route<{ duty: Duty } & HeartbeatOptions>({
    name: 'heartbeat',
    method: 'post',
    path: '/heartbeat',
    role: 'send',
    summary: 'Says that a loop of your own has just done one of its duties',
    query: heartbeat,
    answer: answers.nothing,
    run: ({ book, query: { duty, ...how } }) => book.heartbeat(duty, how).then(() => ({})),
  }),
  route<{ resetSettings?: boolean }>({
    name: 'rebuild',
    method: 'post',
    path: '/rebuild',
    role: 'send',
    summary: "Derives everything again, by the server's settings",
    query: rebuild,
    answer: answers.rebuilt,
    run: ({ book, query, by }) => book.rebuild({ ...query, by }),
  }),
  route({
    name: 'export',
    method: 'get',
    path: '/export',
    role: 'send',
    summary: 'Everything permanent, as JSON Lines',
    answer: 'lines',
    run:
      ({ book }): Producer =>
      (write) =>
        book.export(write),
  }),
  route({
    name: 'import',
    method: 'post',
    path: '/import',
    role: 'send',
    summary: 'Puts the export that is the body into an empty book',
    upload: 'application/jsonl',
    answer: answers.transferred,
    run: ({ book, upload, by }) => book.import(upload, { by }),
  }),
  route({
    name: 'recover',
    method: 'post',
    path: '/recover',
    role: 'send',
    summary: 'Makes a restored book safe to run. The body is the EDI since the backup.',
    upload: 'application/edi-x12',
    answer: answers.recovered,
    run: ({ book, upload, by }) => book.recover(upload, { by }),
  }),
];
