import { buffer } from 'node:stream/consumers';
import * as z from 'zod';
import { argumentSchemas } from '../../book/arguments.js';
import type { IngestOptions } from '../../book/ingest/types.js';
import type { ClaimOptions } from '../../book/outbox/types.js';
import type { ResolveAllOptions, ResolveFilter } from '../../book/resolve.js';
import { decodeText } from '../../edi/x12/byte-decoder.js';
import { isReconnect } from '../../market/purposes.js';
import { factSchemas, type Fact } from '../../rules/facts/read-fact.js';
import type { ResolutionOutcome } from '../../rules/journal/stored-facts.js';
import { requestSchema } from '../../rules/requests/request-fields.js';
import type {
  HoldRemoval,
  ReconnectDetails,
  ServiceRequest,
  SubmitOptions,
  WorkRequest,
} from '../../rules/requests/types.js';
import { mostWeatherCharacters } from '../../rules/weather/weather.js';
import { checkRole } from '../access/tokens.js';
import { Refusal } from '../refusal.js';
import { answers } from './answers.js';
import { keyed, withKey } from './idempotency.js';
import { queryRoutes } from './query-routes.js';
import { keyReused, notEdi, notWeather, refusalsOfOne } from './refused-answers.js';
import { limits, route, type Call, type Route } from './route.js';
import { upkeepRoutes } from './upkeep-routes.js';

const { ingest, requests, resolve, resolveAll, resolveFilter, claim } = argumentSchemas;

const listOf = (item: z.ZodType): z.ZodType =>
  z.array(item, 'must be a list').max(limits.items, `may have at most ${limits.items} items`);
const anObject = z.looseObject({}, 'must be an object');
const note = z.string('must say what was done');
const dryRun = requests.pick({ dryRun: true });

const news = [
  route<IngestOptions>({
    name: 'ingest',
    method: 'post',
    path: '/edi',
    role: 'operate',
    summary: 'Ingests the EDI file that is the body',
    query: ingest.omit({ onProgress: true }),
    upload: 'application/edi-x12',
    answer: answers.ingested,
    refusals: [notEdi],
    run: ({ book, upload, query, by }) => book.ingest(upload, { ...query, by }),
  }),
  route<object, Fact[]>({
    name: 'recordAll',
    method: 'post',
    path: '/facts',
    role: 'operate',
    summary: 'Records facts, such as payments. A refusal of one stops no other.',
    body: listOf(z.union(factSchemas)),
    envelope: listOf(z.unknown()),
    answer: z.array(answers.noted),
    run: ({ book, body, by }) => book.recordAll(body, { by }),
  }),
  route<SubmitOptions>({
    name: 'recordWeather',
    method: 'post',
    path: '/weather',
    role: 'operate',
    summary:
      "Records the moratoriums in the weather service's alerts, or in a TDSP's notice, which is the body",
    query: dryRun,
    upload: 'text/plain',
    uploadBytes: mostWeatherCharacters,
    answer: answers.weather,
    refusals: [notWeather],
    run: async ({ book, upload, query, by }) =>
      book.recordWeather(decodeText(await buffer(upload)), { ...query, by }),
  }),
  route<{ serial?: number }>({
    name: 'retract',
    method: 'post',
    path: '/facts/:id/retract',
    role: 'operate',
    summary: 'Takes back a fact, or with the id of an exception, its resolutions',
    query: argumentSchemas.retract.pick({ serial: true }),
    answer: answers.noted,
    refusals: refusalsOfOne,
    run: ({ book, params, query, by }) => book.retract(params.id ?? '', { ...query, by }),
  }),
  route<object, { note: string; outcome?: ResolutionOutcome }>({
    name: 'resolve',
    method: 'post',
    path: '/exceptions/:id/resolve',
    role: 'operate',
    summary: 'Closes an exception that a person has dealt with',
    body: resolve.omit({ by: true }).extend({ note }),
    answer: answers.noted,
    refusals: refusalsOfOne,
    run: ({ book, params, body: { note, outcome }, by }) =>
      book.resolve(params.id ?? '', note, { outcome, by }),
  }),
  route<object, ResolveFilter & ResolveAllOptions & { note: string }>({
    name: 'resolveAll',
    method: 'post',
    path: '/exceptions/resolve',
    role: 'operate',
    summary: 'Closes every exception of one kind',
    body: resolveAll.omit({ by: true }).extend({ ...resolveFilter.shape, note }),
    answer: answers.resolved,
    run: ({ book, body: { kind, before, note, ...how }, by }) =>
      book.resolveAll({ kind, before }, note, { ...how, by }),
  }),
];

/** Judged by the fields as the book will read them. A cancel or a change of a reconnect could keep the power off. */
function isPlainReconnect(request: unknown): boolean {
  const { action, purpose } = Object(request) as Record<string, unknown>;
  return (
    (action ?? 'original') === 'original' &&
    typeof purpose === 'string' &&
    isReconnect(purpose.trim().toUpperCase())
  );
}

