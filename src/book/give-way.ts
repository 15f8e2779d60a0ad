/** Work holds the event loop for about this long at a stretch. */
const stretchMs = 10;

// Taken now, so that a test which fakes the timers later does not stop the book. A browser has no setImmediate.
const clock = Date.now.bind(Date);
const later: (resume: () => void) => unknown =
  globalThis.setImmediate ?? globalThis.setTimeout ?? ((resume) => resume());

let lastAt = 0;

/** For a tight loop, in which even an `await` that does nothing would show. */
export const isTimeToGiveWay = (): boolean => Math.abs(clock() - lastAt) >= stretchMs;

/** Lets timers and I/O run, unless they just have. */
export async function giveWay(): Promise<void> {
  if (!isTimeToGiveWay()) return;
  await new Promise<void>((resume) => later(resume));
  lastAt = clock();
}
