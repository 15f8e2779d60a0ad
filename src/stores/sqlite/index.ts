import { TxsetError } from '../../book/errors.js';
import { giveWay } from '../../book/give-way.js';
import { storeFrom, type Store } from '../../book/store-handle.js';
import type { StoreDriver, StoreReader } from '../../book/store.js';
import { Turns } from '../turns.js';
import { Connection } from './connection.js';
import { explain } from './errors.js';

/** How to open a SQLite store. */
export interface SqliteOptions {
  /** How long to wait for a writer that holds the file and commits nothing. 25 seconds unless given. */
  lockTimeoutMs?: number;
  /** Hears if a SQL view is left out as the store is set up. Node's own warnings unless given. */
  onWarning?: (message: string) => void;
}

const isStoreFault = (error: unknown): boolean =>
  error instanceof TxsetError && error.code.startsWith('store');

/** A store in one file, which is created at first use, for its owner only. Several processes can share it. */
export function sqliteStore(
  path: string,
  { lockTimeoutMs = 25_000, onWarning = (message) => process.emitWarning(message) }: SqliteOptions = {},
): Store {
  if (typeof path !== 'string' || path.trim() === '') {
    throw new TxsetError('invalidArgument', 'sqliteStore needs the path of a file.');
  }
  const isInMemory = path === ':memory:';
  const turns = new Turns();
  const options = { path, lockTimeoutMs, onWarning, isWanted: () => turns.isAnyoneWaiting };
  let open: Connection | undefined;

  function disconnect(): void {
    open?.close();
    open = undefined;
  }

  /** It stays open, since the new file must not be opened beside the old one's log. */
  function refuseIfAdrift(): void {
    if (!open?.isAdrift) return;
    throw new TxsetError(
      'storeUnreadable',
      `${path} was moved, deleted or replaced while it was in use, so nothing more is written. Stop every worker, and put the right file back. If that is a backup, run "txset recover".`,
    );
  }

  const inTurn = <T>(work: (connection: Connection) => Promise<T>): Promise<T> =>
    turns.take(async () => {
      refuseIfAdrift();
      try {
        return await work((open ??= await Connection.open(options)));
      } catch (error) {
        const explained = explain(error, path);
        // The next call starts afresh, as it must if the file has been mended or replaced.
        if (isStoreFault(explained) && !isInMemory) disconnect();
        throw explained;
      }
    });

  const read: StoreDriver['read'] = (work) => inTurn((connection) => connection.read(work));

  async function scan<T>(work: (reader: StoreReader) => Promise<T>): Promise<T> {
    let own: Connection | undefined;
    try {
      // In turn, so that it sees what calls made before it have written.
      own = await turns.take(async () => {
        refuseIfAdrift();
        return Connection.open(options);
      });
      return await own.read(work);
    } catch (error) {
      throw explain(error, path);
    } finally {
      own?.close();
    }
  }

  async function inBulk<T>(work: (connection: Connection) => Promise<T>): Promise<T> {
    await giveWay();
    await open?.letOthersIn();
    return inTurn(work);
  }

  async function settle(): Promise<void> {
    const merge = await inTurn((connection) => connection.read(async ({ links }) => links.planMerge()));
    while (merge && merge.done < merge.pairs.length) await inBulk((connection) => connection.merge(merge));
  }

  return storeFrom('sqlite', {
    sliceSize: 128,
    read,
    scan: isInMemory ? read : scan,
    async write(work, { isBulk = false } = {}) {
      if (!isBulk) return inTurn((connection) => connection.write(work, false));
      const result = await inBulk((connection) => connection.write(work, true));
      if (open?.needsMerge) await settle();
      return result;
    },
    settle,
    close: () => turns.take(async () => disconnect()),
  });
}
