import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { urlOf } from './access/host-names.js';
import { createApp } from './app.js';
import type { Service } from './service.js';

export interface RunningServer {
  url: string;
  /** Takes no more requests, and waits for those under way. */
  close(): Promise<void>;
}

const longestDrainMs = 20_000;
/** A large upload or export takes minutes, so only silence ends a request. */
const longestSilenceMs = 600_000;

export async function startServer(options: Service & { host: string; port: number }): Promise<RunningServer> {
  const answer = getRequestListener(createApp(options).fetch);
  let [underWay, isClosing] = [0, false];
  // Browsers open connections that they never use, and those must not keep the server from closing.
  const hangUpIfDone = (): unknown => isClosing && underWay === 0 && server.closeAllConnections();
  const server = createServer({ requestTimeout: 0 }, (request, response) => {
    underWay++;
    response.once('close', () => (underWay--, hangUpIfDone()));
    void answer(request, response);
  }).setTimeout(longestSilenceMs);
  await once(server.listen(options.port, options.host), 'listening');
  return {
    url: urlOf(options.host, (server.address() as AddressInfo).port),
    async close() {
      const closed = once(server, 'close');
      server.close();
      isClosing = true;
      hangUpIfDone();
      setTimeout(() => server.closeAllConnections(), longestDrainMs).unref();
      await closed;
    },
  };
}
