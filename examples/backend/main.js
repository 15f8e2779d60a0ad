// node examples/backend/main.js FOLDER [PORT]
import { mkdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { createOrderBook } from 'txset-orders';
import { sqliteStore } from 'txset-orders/sqlite';
import { createService } from './service.js';

const [folder = 'backend-data', port = '3000'] = process.argv.slice(2);
mkdirSync(folder, { recursive: true, mode: 0o700 });

const book = createOrderBook({
  store: sqliteStore(join(folder, 'orders.db')),
  retailer: { name: 'Example Power', duns: '123456789' },
  automatic: { reconnect: true },
});
const service = await createService({
  book,
  folder,
  notify: (who, text) => console.log(`To ${who}: ${text}`),
});

async function answer(request) {
  if (request.method !== 'POST' || request.url !== '/payments') {
    return [404, { error: 'POST a payment to /payments.' }];
  }
  const payment = await json(request).catch(() => null);
  if (!payment?.id) return [400, { error: 'Send JSON with id, esiId and at.' }];
  const result = await service.takePayment(payment);
  return [result.outcome === 'refused' ? 422 : 200, result];
}

const server = createServer(async (request, response) => {
  const [status, body] = await answer(request).catch((error) => [503, { error: error.message }]);
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
}).listen(Number(port), '127.0.0.1', () =>
  console.log(`Listening on http://127.0.0.1:${server.address().port}`),
);

for (; ; await sleep(1000)) await service.work().catch((error) => console.error(error.message));
