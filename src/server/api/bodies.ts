import { buffer } from 'node:stream/consumers';
import type { Context } from 'hono';
import { decodeText } from '../../edi/x12/byte-decoder.js';
import { bodyOf, tooLarge } from '../http/body.js';
import { Refusal } from '../refusal.js';
import { limits } from './route.js';

/** Generated clients send null for what was not given. In a list it keeps its place, so that outcomes keep theirs. */
function nullAsAbsent(this: unknown, _name: string, value: unknown): unknown {
  return value === null && !Array.isArray(this) ? undefined : value;
}

export async function jsonOf(context: Context): Promise<unknown> {
  const text = decodeText(await buffer(bodyOf(context, limits.jsonBytes)));
  try {
    return text.trim() === '' ? undefined : JSON.parse(text, nullAsAbsent);
  } catch {
    throw new Refusal(
      400,
      'Bad body',
      'The body is not valid JSON. Look for a missing or extra comma or quote.',
    );
  }
}

function unquoted(bytes: Buffer): Uint8Array {
  try {
    return Buffer.from(JSON.parse(decodeText(bytes)) as string);
  } catch {
    return bytes;
  }
}

const quote = '"'.charCodeAt(0);

/** A file as it comes. Generated clients send it as a JSON string whatever type they name, so its first byte decides. */
export async function* uploadOf(
  context: Context,
  mostBytes: number = limits.uploadBytes,
): AsyncGenerator<Uint8Array> {
  const quoted: Uint8Array[] = [];
  let [first, size]: [number | undefined, number] = [undefined, 0];
  for await (const chunk of bodyOf(context, mostBytes)) {
    if ((first ??= chunk[0]) !== quote) yield chunk;
    else if ((size += chunk.length) <= limits.jsonBytes) quoted.push(chunk);
    else throw tooLarge(limits.jsonBytes, 'Send the file as it is, and not as a JSON string.');
  }
  if (first === quote) yield unquoted(Buffer.concat(quoted));
}
