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
  readonly ended: Promise<void>;
  /** When a pass last ended well or got some work done, by `performance.now()`. */
  workedAt = -Infinity;
  private heardAt = performance.now();
  private fault: { message: string; loggedAt: number } | undefined;

  /** @param work - In a long pass, it calls `onProgress` whenever it has got on. */
  constructor(
    private readonly job: string,
    private readonly work: (onProgress: () => void) => Promise<unknown>,
    private readonly options: { everyMs: number; signal: AbortSignal; log: Log; stuckMs?: number },
  ) {
    this.ended = this.run();
  }

  /** Why it is not working: its last pass failed, or this one is stuck. */
  get failure(): string | undefined {
    const { stuckMs = Infinity } = this.options;
    const isStuck = performance.now() - this.heardAt > stuckMs;
    return (
      this.fault?.message ??
      (isStuck ? `It has waited over ${stuckMs / 1000} seconds for the store or a folder.` : undefined)
    );
  }

  async pass(): Promise<void> {
    const noteWork = (): void => void (this.workedAt = this.heardAt = performance.now());
    try {
      await this.work(noteWork);
      noteWork();
      if (this.fault) this.options.log('info', 'recovered', { job: this.job });
      this.fault = undefined;
    } catch (error) {
      this.fail(describeFault(error));
    }
  }

  /** Logs a pass that is stuck, since that cannot log itself. */
  check(): void {
    const message = this.failure;
    if (message !== undefined && !this.fault) this.fail({ code: 'stuck', message });
  }

  private fail({ code, message }: { code: string; message: string }): void {
    const now = performance.now();
    if (message === this.fault?.message && now - this.fault.loggedAt < reminderMs) return;
    this.options.log('error', 'failed', { job: this.job, code, message });
    this.fault = { message, loggedAt: now };
  }

  private async run(): Promise<void> {
    const { everyMs, signal } = this.options;
    while (!signal.aborted) {
      await this.pass();
      await sleep(this.fault ? retryMs : everyMs, undefined, { signal }).catch(() => {});
    }
  }
}