/** A request about the premise that the path names. */
function atPremise<Body extends { esiId: string; action?: string }>({
  caller,
  params,
  body,
  key,
}: Call<unknown, Body | undefined>): Body {
  if ((body?.action ?? 'original') !== 'original') checkRole(caller, 'send');
  if ((body?.esiId ?? params.esiId) !== params.esiId) {
    throw new Refusal(400, 'Bad body', 'esiId: is not the one in the path. Leave it out.');
  }
  return withKey({ ...body, esiId: params.esiId ?? '' } as Body, key);
}

const sending = [
  route<SubmitOptions, ServiceRequest[]>({
    name: 'requestAll',
    method: 'post',
    path: '/requests',
    role: 'operate',
    summary:
      'Checks requests and queues them. Any but a reconnect needs the role send. A refusal of one stops no other.',
    query: dryRun,
    body: listOf(requestSchema),
    envelope: listOf(z.unknown()),
    takesKey: true,
    answer: z.array(answers.requested),
    refusals: [keyReused],
    run({ book, caller, body, query, key, by }) {
      if (!body.every(isPlainReconnect)) checkRole(caller, 'send');
      return book.requestAll(
        body.map((one, position) => withKey(one, key, position)),
        keyed({ ...query, by }, key),
      );
    },
  }),
  route<SubmitOptions, ReconnectDetails | undefined>({
    name: 'reconnect',
    method: 'post',
    path: '/premises/:esiId/reconnect',
    role: 'operate',
    summary: "Queues the reconnect that undoes the premise's disconnect",
    query: dryRun,
    body: requestSchema.omit({ esiId: true, action: true }).optional(),
    envelope: anObject.optional(),
    takesKey: true,
    answer: answers.requested,
    refusals: refusalsOfOne,
    run: (call) => call.book.reconnect(atPremise(call), keyed({ ...call.query, by: call.by }, call.key)),
  }),
  route<SubmitOptions, HoldRemoval | undefined>({
    name: 'removeHold',
    method: 'post',
    path: '/premises/:esiId/remove-hold',
    role: 'operate',
    summary: "Queues the request that removes the premise's switch hold",
    query: dryRun,
    body: requestSchema
      .omit({ esiId: true, action: true, purpose: true })
      .extend(argumentSchemas.hold.shape)
      .optional(),
    envelope: anObject.optional(),
    takesKey: true,
    answer: answers.requested,
    refusals: refusalsOfOne,
    run: (call) => call.book.removeHold(atPremise(call), keyed({ ...call.query, by: call.by }, call.key)),
  }),
  route<object, { references: string[] }>({
    name: 'withdraw',
    method: 'post',
    path: '/outbox/withdraw',
    role: 'send',
    summary: 'Takes back requests that no sender has claimed',
    body: z.strictObject({ references: listOf(z.string('must be text')) }),
    answer: answers.withdrawn,
    run: ({ book, body, by }) => book.withdraw(body.references, { by }),
  }),
  route<SubmitOptions, WorkRequest>({
    name: 'clearance',
    method: 'post',
    path: '/clearances',
    role: 'send',
    summary: 'Queues a clearance disconnect and its reconnect together, or neither',
    query: dryRun,
    body: requestSchema.extend({ reconnectDate: requestSchema.shape.requestedDate }),
    envelope: anObject,
    takesKey: true,
    answer: answers.cleared,
    refusals: [keyReused],
    run: ({ book, body, query, key, by }) => book.clearance(withKey(body, key), keyed({ ...query, by }, key)),
  }),
  route<ClaimOptions>({
    name: 'claimOutbox',
    method: 'post',
    path: '/outbox/claim',
    role: 'send',
    summary: 'Seals what is queued into interchanges, for a back end that does its own sending',
    query: claim,
    answer: answers.claim,
    run: ({ book, query, by }) => book.claimOutbox({ ...query, by }),
  }),
  route({
    name: 'confirmOutbox',
    method: 'post',
    path: '/outbox/:id/confirm',
    role: 'send',
    summary: 'Notes that an interchange has left',
    params: z.object({ id: z.int('must be the id of an interchange, as the claim gave it') }),
    answer: answers.confirmed,
    run: async ({ book, params, by }) => ({ confirmed: await book.confirmOutbox(Number(params.id), { by }) }),
  }),
];

/** Every route that writes takes `by`. */
export const routes: readonly Route[] = [...queryRoutes, ...news, ...sending, ...upkeepRoutes].map((one) => ({
  ...one,
  query: (one.query ?? z.strictObject({})).extend(
    one.method === 'post' ? argumentSchemas.attribution.shape : {},
  ),
}));
