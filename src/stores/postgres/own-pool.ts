import pg from 'pg';
import { TxsetError } from '../../book/errors.js';
import { withLimit } from '../limit.js';
import type { PostgresPool } from './connections.js';
import { describeServer } from './errors.js';

const connectingMs = 15_000;

/** What each value of `target_session_attrs` asks of the one server that a URL names. */
const sessionTests: ReadonlyMap<string, string> = new Map([
  ['any', 'true'],
  ['prefer-standby', 'true'],
  ['read-write', "current_setting('transaction_read_only') = 'off'"],
  ['read-only', "current_setting('transaction_read_only') = 'on'"],
  ['primary', 'NOT pg_is_in_recovery()'],
  ['standby', 'pg_is_in_recovery()'],
]);

const refuse = (cause: string): never => {
  throw new TxsetError('invalidArgument', `The PostgreSQL URL ${cause}`);
};

/** A pool that reads a URL as `psql` does, or says which part of it it cannot. */
export function ownPool(url: string): PostgresPool & { end(): Promise<void> } {
  const [, hosts = '', query = ''] = /^[^/]*\/\/(?:[^?]*@)?([^/?]*)[^?]*(?:\?(.*))?$/s.exec(url) ?? [];
  const options = new URLSearchParams(query);
  if (`${hosts}${options.get('host')}`.includes(',')) {
    refuse(
      'names several hosts, and only one can be used. Give a name or a proxy that leads to the primary.',
    );
  }
  const wanted = options.get('target_session_attrs') ?? 'any';
  const test =
    sessionTests.get(wanted) ??
    refuse(`has an unknown target_session_attrs. Give one of ${[...sessionTests.keys()].join(', ')}.`);
  // The driver would take these for verify-full.
  const mode = options.get('sslmode');
  const isAsInPsql =
    mode === 'prefer' || mode === 'require' || (mode === 'verify-ca' && options.has('sslrootcert'));
  const pool = new pg.Pool({
    connectionString: isAsInPsql && !options.has('uselibpqcompat') ? `${url}&uselibpqcompat=true` : url,
    connectionTimeoutMillis: connectingMs,
    allowExitOnIdle: true,
  });
  // The pool drops an idle connection that breaks, and the next query reports the outage.
  pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
  const tested = new WeakSet<pg.PoolClient>();
  return {
    // A silent server never answers a goodbye.
    end: () => withLimit(connectingMs, pool.end(), () => {}),
    async connect() {
      const client = await pool.connect();
      if (test === 'true' || tested.has(client)) return client;
      try {
        if (
          (await withLimit(
            connectingMs,
            client.query(`SELECT 1 WHERE ${test}`).then(({ rowCount }) => rowCount),
            () => 0,
          )) !== 1
        ) {
          const cause = `${describeServer(url)} is not what target_session_attrs=${wanted} asks for`;
          throw new TxsetError(
            'storeUnavailable',
            `${cause}. Name another server, or wait for the failover to end.`,
          );
        }
      } catch (error) {
        client.release(true);
        throw error;
      }
      tested.add(client);
      return client;
    },
  };
}
