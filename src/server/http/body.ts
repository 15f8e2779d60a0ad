import type { Context } from 'hono';
import { Refusal } from '../refusal.js';

export const tooLarge = (mostBytes: number, remedy = 'Send it in parts.'): Refusal =>
  new Refusal(413, 'Too large', `The body is over the limit of ${mostBytes} bytes. ${remedy}`);

const brokenOff = (): never => {
  throw new Refusal(400, 'Cut short', 'The upload was broken off. Send it again; repeats do no harm.');
};

/** The body as it comes, for as long as it is within a limit. */
export async function* bodyOf(
  { req }: Context,
  mostBytes: number,
  refusal = tooLarge,
): AsyncGenerator<Uint8Array> {
  if (Number(req.header('Content-Length')) > mostBytes) throw refusal(mostBytes);
  const reader = (req.raw.body as ReadableStream<Uint8Array> | null)?.getReader();
  for (let size = 0, next; (next = await reader?.read().catch(brokenOff)) && !next.done; yield next.value) {
    if ((size += next.value.length) > mostBytes) throw refusal(mostBytes);
  }
}
