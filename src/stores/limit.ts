/** Waits for work for so long, and then gives or throws what `onLate` does. The work is left to itself. */
export async function withLimit<T>(ms: number, work: Promise<T>, onLate: () => T): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise((wake) => {
    // If it was this process that stalled, the answer is waiting to be read, and that comes before an immediate.
    timer = setTimeout(() => setImmediate(wake), Math.min(ms, 2 ** 31 - 1));
  });
  const result = await Promise.race([work.then((value) => ({ value })), late.then(() => null)]).finally(() =>
    clearTimeout(timer),
  );
  return result ? result.value : onLate();
}
