import { setTimeout as sleep } from 'node:timers/promises';
import { TxsetError } from '../../book/errors.js';
import type { PostgresClient, StoreDriver, StoreReader } from '../../book/store.js';
import { codeOf } from '../errors.js';
import { Turns } from '../turns.js';
import {
  bracketFor,
  joinedBracketFor,
  within,
  type Mode,
  type Patience,
  type PostgresPool,
  type Work,
} from './connections.js';
import { PooledConnections } from './pooled.js';
import { PostgresReader } from './reader.js';
import { checkSchema, migrate } from './schema.js';
import { bulkTables, PostgresWriter } from './writer.js';

/** Where a book is, which is the same through any connection. */
export interface Place {
  readonly schema: string;
  readonly server: string;
  readonly mayCreate: boolean;
  readonly patience: Patience;
  readonly onWarning: (message: string) => void;
  isMigrated: boolean;
}

const [deadlock, lockTimeout] = ['40P01', '55P03'];
/** Every later writer queues behind one that wants the whole store, so that one waits only briefly at a time. */
const exclusiveWaitMs = 150;
const longestMigrationMs = 3_600_000;

/** Several books may be joined to one client, which has one savepoint at a time. */
const turnsOn = new WeakMap<PostgresClient, Turns>();

const causeOf = (error: unknown): string => codeOf((error as Error | null)?.cause);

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

export function postgresDriver(
  target: PostgresPool | { transaction: PostgresClient },
  place: Place,
): StoreDriver {
  const { schema, server, patience } = place;
  const isJoined = 'transaction' in target;
  // A savepoint gives back none of the locks from earlier in the caller's transaction, so more tries would only stall others.
  const mostAttempts = isJoined ? 2 : 20;

  const connections = isJoined ? target : new PooledConnections(target, server, patience.answerMs);
  // A report may be slow, and a migration far slower. A write's statements are all short.
  const longestStatementMs = {
    write: patience.answerMs,
    read: 3 * patience.answerMs,
    scan: 3 * patience.answerMs,
  };

  function open<T>(mode: Mode, lockMs: number, work: Work<T>, statementMs: number): Promise<T> {
    if (connections instanceof PooledConnections) {
      return connections.within(bracketFor(mode, { ...patience, lockMs }), statementMs, work);
    }
    const client = connections.transaction;
    const turns = turnsOn.get(client) ?? new Turns();
    turnsOn.set(client, turns);
    return turns.take(() => within(client, server, joinedBracketFor(mode, patience), work));
  }

  /** A lock is waited for a little at a time, so that a server that makes us wait is not taken for a silent one. */
  async function retried<T>(
    mode: Mode,
    isExclusive: boolean,
    work: Work<T>,
    statementMs = longestStatementMs[mode],
  ): Promise<T> {
    const giveUpAt = performance.now() + patience.lockMs;
    const lockMs = isExclusive
      ? exclusiveWaitMs
      : Math.min(patience.lockMs, Math.ceil(patience.answerMs / 2));
    for (let attempt = 1; ;) {
      try {
        return await open(mode, lockMs, work, statementMs);
      } catch (error) {
        const isInLine = !isJoined && causeOf(error) === lockTimeout && performance.now() < giveUpAt;
        if (isInLine) await sleep(isExclusive ? exclusiveWaitMs : 0);
        else if (causeOf(error) !== deadlock || attempt++ === mostAttempts) throw error;
      }
    }
  }

  async function transaction<T>(mode: Mode, isExclusive: boolean, work: Work<T>): Promise<T> {
    if (!place.isMigrated) {
      const warnings = await retried(
        isJoined ? 'read' : 'write',
        true,
        (client) => migrate(client, schema, server, place.mayCreate),
        longestMigrationMs,
      );
      warnings.forEach((message) => place.onWarning(message));
      // The caller may yet roll a joined migration back.
      place.isMigrated ||= !isJoined;
    }
    return retried(mode, isExclusive, work);
  }

  const reading = <T>(mode: Mode, work: (reader: StoreReader) => Promise<T>): Promise<T> =>
    transaction(mode, false, async (client) => {
      await checkSchema(client, schema, server);
      return work(new PostgresReader(client, schema));
    });

  return {
    sliceSize: 500,
    isJoined,
    read: (work) => reading('read', work),
    scan: (work) => reading('scan', work),
    write(work, { exclusive = false } = {}) {
      // Keys found along the way are locked late, and so out of order. After a deadlock they all go first.
      const wanted = exclusive ? null : new Set<number>();
      return transaction('write', exclusive, async (client) => {
        if (isJoined) await checkIsolation(client);
        const writer = new PostgresWriter(client, schema, wanted);
        await writer.begin();
        await checkSchema(client, schema, server);
        const result = await work(writer);
        await writer.finish();
        return result;
      });
    },
    async analyse() {
      // The server's own analysis comes only after a while, and until then it plans for empty tables.
      const sql = `ANALYZE ${bulkTables.replaceAll('$schema', `"${schema}"`)}`;
      await retried('write', false, (client) => client.query(sql), longestMigrationMs);
    },
    within(client) {
      // A pool has `query` too, but would give each statement another connection.
      if (typeof client?.query === 'function' && !('totalCount' in client)) {
        return postgresDriver({ transaction: client }, place);
      }
      throw new TxsetError('invalidArgument', 'within needs a pg client on which you have sent BEGIN.');
    },
  };
}
