import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/** Stands between a client and a PostgreSQL of ours, and can fail over: what is open goes silent, and what is new works. */
export async function relayTo(url) {
  const target = new URL(url);
  const sockets = [];
  const server = createServer({ allowHalfOpen: true }, (client) => {
    const upstream = connect(Number(target.port), '127.0.0.1');
    client.pipe(upstream).pipe(client);
    for (const socket of [client, upstream]) sockets.push(socket.on('error', () => {}));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void (server.close(), sockets.forEach((socket) => socket.destroy())));
  return {
    url: Object.assign(new URL(url), { port: server.address().port }).href,
    goSilent: () => sockets.forEach((socket) => socket.unpipe().pause()),
  };
}
