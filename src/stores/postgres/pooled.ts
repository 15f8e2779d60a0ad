import type { PostgresClient } from '../../book/store.js';
import { codeOf } from '../errors.js';
import { withLimit } from '../limit.js';
import {
  within,
  type Bracket,
  type PooledPostgresClient,
  type PostgresPool,
  type Work,
} from './connections.js';
import { explainConnecting } from './errors.js';

const readOnlySession = '25006';

const noAnswer = (): never => {
  throw Object.assign(new Error('The server did not answer in time.'), { code: 'ETIMEDOUT' });
};

/**
 * Lends a pool's connections, each wait with a limit. After a failover the old ones are silent or read-only, so
 * when one turns out so, all that were open by then are dropped.
 */
export class PooledConnections {
  private era = 0;
  private readonly eraOf = new WeakMap<PooledPostgresClient, number>();

  /** @param answerMs - How long to wait for a connection, and for its first answer. */
  constructor(
    private readonly pool: PostgresPool,
    private readonly server: string,
    private readonly answerMs: number,
  ) {}

  /** A client goes back to the pool only if it is known to be outside any transaction. */
  async within<T>(bracket: Bracket, statementMs: number, work: Work<T>): Promise<T> {
    const { client, isNew } = await this.connect();
    let [isBroken, isSilent, hasBegun] = [false, false, false];
    const noteBreak = (): void => void (isBroken = true);
    const giveUp = (): never => ((isSilent = true), noAnswer());
    const limited: PostgresClient = {
      query: async (text, values) =>
        isSilent
          ? noAnswer()
          : withLimit(hasBegun ? statementMs : this.answerMs, client.query(text, values), giveUp),
    };
    // Unheard, a dropped connection's error event would end the process.
    client.on('error', noteBreak);
    try {
      return await within(limited, this.server, bracket, (one) => ((hasBegun = true), work(one)), noteBreak);
    } catch (error) {
      const isReadOnly = codeOf((error as Error | null)?.cause) === readOnlySession;
      if (!isSilent && !isReadOnly) throw error;
      isBroken = true;
      if (this.eraOf.get(client) === this.era) this.era++;
      // A transaction that went silent half way may have been committed.
      if (isNew || (isSilent && hasBegun)) throw error;
    } finally {
      client.release(isBroken);
      if (!isBroken) client.removeListener('error', noteBreak);
    }
    return this.within(bracket, statementMs, work);
  }

  private async connect(): Promise<{ client: PooledPostgresClient; isNew: boolean }> {
    for (;;) {
      const coming = this.pool.connect();
      const client = await withLimit(this.answerMs, coming, () => {
        coming.then((late) => late.release()).catch(() => {});
        return noAnswer();
      }).catch((error: unknown) => {
        throw explainConnecting(error, this.server);
      });
      const era = this.eraOf.get(client);
      if (era === undefined) this.eraOf.set(client, this.era);
      if ((era ?? this.era) === this.era) return { client, isNew: era === undefined };
      client.on('error', () => {});
      client.release(true);
    }
  }
}
