import { openStoreOf } from '../../src/book/store-handle.js';

/** Runs some work, and gives how many rows each of its transactions was given by the store. */
export async function rowsReadBy(store, work) {
  const { driver } = openStoreOf(store);
  const [own, counts] = [{ read: driver.read, scan: driver.scan, write: driver.write }, []];
  const counting = (reader, at) =>
    new Proxy(reader, {
      get: (target, name) =>
        typeof target[name] !== 'function'
          ? target[name]
          : (...args) => {
              // One step to a transaction, at any speed of machine.
              const result = name === 'hasTimeLeft' ? false : target[name](...args);
              const count = (rows) =>
                void (counts[at] += Array.isArray(rows) && name !== 'idsLinkedTo' ? rows.length : 0);
              if (result instanceof Promise) result.then(count, () => {});
              return result;
            },
    });
  for (const [name, call] of Object.entries(own)) {
    driver[name] = (inside, options) =>
      call((reader) => inside(counting(reader, counts.push(0) - 1)), options);
  }
  try {
    await work();
  } finally {
    Object.assign(driver, own);
  }
  return counts;
}
