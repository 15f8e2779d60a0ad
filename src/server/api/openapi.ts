import * as z from 'zod';
import { answers } from './answers.js';
import { apiBase, jsonSchemaOptions, limits, type Route } from './route.js';
import { routes } from './routes.js';

type Json = Record<string, unknown>;

const faults = {
  400: 'The query or the body is wrong.',
  401: 'The token is missing or not known.',
  403: "The token's role does not cover this. Nothing was done.",
  404: 'There is no such thing.',
  413: 'The body is over its limit.',
  '5XX': 'The store or the settings are at fault. A retry is safe, if requests have an idempotencyKey.',
};

/** The description of the API, from the schemas that check its input. */
export function describeApi(version: string): Json {
  const shared: Json = {};
  const schemaOf = (schema: z.ZodType): Json => {
    const text = JSON.stringify(z.toJSONSchema(schema, jsonSchemaOptions)).replaceAll(
      '#/$defs/',
      '#/components/schemas/',
    );
    const { $schema, $defs, ...own } = JSON.parse(text) as Json;
    Object.assign(shared, $defs);
    return own;
  };
  const json = (schema: z.ZodType): Json => ({ 'application/json': { schema: schemaOf(schema) } });
  const fault = (description: string): Json => ({ description, content: json(answers.error) });

  function operationOf({
    name,
    path,
    role,
    summary,
    query = z.object({}),
    body,
    upload,
    answer,
  }: Route): Json {
    const { properties = {}, required = [] } = schemaOf(query) as { properties?: Json; required?: string[] };
    const inPath = [...path.matchAll(/:(\w+)/g)].map(([, part]) => ({
      name: part,
      in: 'path',
      required: true,
      schema: { type: 'string' },
    }));
    const inQuery = Object.entries(properties).map(([part, schema]) => ({
      name: part,
      in: 'query',
      required: required.includes(part),
      schema,
    }));
    const content =
      answer === 'lines' ? { 'application/jsonl': { schema: { type: 'string' } } } : json(answer);
    const mayBeRefused = answer === answers.noted || answer === answers.requested;
    return {
      operationId: name,
      summary,
      description: `Needs the role ${role}.`,
      parameters: [...inPath, ...inQuery],
      ...(body && {
        requestBody: {
          description: `At most ${limits.jsonBytes} bytes.`,
          required: !body.safeParse(undefined).success,
          content: json(body),
        },
      }),
      ...(upload && {
        requestBody: {
          description: `At most ${limits.uploadBytes} bytes, which are read as they come.`,
          content: { [upload]: { schema: { type: 'string' } } },
        },
      }),
      responses: {
        200: { description: 'Done.', content },
        ...Object.fromEntries(Object.entries(faults).map(([status, words]) => [status, fault(words)])),
        ...(mayBeRefused && { 422: { description: 'It was refused, and its problems say why.', content } }),
      },
    };
  }

  const paths: Record<string, Json> = {};
  for (const one of routes) {
    (paths[apiBase + one.path.replace(/:(\w+)/g, '{$1}')] ??= {})[one.method] = operationOf(one);
  }
  const health = (description: string): Json => ({
    description,
    content: json(answers.status.partial({ problems: true })),
  });
  return {
    openapi: '3.1.0',
    info: {
      title: 'txset-orders',
      version,
      description:
        'Later releases add fields, kinds, statuses and types. Pass over those that you do not know.',
    },
    paths: {
      ...paths,
      '/health': {
        get: {
          operationId: 'health',
          summary: 'Whether all is well. With a token, it says why.',
          security: [{}, { token: [] }],
          responses: { 200: health('All is well.'), 503: health('It is not.') },
        },
      },
      '/metrics': {
        get: {
          operationId: 'metrics',
          summary: "The status, in Prometheus's format",
          responses: {
            200: { description: 'Done.', content: { 'text/plain': { schema: { type: 'string' } } } },
          },
        },
      },
    },
    security: [{ token: [] }],
    components: { schemas: shared, securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
  };
}
