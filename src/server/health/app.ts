import { Hono } from 'hono';
import { TxsetError } from '../../book/errors.js';
import type { Status } from '../../rules/health/status.js';
import { withLimit } from '../../stores/limit.js';
import { bearerOf, callerOf, type Access } from '../access/tokens.js';
import type { Service } from '../service.js';
import { metricsOf } from './metrics.js';

/** What can be said of a book that cannot be read. */
type NoStatus = Pick<Status, 'healthy' | 'problems'>;

const longestWaitMs = 8000;

const unreadable = (code: string, message: string): NoStatus => ({
  healthy: false,
  problems: [{ code, message }],
});

export function healthApp({ book, tokens }: Service): Hono<Access> {
  async function read(): Promise<Status | NoStatus> {
    try {
      return (
        (await (await book())?.status()) ?? unreadable('storeMissing', 'The book does not exist. Check --db.')
      );
    } catch (error) {
      if (error instanceof TxsetError) return unreadable(error.code, error.message);
      throw error;
    }
  }
  // Anyone may ask, so those who ask at once share one reading. One that has run out is not shared any more.
  let reading: Promise<Status | NoStatus> | null = null;
  const status = (): Promise<Status | NoStatus> =>
    (reading ??= withLimit(longestWaitMs, read(), () =>
      unreadable('storeUnavailable', 'The store did not answer in time.'),
    ).finally(() => (reading = null)));

  return new Hono<Access>()
    .get('/health', async (context) => {
      const found = await status();
      return context.json(
        bearerOf(context, tokens) ? found : { healthy: found.healthy },
        found.healthy ? 200 : 503,
      );
    })
    .get('/metrics', async (context) => {
      context.set('caller', callerOf(context, tokens));
      return context.text(metricsOf(await status()), 200, {
        'Content-Type': 'text/plain; version=0.0.4; charset=utf-8',
      });
    });
}
