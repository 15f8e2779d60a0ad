import { hash53 } from '../../../edi/x12/hash.js';
import type { Reply } from '../visit.js';

const mostKept = 1000;

/** Gives a double click the answer of its first click. Another server would refuse the second as stale. */
export class Replays {
  private readonly replies = new Map<number, Promise<Reply>>();

  /** @param post - All that was posted, with the form's random mark. */
  once(post: string, act: () => Promise<Reply>): Promise<Reply> {
    const key = hash53(post);
    const earlier = this.replies.get(key);
    if (earlier) return earlier;
    const reply = act();
    this.replies.set(key, reply);
    // One that changed nothing may be tried again.
    const forget = (): unknown => this.replies.delete(key);
    reply.then((answer) => 'redirect' in answer || forget(), forget);
    for (const oldest of this.replies.keys()) {
      if (this.replies.size <= mostKept) break;
      this.replies.delete(oldest);
    }
    return reply;
  }
}
