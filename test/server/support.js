import Ajv from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { expect, onTestFinished } from 'vitest';
import { describeApi } from '../../src/server/api/openapi.js';
import { createApp } from '../../src/server/app.js';
import { startServer } from '../../src/server/server.js';
import { complete, dnp } from '../../src/testing/index.js';
import { customer, fact, testBook } from '../support/book.js';

export const now = '2026-03-04T09:00';
export const other = '10443720000000022';
export const disconnect = { ...customer, esiId: other, purpose: 'DC001', requestedDate: '2026-03-05' };
export const paid = [dnp('D1'), complete('D1'), fact('payment', '2026-03-04T08:00')];

export const tokenOf = (role) => role.repeat(5);
const tokens = ['read', 'operate', 'send'].map((role) => ({
  name: `${role} desk`,
  role,
  token: tokenOf(role),
}));

const { paths, components } = describeApi('0');
const ajv = addFormats(new Ajv({ strict: false }));

/** Holds an answer to what the OpenAPI document says of its route and status. */
function expectAsDescribed(method, path, { status, type, body }) {
  const isFor = (pattern) => new RegExp(`^${pattern.replace(/\{\w+\}/g, '[^/]+')}$`).test(path.split('?')[0]);
  const operation = paths[Object.keys(paths).find(isFor)]?.[method.toLowerCase()];
  if (!operation) return;
  const place = `${status} ${type} from ${operation.operationId}`;
  const described = (operation.responses[status] ?? operation.responses[`${String(status)[0]}XX`])?.content[
    type
  ];
  expect(described, place).toBeDefined();
  ajv.validate({ ...described.schema, components }, body);
  expect(ajv.errors, place).toBeNull();
}

async function serviceOn(items, { store, ...options }) {
  const book = await testBook({ now, store }).take(...items);
  const logged = [];
  const log = (...event) => logged.push(event);
  const service = { book: async () => book, settings: {}, now: () => new Date(), hostNames: [], tokens };
  return { book, logged, service: { ...service, onFault: log, log, ...options } };
}

/** The API in this process, with no socket. Every answer is checked against the OpenAPI document. */
export async function apiOn(items = [], options = {}) {
  const { book, logged, service } = await serviceOn(items, options);
  const app = createApp(service);
  async function ask(role, line, body, headers) {
    const [method, rest] = line.split(' ');
    const path = /^\/(health|metrics)/.test(rest) ? rest : `/api/v1${rest}`;
    const response = await app.request(path, {
      method,
      body: typeof body === 'object' && !body.getReader ? JSON.stringify(body) : body,
      duplex: 'half',
      headers: { Host: 'localhost', ...(role && { Authorization: `Bearer ${tokenOf(role)}` }), ...headers },
    });
    const [text, type] = [await response.text(), response.headers.get('Content-Type').split(';')[0]];
    const answer = { status: response.status, body: type === 'application/json' ? JSON.parse(text) : text };
    expectAsDescribed(method, path, { ...answer, type });
    return answer;
  }
  return { book, ask, logged };
}

/** The same on a free port of loopback, for the length of the test. */
export async function serverOn(items = [], options = {}) {
  const { book, logged, service } = await serviceOn(items, options);
  const server = await startServer({ ...service, host: '127.0.0.1', port: 0 });
  let closing;
  const close = () => (closing ??= server.close());
  onTestFinished(close);
  return { book, logged, url: server.url, close };
}
