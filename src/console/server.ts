import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { createApp, type ConsoleOptions } from './app.js';
import { urlOf } from './host-names.js';

export interface RunningConsole {
  url: string;
  close(): Promise<void>;
}

/** Browsers open connections that they never use, and those must not keep the server from closing. */
const graceMs = 500;

export async function startConsole(
  options: ConsoleOptions & { host: string; port: number },
): Promise<RunningConsole> {
  const answer = getRequestListener(createApp(options).fetch);
  const server = createServer((request, response) => void answer(request, response));
  await once(server.listen(options.port, options.host), 'listening');
  return {
    url: urlOf(options.host, (server.address() as AddressInfo).port),
    async close() {
      setTimeout(() => server.closeAllConnections(), graceMs).unref();
      await once(server.close(), 'close');
    },
  };
}
