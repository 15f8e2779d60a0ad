import type { Change } from '../rules/family/changes.js';
import { keepingOn } from './keeping.js';
import { readChanges } from './queries/feed.js';
import type { Session } from './session.js';

/** A commit for each change would be slow, so after a kill this many may come again. */
const changesPerCommit = 100;

/** Gives how many changes the handler took. */
export async function follow(
  session: Session,
  name: string,
  handler: (change: Change) => unknown,
): Promise<number> {
  const [kept, key] = [keepingOn(session), `follower:${name}`];
  for (let count = 0; ;) {
    const after = (await kept.read<number>(key)) ?? 0;
    const changes = await session.read(({ reader }) =>
      readChanges(reader, { after, limit: changesPerCommit }),
    );
    if (changes.length === 0) return count;
    let handled = after;
    try {
      for (const change of changes) {
        const { cursor } = change;
        await handler(change);
        [handled, count] = [cursor, count + 1];
      }
    } finally {
      if (handled > after) await kept.change<number>(key, (old) => Math.max(old ?? 0, handled));
    }
  }
}
