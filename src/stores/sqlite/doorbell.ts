import { rmSync, statSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

/** A waiting writer rings every few milliseconds, so an older ring was left by one that died. */
const ringLastsMs = 200;
/** A steady stream of other writers slows bulk work, but cannot stop it. */
const longestPauseMs = 100;

/**
 * SQLite has no queue, so a writer that begins again at once would keep the file for ever. A writer that is waiting
 * says so with a small file beside the book, and bulk work looks for that. It is only a hint: no fault in it matters.
 */
export class Doorbell {
  private hasRung = false;

  constructor(private readonly path: string) {}

  get isRinging(): boolean {
    try {
      return (
        Math.abs(Date.now() - (statSync(this.path, { throwIfNoEntry: false })?.mtimeMs ?? 0)) < ringLastsMs
      );
    } catch {
      return false;
    }
  }

  ring(): void {
    this.hasRung = true;
    quietly(() => writeFileSync(this.path, ''));
  }

  stop(): void {
    if (this.hasRung) quietly(() => rmSync(this.path, { force: true }));
    this.hasRung = false;
  }

  async letOthersIn(): Promise<void> {
    for (const until = performance.now() + longestPauseMs; this.isRinging && performance.now() < until;) {
      await sleep(2);
    }
  }
}

function quietly(work: () => void): void {
  try {
    work();
  } catch {
    // Whoever is waiting gets in at a later commit.
  }
}
