import { keepingOf } from '../../book/keeping.js';
import type { OrderBook } from '../../book/order-book.js';
import { formatProblem } from '../../edi/x12/problem.js';
import { packageVersion } from '../../files/package.js';
import { alertsIn } from '../../rules/weather/alerts.js';
import { pollingName, type Polling } from '../../rules/weather/polling.js';
import type { Log } from '../service.js';
import { backOffMs, whyUnanswered } from './back-off.js';

export const usualLimits = {
  everyMs: 600_000,
  /** The service asks for about five seconds after a request that was over its limit. */
  firstWaitMs: 5000,
  timeoutMs: 30_000,
  /** A full page is some megabytes. */
  pageBytes: 16_000_000,
  pages: 40,
};

class PollFailed extends Error {
  constructor(
    message: string,
    readonly retryAfter: string | null = null,
  ) {
    super(message);
  }
}

async function textOf({ body }: Response, mostBytes: number): Promise<string> {
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
    if ((bytes += chunk.length) > mostBytes) throw new PollFailed(`Its answer was over ${mostBytes} bytes`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}

/** Reads the last seven days' alerts for Texas into the book, again and again. */
export class WeatherPoll {
  private readonly first: URL;
  private dueAt = 0;
  private failures = 0;
  private reported = new Set<string>();

  private constructor(
    private readonly book: OrderBook,
    base: URL,
    private readonly log: Log,
    private readonly limits: typeof usualLimits,
  ) {
    // Not /alerts/active, which an advisory leaves while its two days still run.
    this.first = new URL(`${base.pathname.replace(/\/+$/, '')}/alerts?area=TX&status=actual`, base);
  }

  /** From now on, weather that has not been read is not known. */
  static async open(book: OrderBook, base: URL, log: Log, limits = usualLimits): Promise<WeatherPoll> {
    await keepingOf(book).change<Polling>(pollingName, (old) => (old ? undefined : { readAt: null }));
    return new WeatherPoll(book, base, log, limits);
  }

  /** Does nothing until it is time. */
  async poll(stopping: AbortSignal): Promise<void> {
    if (performance.now() < this.dueAt) return;
    const kept = keepingOf(this.book);
    try {
      await this.readAll(stopping);
      await kept.change<Polling>(pollingName, (_, { now }) => ({ readAt: now }));
      [this.failures, this.dueAt] = [0, performance.now() + this.limits.everyMs];
    } catch (error) {
      if (stopping.aborted) return;
      const isTheirs = error instanceof PollFailed;
      this.dueAt =
        performance.now() +
        backOffMs(++this.failures, isTheirs ? error.retryAfter : null, this.limits.firstWaitMs);
      if (!isTheirs) throw error;
      const failure = `The weather service failed. ${error.message}.`;
      this.log('warning', 'weatherFailed', { message: failure });
      await kept.change<Polling>(pollingName, (old) => ({ readAt: old?.readAt ?? null, failure }));
    }
  }

  /** Each page is recorded as it comes, so that a later one which fails loses nothing. */
  private async readAll(stopping: AbortSignal): Promise<void> {
    const [asked, problems] = [new Set<string>(), new Set<string>()];
    let recorded = 0;
    for (let url: URL | null = this.first; url && !asked.has(url.href);) {
      if (asked.add(url.href).size > this.limits.pages) {
        throw new PollFailed(`It had over ${this.limits.pages} pages`);
      }
      const { text, next } = await this.fetchPage(url, stopping);
      const report = await this.book.recordWeather(text, { by: 'weather' });
      recorded += report.recorded;
      for (const problem of report.problems) problems.add(formatProblem(problem));
      url = next;
    }
    for (const message of problems) {
      if (!this.reported.has(message)) this.log('warning', 'weatherProblem', { message });
    }
    this.reported = problems;
    this.log('info', 'weatherRead', { pages: asked.size, recorded });
  }

  private async fetchPage(url: URL, stopping: AbortSignal): Promise<{ text: string; next: URL | null }> {
    const { timeoutMs, pageBytes } = this.limits;
    const ending = new AbortController();
    const stop = (): void => ending.abort();
    const timer = setTimeout(() => ending.abort(new DOMException('', 'TimeoutError')), timeoutMs);
    stopping.addEventListener('abort', stop);
    try {
      stopping.throwIfAborted();
      const headers = { 'User-Agent': `txset-orders/${packageVersion()}`, Accept: 'application/geo+json' };
      const answer = await fetch(url, { headers, redirect: 'manual', signal: ending.signal });
      if (!answer.ok) throw new PollFailed(`It answered ${answer.status}`, answer.headers.get('retry-after'));
      const text = await textOf(answer, pageBytes);
      const page = JSON.parse(text) as { pagination?: { next?: unknown } };
      const alerts = alertsIn(page);
      if (!alerts) throw new SyntaxError();
      const next = alerts.length > 0 ? page.pagination?.next : undefined;
      // Only the link's query is taken, so that no answer can send us to another host.
      return { text, next: typeof next === 'string' ? new URL(new URL(next, url).search, url) : null };
    } catch (error) {
      if (error instanceof PollFailed) throw error;
      throw new PollFailed(
        error instanceof SyntaxError ? 'Its answer was no list of alerts' : whyUnanswered(error, timeoutMs),
      );
    } finally {
      stop();
      clearTimeout(timer);
      stopping.removeEventListener('abort', stop);
    }
  }
}
