import type { PostgresClient } from '../../book/store.js';
import { explain } from './errors.js';

/** The part of a client from a `pg` pool that the store uses. */
export interface PooledPostgresClient extends PostgresClient {
  release(destroy?: boolean): void;
  on(event: 'error', listener: () => void): unknown;
  removeListener(event: 'error', listener: () => void): unknown;
}

/** The part of a `pg` pool that the store uses. */
export interface PostgresPool {
  connect(): Promise<PooledPostgresClient>;
}

/** The statements that open and end a unit of work. */
export interface Bracket {
  begin: string;
  commit: string;
  rollback: string;
}

/** How long a transaction may wait for a lock, say nothing, and wait for the answer to a statement. */
export interface Patience {
  lockMs: number;
  silenceMs: number;
  answerMs: number;
}

const silence = 'idle_in_transaction_session_timeout';
const plainly = { commit: 'COMMIT', rollback: 'ROLLBACK' };
const snapshot = 'BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY';

/** A commit that a crash can undo would give its control numbers out again. A stronger setting stays. */
const durably = `SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') IN ('off', 'local')`;

export type Mode = 'read' | 'scan' | 'write';

export function bracketFor(mode: Mode, { lockMs, silenceMs }: Patience): Bracket {
  // A scan holds no one up, and may wait on a slow reader of its own.
  if (mode === 'scan') return { ...plainly, begin: `${snapshot}; SET LOCAL ${silence} = 0` };
  // A writer locks and then reads, so each statement must see what has been committed by then.
  const begin = mode === 'read' ? snapshot : `BEGIN ISOLATION LEVEL READ COMMITTED; ${durably}`;
  return {
    ...plainly,
    begin: `${begin}; SET LOCAL lock_timeout = ${lockMs}; SET LOCAL ${silence} = ${silenceMs}`,
  };
}

/** A write leaves our locks with the caller's transaction, so that must not stay silent for ever either. */
export function joinedBracketFor(mode: Mode, { silenceMs }: Patience): Bracket {
  const limit = `SELECT set_config('${silence}', '${silenceMs}', true) WHERE current_setting('${silence}') = '0'`;
  return {
    begin: mode === 'write' ? `SAVEPOINT txset; ${limit}` : 'SAVEPOINT txset',
    commit: 'RELEASE SAVEPOINT txset',
    rollback: 'ROLLBACK TO SAVEPOINT txset; RELEASE SAVEPOINT txset',
  };
}

export type Work<T> = (client: PostgresClient) => Promise<T>;

/** @param onDoubt - Hears if the transaction may still be open. */
export async function within<T>(
  given: PostgresClient,
  server: string,
  bracket: Bracket,
  work: Work<T>,
  onDoubt?: () => void,
): Promise<T> {
  const client: PostgresClient = {
    async query(text, values) {
      try {
        return await given.query(text, values);
      } catch (error) {
        throw explain(error, server);
      }
    },
  };
  try {
    await client.query(bracket.begin);
  } catch (error) {
    onDoubt?.();
    throw error;
  }
  try {
    const result = await work(client);
    await client.query(bracket.commit);
    return result;
  } catch (error) {
    // If this fails too, the first error says why.
    await client.query(bracket.rollback).catch(() => onDoubt?.());
    throw error;
  }
}
