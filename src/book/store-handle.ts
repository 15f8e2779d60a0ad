import { TxsetError } from './errors.js';
import type { StoreDriver } from './store.js';

/**
 * Where a book keeps its journal: from `memoryStore`, `sqliteStore` or `postgresStore`.
 * How the book talks to it is private, so that it can change.
 */
export interface Store {
  readonly kind: 'memory' | 'sqlite' | 'postgres';
  /** Waits for the calls under way, and then releases the file or the connections. It can be called again. */
  close(): Promise<void>;
}

/** A driver, and the calls that are under way on it. */
export class OpenStore {
  private readonly calls = new Set<Promise<unknown>>();
  private closing: Promise<void> | null = null;

  constructor(readonly driver: StoreDriver) {}

  /** A call may be many transactions, and closing waits for them all. */
  async during<T>(work: () => Promise<T>): Promise<T> {
    if (this.closing) throw new TxsetError('storeClosed', 'The store is closed. Open a new one.');
    const call = work();
    this.calls.add(call);
    try {
      return await call;
    } finally {
      this.calls.delete(call);
    }
  }

  async close(): Promise<void> {
    const ended = Promise.allSettled([...this.calls]);
    if (!this.driver.close) return void (await ended);
    return (this.closing ??= ended.then(() => this.driver.close?.()));
  }
}

const opened = new WeakMap<Store, OpenStore>();

export function storeFrom(kind: Store['kind'], driver: StoreDriver): Store {
  const open = new OpenStore(driver);
  const store: Store = { kind, close: () => open.close() };
  opened.set(store, open);
  return store;
}

export function openStoreOf(store: Store): OpenStore {
  const open = opened.get(store);
  if (open) return open;
  throw new TxsetError(
    'invalidArgument',
    '"store" must come from memoryStore(), sqliteStore() or postgresStore().',
  );
}
