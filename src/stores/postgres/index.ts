import { TxsetError } from '../../book/errors.js';
import { storeFrom, type Store } from '../../book/store-handle.js';
import type { PostgresClient } from '../../book/store.js';
import { checkedTimeout } from '../errors.js';
import type { PostgresPool } from './connections.js';
import { postgresDriver, type Place } from './driver.js';
import { describeServer } from './errors.js';
import { ownPool } from './own-pool.js';

export type { PostgresClient } from '../../book/store.js';
export type { PooledPostgresClient, PostgresPool } from './connections.js';

/** How to open a PostgreSQL store. */
export interface PostgresOptions {
  /** The schema that the store lives in, which it creates. Else the URL's `?schema=`, else `txset`. */
  schema?: string;
  /** False makes a schema with no book an error, `storeMissing`. True unless given. */
  create?: boolean;
  /** How long to wait for another writer's lock. 60 seconds unless given. */
  lockTimeoutMs?: number;
  /** How long a transaction that holds our locks may say nothing, before the server ends it. 20 seconds unless given. */
  silenceTimeoutMs?: number;
  /** How long to wait for the server's answer before the connection is dropped. 20 seconds unless given, and a query's thrice that. */
  answerTimeoutMs?: number;
  /** Hears if a SQL view is left out as the store is set up. Node's own warnings unless given. */
  onWarning?: (message: string) => void;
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
  const {
    create = true,
    lockTimeoutMs = 60_000,
    silenceTimeoutMs = 20_000,
    answerTimeoutMs = 20_000,
  } = options;
  const place: Place = {
    schema: schemaFor(connection, options),
    server: typeof connection === 'string' ? describeServer(connection) : 'PostgreSQL',
    mayCreate: create,
    onWarning: options.onWarning ?? ((message) => process.emitWarning(message)),
    patience: {
      lockMs: checkedTimeout('lockTimeoutMs', lockTimeoutMs),
      silenceMs: checkedTimeout('silenceTimeoutMs', silenceTimeoutMs),
      answerMs: checkedTimeout('answerTimeoutMs', answerTimeoutMs),
    },
    isMigrated: false,
  };
  const pool = typeof connection === 'string' ? ownPool(connection) : null;
  const driver = postgresDriver(pool ?? (connection as Exclude<typeof connection, string>), place);
  return storeFrom('postgres', { ...driver, close: async () => pool?.end() });
}
