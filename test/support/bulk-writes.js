// How much fits in a bulk transaction depends on the machine. These let a test decide it instead.

/** Calls `hook` before each of a driver's bulk transactions, and keeps each of those to one step. */
export function beforeBulkWrites(driver, hook) {
  const { write } = driver;
  let count = 0;
  driver.write = async (work, options) => {
    if (!options?.isBulk) return write(work, options);
    await hook(++count);
    return write((writer) => work(Object.create(writer, { hasTimeLeft: { value: () => false } })), options);
  };
  return () => void (driver.write = write);
}

/**
 * Calls `inside` as a driver's first bulk transaction begins, and `after` when it has ended. The clock stands still,
 * so only someone who is waiting can cut it short.
 */
export function aroundFirstBulkWrite(driver, { inside, after }) {
  const { write } = driver;
  performance.now = () => 0;
  driver.write = async (work, options) => {
    if (!options?.isBulk) return write(work, options);
    driver.write = write;
    const result = await write((writer) => inside().then(() => work(writer)), options);
    await after?.();
    return result;
  };
  return () => void delete performance.now;
}
