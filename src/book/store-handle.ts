import { TxsetError } from './errors.js';
import type { StoreDriver } from './store.js';

/**
 * Where a book keeps its journal: from `memoryStore`, `sqliteStore` or `postgresStore`.
 * How the book talks to it is private, so that it can change.
 */
export interface Store {
  readonly kind: 'memory' | 'sqlite' | 'postgres';
  /** Releases the file or the connections that the store opened. */
  close(): Promise<void>;
}

const drivers = new WeakMap<Store, StoreDriver>();

export function storeFrom(kind: Store['kind'], driver: StoreDriver): Store {
  const store: Store = { kind, close: () => driver.close() };
  drivers.set(store, driver);
  return store;
}

export function driverOf(store: Store): StoreDriver {
  const driver = drivers.get(store);
  if (driver) return driver;
  throw new TxsetError(
    'invalidArgument',
    '"store" must come from memoryStore(), sqliteStore() or postgresStore().',
  );
}
