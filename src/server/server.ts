import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { urlOf } from './access/host-names.js';
import { createApp } from './app.js';
import { dropIfStalled } from './http/stalls.js';
import type { Service } from './service.js';

export interface RunningServer {
  url: string;
  /** Takes no more requests, and waits a while for those under way. */
  close(): Promise<void>;
}

const usualWaits = {
  /** A proxy that reuses a connection just as we close it answers 502. Some keep theirs for ten minutes. */
  idleMs: 620_000,
  /** A stalled client is dropped after two or three of these. A large upload or export may take any time. */
  silenceMs: 20_000,
  closingSilenceMs: 1000,
  drainMs: 20_000,
};

interface ServerOptions extends Service {
  host: string;
  port: number;
  waits?: Partial<typeof usualWaits>;
}

export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const { idleMs, silenceMs, closingSilenceMs, drainMs } = { ...usualWaits, ...options.waits };
  const answer = getRequestListener(createApp(options).fetch);
  const underWay = new Set<ServerResponse>();
  let isClosing = false;
  // Browsers open connections that they never use, and those must not keep the server from closing.
  const hangUpIfDone = (): unknown => isClosing && underWay.size === 0 && server.closeAllConnections();
  const ended = (response: ServerResponse): unknown => (underWay.delete(response), hangUpIfDone());
  const hurry = (response: ServerResponse): void => {
    response.shouldKeepAlive = false;
    response.setTimeout(closingSilenceMs);
  };
  const limits = { requestTimeout: 0, headersTimeout: idleMs, keepAliveTimeout: idleMs };
  const server = createServer(limits, (request, response) => {
    underWay.add(response.once('close', () => ended(response)));
    dropIfStalled(response.setTimeout(silenceMs));
    if (isClosing) hurry(response);
    void answer(request, response);
  }).setTimeout(idleMs);
  // An answer that is pipelined behind another does not hear that its connection has closed.
  server.on('connection', (socket) =>
    socket.once('close', () =>
      underWay.forEach((response) => response.req.socket === socket && ended(response)),
    ),
  );
  await once(server.listen(options.port, options.host), 'listening');
  return {
    url: urlOf(options.host, (server.address() as AddressInfo).port),
    async close() {
      const closed = once(server, 'close');
      server.close();
      isClosing = true;
      underWay.forEach(hurry);
      hangUpIfDone();
      setTimeout(() => server.closeAllConnections(), drainMs).unref();
      await closed;
    },
  };
}
