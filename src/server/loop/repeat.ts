import { setTimeout as sleep } from 'node:timers/promises';
import { TxsetError } from '../../book/errors.js';
import { CannotRun } from '../../files/errors.js';
import type { Log } from '../service.js';

const retryMs = 2000;
/** A fault that lasts is logged again this often. */
const reminderMs = 60_000;

/** The words for a fault. One of our own names no customer, and any other shows only where it happened. */
export function describeFault(error: unknown): { code: string; message: string } {
  if (error instanceof AggregateError) return describeFault(error.errors[0]);
  if (error instanceof TxsetError) return { code: error.code, message: error.message };
  if (error instanceof CannotRun) return { code: 'fileFault', message: error.message };
  const { name, stack = '' } = Object(error) as Error;
  const frames = stack.split('\n').filter((line) => /^\s+at /.test(line));
  return {
    code: 'unexpected',
    message: `${name}, which should not happen. Please report this:\n${frames.join('\n')}`,
  };
}

/** A job that is done again and again until the loop stops. No fault ends it. */
export class Repeated {
  /** Whether its last pass, if it has had one, ended well. */
  isWorking = true;
  readonly ended: Promise<void>;
  private fault = { message: '', loggedAt: 0 };

  constructor(
    private readonly job: string,
    private readonly work: () => Promise<unknown>,
    private readonly options: { everyMs: number; signal: AbortSignal; log: Log },
  ) {
    this.ended = this.run();
  }

  async pass(): Promise<void> {
    const { job, options } = this;
    try {
      await this.work();
      if (!this.isWorking) options.log('info', 'recovered', { job });
      this.isWorking = true;
    } catch (error) {
      const fault = describeFault(error);
      if (
        this.isWorking ||
        fault.message !== this.fault.message ||
        performance.now() - this.fault.loggedAt > reminderMs
      ) {
        options.log('error', 'failed', { job, ...fault });
        this.fault = { message: fault.message, loggedAt: performance.now() };
      }
      this.isWorking = false;
    }
  }

  private async run(): Promise<void> {
    const { everyMs, signal } = this.options;
    while (!signal.aborted) {
      await this.pass();
      await sleep(this.isWorking ? everyMs : retryMs, undefined, { signal }).catch(() => {});
    }
  }
}
