import type { HttpBindings } from '@hono/node-server';
import type { Context } from 'hono';
import { Refusal, refusalFor } from '../refusal.js';

/** Writes an answer piece by piece. A write fails once nobody is reading, which ends the work. */
export type Producer = (write: (text: string) => Promise<void>) => Promise<unknown>;

const givenUp = (): Refusal =>
  new Refusal(400, 'Cut short', 'The download was broken off. Ask for it again.');

/** Starts the answer only once there is some of it, so that a fault before then gets its status. */
export async function streamed(
  context: Context,
  headers: Record<string, string>,
  produce: Producer,
  onFault: (message: string) => void,
): Promise<Response> {
  // The body would be thrown away unread, and the producer left waiting.
  if (context.req.method === 'HEAD') return context.body(null, 200, headers);
  const socket = (context.env as Partial<HttpBindings> | undefined)?.incoming?.socket;
  let stream: TransformStreamDefaultController<Uint8Array>;
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>({
    start: (controller) => void (stream = controller),
  });
  const writer = writable.getWriter();
  // The adapter cancels a stream only if the client was still there when the answer began.
  const abandon = (): void => stream.terminate();
  if (socket?.destroyed) abandon();
  socket?.once('close', abandon);

  return new Promise((start, fail) => {
    let response: Response | undefined;
    const begin = (): void => start((response ??= context.body(readable, 200, headers)));
    const untilGivenUp = (step: Promise<void>): Promise<void> => (
      begin(),
      step.catch(() => Promise.reject(givenUp()))
    );
    produce((text) => untilGivenUp(writer.write(Buffer.from(text))))
      .then(() => untilGivenUp(writer.close()))
      .catch((error: Error) => {
        if (!response) return fail(error);
        const refusal = refusalFor(error, onFault);
        // Too late for a status. Only a broken connection keeps part of a file from passing for all of it.
        if (socket) socket.destroy();
        else stream.error(refusal);
      })
      .finally(() => socket?.off('close', abandon));
  });
}
