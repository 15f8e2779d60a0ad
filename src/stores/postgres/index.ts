import pg from 'pg';
import { TxsetError } from '../../book/errors.js';
import { storeFrom, type Store } from '../../book/store-handle.js';
import { closedError, codeOf } from '../errors.js';
import { Turns } from '../turns.js';
import { brackets, within, withPooledClient, type PostgresClient, type PostgresPool } from './connections.js';
import { describeServer, explain } from './errors.js';
import { migrate } from './schema.js';
import { PostgresTables } from './tables.js';

export type { PooledPostgresClient, PostgresClient, PostgresPool } from './connections.js';

/** How to open a PostgreSQL store. */
export interface PostgresOptions {
  /** The schema that the store lives in, which it creates. Else the URL's `?schema=`, else `txset`. */
  schema?: string;
}

type Work<T> = (client: PostgresClient) => Promise<T>;

const deadlock = '40P01';

function ownPool(url: string): pg.Pool {
  const pool = new pg.Pool({ connectionString: url, connectionTimeoutMillis: 15_000, allowExitOnIdle: true });
  // The pool drops an idle connection that breaks, and the next query reports the outage.
  return pool.on('error', () => {});
}

function checkConnection(connection: unknown): void {
  const has = (key: string): boolean => key in Object(connection);
  // A lone client has `connect` too, but cannot be shared between calls.
  if (
    (typeof connection === 'string' && connection !== '') ||
    has('transaction') ||
    (has('connect') && !has('escapeLiteral'))
  ) {
    return;
  }
  throw new TxsetError(
    'invalidArgument',
    'postgresStore needs a URL, a pg pool, or { transaction: client }.',
  );
}

function schemaFor(connection: unknown, options: PostgresOptions): string {
  const schema =
    options.schema ??
    (typeof connection === 'string' ? /[?&]schema=([^&]*)/.exec(connection)?.[1] : undefined) ??
    'txset';
  if (/^(?!pg_)[A-Za-z_][\w-]{0,62}$/.test(schema)) return schema;
  throw new TxsetError(
    'invalidArgument',
    'A schema name must be at most 63 letters, digits, hyphens and underscores, and not start with pg_.',
  );
}

async function checkIsolation(client: PostgresClient): Promise<void> {
  const { rows } = await client.query(
    "SELECT 1 WHERE current_setting('transaction_isolation') = 'read committed'",
  );
  if (rows.length > 0) return;
  throw new TxsetError(
    'invalidArgument',
    "To be joined, a transaction must be READ COMMITTED: an older snapshot would hide other workers' orders from the guards.",
  );
}

/**
 * A store that many workers can share.
 *
 * @param connection - A URL, your own `pg` pool, or `{ transaction: client }` for a client on which you have
 * sent BEGIN. The book's rows then commit or roll back with yours.
 */
export function postgresStore(
  connection: string | PostgresPool | { transaction: PostgresClient },
  options: PostgresOptions = {},
): Store {
  checkConnection(connection);
  const schema = schemaFor(connection, options);
  const server = typeof connection === 'string' ? describeServer(connection) : 'PostgreSQL';
  const target = typeof connection === 'string' ? ownPool(connection) : connection;
  const isJoined = 'transaction' in target;
  // A savepoint gives back none of the locks from earlier in the caller's transaction, so more tries would only stall others.
  const mostAttempts = isJoined ? 2 : 20;
  const turns = new Turns();
  let isMigrated = false;
  let isClosed = false;

  const open = <T>(mode: 'read' | 'write', work: Work<T>): Promise<T> =>
    'transaction' in target
      ? turns.take(() => within(target.transaction, brackets.joined, work))
      : withPooledClient(target, server, (client) => within(client, brackets[mode], work));

  async function transaction<T>(mode: 'read' | 'write', work: Work<T>): Promise<T> {
    if (isClosed) throw closedError();
    for (let attempt = 1; ; attempt++) {
      try {
        if (!isMigrated) {
          await open('write', (client) => migrate(client, schema, server));
          // The caller may yet roll a joined migration back.
          isMigrated = !isJoined;
        }
        return await open(mode, work);
      } catch (error) {
        if (codeOf(error) !== deadlock || attempt === mostAttempts) throw explain(error, server);
      }
    }
  }

  return storeFrom('postgres', {
    // One slice, so that all of a batch's keys are locked at once and in order.
    batchSize: 500,
    sliceSize: 500,
    isJoined,
    read: (work) => transaction('read', (client) => work(new PostgresTables(client, schema, null))),
    write(work, { exclusive = false } = {}) {
      // Keys found along the way are locked late, and so out of order. After a deadlock they all go first.
      const wanted = exclusive ? null : new Set<number>();
      return transaction('write', async (client) => {
        if (isJoined) await checkIsolation(client);
        const tables = new PostgresTables(client, schema, wanted);
        await tables.begin();
        const result = await work(tables);
        await tables.finish();
        return result;
      });
    },
    async close() {
      if (!isClosed && target !== connection) await (target as pg.Pool).end();
      isClosed = true;
    },
  });
}
