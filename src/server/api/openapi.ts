import * as z from 'zod';
import { answers } from './answers.js';
import { keyHeader } from './idempotency.js';
import { apiBase, jsonSchemaOptions, limits, type Route } from './route.js';
import { routes } from './routes.js';

type Json = Record<string, unknown>;

const faults = {
  400: 'The path, the query, a header or the body is wrong.',
  401: 'The token is missing or not known.',
  403: "The token's role does not cover this, or the host's name is not known. Nothing was done.",
  404: 'There is no such thing.',
  413: 'The body is over its limit.',
  '5XX': 'The store or the settings are at fault. A retry is safe, if requests have an idempotency key.',
};

const anyText = { schema: { type: 'string' } };

/** The server reads null in a body as absent. */
function allowNulls({ jsonSchema }: { jsonSchema: z.core.JSONSchema.BaseSchema }): void {
  const { properties, required = [] } = jsonSchema;
  if (!properties) return;
  jsonSchema.properties = Object.fromEntries(
    Object.entries(properties).map(([name, field]) => [
      name,
      required.includes(name) || typeof field === 'boolean' ? field : { anyOf: [field, { type: 'null' }] },
    ]),
  );
}

/** The description of the API, from the schemas that check its input. */
export function describeApi(version: string): Json {
  const shared: Json = {};
  const schemaOf = (schema: z.ZodType, override?: typeof allowNulls): Json => {
    const text = JSON.stringify(z.toJSONSchema(schema, { ...jsonSchemaOptions, override })).replaceAll(
      '#/$defs/',
      '#/components/schemas/',
    );
    const { $schema, $defs, ...own } = JSON.parse(text) as Json;
    Object.assign(shared, $defs);
    return own;
  };
  const json = (schema: z.ZodType, override?: typeof allowNulls): Json => ({
    'application/json': { schema: schemaOf(schema, override) },
  });
  const errors = Object.fromEntries(
    Object.entries(faults).map(([status, description]) => [
      status,
      { description, content: json(answers.error) },
    ]),
  );

  function parametersIn(place: string, fields: z.ZodObject): Json[] {
    const { properties = {}, required = [] } = schemaOf(fields) as { properties?: Json; required?: string[] };
    return Object.entries(properties).map(([name, schema]) => ({
      name,
      in: place,
      required: required.includes(name),
      schema,
    }));
  }

  function operationOf(one: Route): Json {
    const { path, params, query = z.object({}), body, upload, answer, refusals = [] } = one;
    const parts = Object.fromEntries((path.match(/(?<=:)\w+/g) ?? []).map((name) => [name, z.string()]));
    const content = answer === 'lines' ? { 'application/jsonl': anyText } : json(answer);
    return {
      operationId: one.name,
      summary: one.summary,
      description: `Needs the role ${one.role}.`,
      parameters: [
        ...parametersIn('path', params ?? z.object(parts)),
        ...parametersIn('query', query),
        ...(one.takesKey ? parametersIn('header', keyHeader) : []),
      ],
      ...(body && {
        requestBody: {
          description: `At most ${limits.jsonBytes} bytes.`,
          required: !body.safeParse(undefined).success,
          content: json(body, allowNulls),
        },
      }),
      ...(upload && {
        requestBody: {
          description: `The file, of at most ${one.uploadBytes ?? limits.uploadBytes} bytes, or ${limits.jsonBytes} as a JSON string.`,
          content: { [upload]: anyText, 'application/json': anyText },
        },
      }),
      responses: {
        200: { description: 'Done.', content },
        ...errors,
        ...Object.fromEntries(refusals.map(({ status, description }) => [status, { description, content }])),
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
          responses: { 200: health('All is well.'), 403: errors[403], 503: health('It is not.') },
        },
      },
      '/metrics': {
        get: {
          operationId: 'metrics',
          summary: "The status, in Prometheus's format",
          responses: {
            200: { description: 'Done.', content: { 'text/plain': anyText } },
            401: errors[401],
            403: errors[403],
          },
        },
      },
    },
    security: [{ token: [] }],
    components: { schemas: shared, securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
  };
}
