import type { ServerResponse } from 'node:http';

/** Silence while the book works is not the client's doing, however long it lasts. */
const isWaitingForClient = ({ req, writableLength }: ServerResponse): boolean =>
  writableLength > 0 || (!req.complete && req.readableLength === 0);

/**
 * Drops the connection of a client that has stopped sending its body, or reading its answer.
 * It looks each time that the socket's timeout passes in silence.
 */
export function dropIfStalled(response: ServerResponse): void {
  const { socket } = response.req;
  let before: number | null = null;
  response.on('timeout', () => {
    const bytes = isWaitingForClient(response) ? socket.bytesRead + socket.bytesWritten : null;
    // Once is not enough, since it may only just have become the client's turn.
    if (bytes !== null && bytes === before) socket.destroy();
    else socket.setTimeout(socket.timeout ?? 0);
    before = bytes;
  });
}
