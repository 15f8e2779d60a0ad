import type { RequestResult } from '../rules/requests/types.js';
import { RequestProblems } from '../rules/requests/request-fields.js';
import type { StoreWriter } from './store.js';

/** Names an option of the calls that queue requests. It is for the HTTP API, and no entry point exports it. */
export const keyedCall = Symbol('keyedCall');

/** A key for a whole call. Each request's own key cannot tell that the list around it has grown or shrunk. */
export interface KeyedCall {
  key: string;
  /** Of all that was asked. */
  digest: string;
}

function keyReused(): RequestResult {
  const problems = new RequestProblems();
  problems.refuse(
    'keyReused',
    'It was already used with another body or route, so nothing was queued. Give each post a key of its own.',
    'Idempotency-Key',
  );
  return { outcome: 'refused', reference: null, problems: problems.list };
}

const nameOf = ({ key }: KeyedCall): string => `call:${key}`;

/** A refusal for each request if the key is another call's, and otherwise null. */
export async function refusalsForKey(
  writer: StoreWriter,
  call: KeyedCall | undefined,
  inputs: readonly unknown[],
): Promise<RequestResult[] | null> {
  if (!call) return null;
  await writer.lock([nameOf(call)]);
  const earlier = await writer.value(nameOf(call));
  return earlier === null || earlier === call.digest ? null : inputs.map(keyReused);
}

/** A call of which all was refused does not use up its key. */
export async function useUpKey(
  writer: StoreWriter,
  call: KeyedCall | undefined,
  results: readonly RequestResult[],
): Promise<void> {
  if (call && results.some(({ outcome }) => outcome !== 'refused')) {
    await writer.setValue(nameOf(call), call.digest);
  }
}
