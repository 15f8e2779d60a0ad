import { explainConnecting } from './errors.js';

/** The part of a `pg` client that the store uses. */
export interface PostgresClient {
  query(text: string, values?: unknown[]): Promise<{ rows: unknown[] }>;
}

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
interface Bracket {
  begin: string;
  commit: string;
  rollback: string;
}

export const brackets = {
  read: { begin: 'BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY', commit: 'COMMIT', rollback: 'ROLLBACK' },
  // A writer locks and then reads, so each statement must see what has been committed by then.
  write: { begin: 'BEGIN ISOLATION LEVEL READ COMMITTED', commit: 'COMMIT', rollback: 'ROLLBACK' },
  joined: {
    begin: 'SAVEPOINT txset',
    commit: 'RELEASE SAVEPOINT txset',
    rollback: 'ROLLBACK TO SAVEPOINT txset; RELEASE SAVEPOINT txset',
  },
} satisfies Record<string, Bracket>;

export async function within<T>(
  client: PostgresClient,
  bracket: Bracket,
  work: (client: PostgresClient) => Promise<T>,
): Promise<T> {
  await client.query(bracket.begin);
  try {
    const result = await work(client);
    await client.query(bracket.commit);
    return result;
  } catch (error) {
    // If this fails too the connection is gone, and the first error says why.
    await client.query(bracket.rollback).catch(() => {});
    throw error;
  }
}

export async function withPooledClient<T>(
  pool: PostgresPool,
  server: string,
  work: (client: PostgresClient) => Promise<T>,
): Promise<T> {
  let client: PooledPostgresClient;
  try {
    client = await pool.connect();
  } catch (error) {
    throw explainConnecting(error, server);
  }
  let isBroken = false;
  // Unheard, a dropped connection's error event would end the process.
  const noteBreak = (): void => void (isBroken = true);
  client.on('error', noteBreak);
  try {
    return await work(client);
  } finally {
    client.release(isBroken);
    client.removeListener('error', noteBreak);
  }
}
