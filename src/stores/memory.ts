import { storeFrom, type Store } from '../book/store-handle.js';
import { MemoryTables } from './memory-tables.js';
import { Turns } from './turns.js';

/** A store that lasts as long as the process: for tests, simulations and browsers. */
export function memoryStore(): Store {
  let current = { tables: new MemoryTables(), scans: 0 };
  const turns = new Turns();
  return storeFrom('memory', {
    sliceSize: 128,
    read: (work) => turns.take(() => work(current.tables)),
    async scan(work) {
      const view = await turns.take(async () => {
        current.scans++;
        return current;
      });
      return work(view.tables).finally(() => view.scans--);
    },
    write: (work) =>
      turns.take(() => {
        // A scan keeps the tables that it began with.
        if (current.scans > 0) current = { tables: current.tables.copy(), scans: 0 };
        return current.tables.atomically(work);
      }),
  });
}
