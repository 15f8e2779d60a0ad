import { createHash, randomUUID } from 'node:crypto';
import { feedMarksName, withNewMark, type FeedMarks } from '../../book/feed-marks.js';
import { keepingOf, type Keeping } from '../../book/keeping.js';
import type { OrderBook } from '../../book/order-book.js';
import type { Change } from '../../rules/family/changes.js';
import type { Log } from '../service.js';
import { backOffMs, whyUnanswered } from './back-off.js';
import { payloadOf, headersFor, type WebhookTarget } from './webhook-message.js';

/** Where one URL stands. Its times are the system's, since the book's clock may be standing still. */
interface Progress {
  cursor: number;
  /** The server that is posting, and until when the others leave that to it. */
  holder?: string;
  heldUntil?: number;
}

export const usualLimits = {
  timeoutMs: 15_000,
  /** It is renewed while a post is under way, so a server that is killed is soon replaced. */
  leaseMs: 6000,
  /** One bad answer is no reason to page anyone. */
  graceMs: 20_000,
  firstWaitMs: 1000,
};

const hashOf = (text: string): string => createHash('sha256').update(text).digest('base64url').slice(0, 27);

/** Posts the feed to one URL, in order and at least once. */
export class Webhook {
  private readonly me = randomUUID();
  private readonly name: string;
  private readonly kept: Keeping;
  private failing: { since: number; count: number; retryAt: number; why: string } | undefined;
  private told: { at: number; failure: string | undefined } | undefined;

  private constructor(
    private readonly book: OrderBook,
    private readonly target: WebhookTarget,
    private readonly log: Log,
    private readonly limits: typeof usualLimits,
  ) {
    [this.name, this.kept] = [`webhook:${hashOf(target.url)}`, keepingOf(book)];
  }

  /** A URL that is new to the book starts at the feed's end. */
  static async open(
    book: OrderBook,
    target: WebhookTarget,
    log: Log,
    limits = usualLimits,
  ): Promise<Webhook> {
    const webhook = new Webhook(book, target, log, limits);
    await webhook.kept.change<FeedMarks>(feedMarksName, (marks) =>
      marks ? undefined : withNewMark(null, 0),
    );
    await webhook.kept.change<Progress>(webhook.name, (old, { lastCursor }) =>
      old ? undefined : { cursor: lastCursor },
    );
    return webhook;
  }

  /** Posts until it has caught up, or must wait. */
  async post(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      const { cursor = 0 } = (await this.kept.read<Progress>(this.name)) ?? {};
      const changes = await this.book.changes({ after: cursor, limit: 200 });
      if (changes.length === 0) return this.report((this.failing = undefined));
      if (!(await this.hold(cursor))) return void (this.failing = undefined);
      const isCaughtUp =
        Date.now() >= (this.failing?.retryAt ?? 0) && (await this.postAll(changes, cursor, signal));
      await this.report(this.failing);
      if (!isCaughtUp) return;
    }
  }

  private async postAll(changes: readonly Change[], from: number, signal: AbortSignal): Promise<boolean> {
    const marks = (await this.kept.read<FeedMarks>(feedMarksName)) ?? [];
    let stored = from;
    for (const change of changes) {
      const mark = marks.findLast(([after]) => after < change.cursor)?.[1];
      if (!change.backfill && !(await this.deliver(change, `${mark}`, stored, signal))) return false;
      if (change.backfill && change !== changes.at(-1)) continue;
      if (!(await this.hold(stored, change.cursor))) return false;
      stored = change.cursor;
    }
    return true;
  }

  /** Takes or renews the lease, and moves the cursor. False if another server has the lease, or has moved on. */
  private async hold(from: number, cursor = from): Promise<boolean> {
    const { leaseMs } = this.limits;
    const progress = await this.kept.change<Progress>(this.name, (old) => {
      const left = (old?.heldUntil ?? 0) - Date.now();
      // A lease from a clock that was fast is void.
      const isTheirs = old?.holder !== this.me && left > 0 && left < 10 * leaseMs;
      return isTheirs || old?.cursor !== from
        ? undefined
        : { cursor, holder: this.me, heldUntil: Date.now() + leaseMs };
    });
    return progress?.holder === this.me && progress.cursor === cursor;
  }

  private async deliver(
    change: Change,
    mark: string,
    stored: number,
    stopping: AbortSignal,
  ): Promise<boolean> {
    const { timeoutMs, leaseMs } = this.limits;
    const [body, ending] = [payloadOf(change), new AbortController()];
    // A backup that is put back with no `recover` uses its cursors again, for other changes.
    const id = `msg_${hashOf(`${mark} ${body}`)}`;
    const stop = (): void => ending.abort();
    const renewing = setInterval(
      () => void this.hold(stored).then((isHeld) => isHeld || stop(), stop),
      leaseMs / 3,
    );
    const timer = setTimeout(() => ending.abort(new DOMException('', 'TimeoutError')), timeoutMs);
    stopping.addEventListener('abort', stop);
    try {
      if (stopping.aborted) return false;
      const headers = headersFor(this.target, id, body);
      const answer = await fetch(this.target.url, {
        method: 'POST',
        headers,
        body,
        redirect: 'manual',
        signal: ending.signal,
      });
      await answer.body?.cancel();
      if (answer.ok) return !(this.failing = undefined);
      return this.fail(change, `It answered ${answer.status}`, answer);
    } catch (error) {
      return (error as Error).name !== 'AbortError' && this.fail(change, whyUnanswered(error, timeoutMs));
    } finally {
      clearInterval(renewing);
      clearTimeout(timer);
      stopping.removeEventListener('abort', stop);
    }
  }

  private fail({ cursor }: Change, why: string, answer?: Response): false {
    const { since = Date.now(), count = 0 } = this.failing ?? {};
    this.failing =
      answer?.status === 410
        ? {
            since: 0,
            count,
            retryAt: Infinity,
            why: 'The receiver answered 410, so nothing more is posted until the service is started again.',
          }
        : {
            since,
            count: count + 1,
            retryAt:
              Date.now() + backOffMs(count + 1, answer?.headers.get('retry-after'), this.limits.firstWaitMs),
            why: `The receiver has not taken change ${cursor}. ${why}.`,
          };
    this.log('warning', 'webhookFailed', { cursor, message: this.failing.why });
    return false;
  }

  private async report(failing: Webhook['failing']): Promise<void> {
    const failure = failing && Date.now() - failing.since >= this.limits.graceMs ? failing.why : undefined;
    if (this.told?.failure === failure && Date.now() - (this.told?.at ?? 0) < 10_000) return;
    await this.kept.heartbeat('posting', { failure });
    this.told = { at: Date.now(), failure };
  }
}
