import type { Instant } from '../../market/dates.js';
import { rulesVersion } from '../../rules/settings.js';
import { giveWay } from '../give-way.js';
import type { StoreDriver, StoreWriter } from '../store.js';
import { beginRebuild, finishRebuild, stepRebuild, type RebuildReport } from './rebuild.js';
import { UpgradeFirst, usableStanding, type Standing } from './standing.js';

/** A book with no more rows than this is upgraded in a moment, which is not worth an old answer. */
const smallBook = 1000;

/** Runs some work as one of the store's calls, which closing waits for. It fails once the store is closing. */
export type AsCall = <T>(work: () => Promise<T>) => Promise<T>;

async function begin(writer: StoreWriter): Promise<void> {
  const standing = await usableStanding(writer);
  if (standing && standing.version < rulesVersion) await beginRebuild(writer, standing.settings, true);
}

/** Brings a store from an earlier release up to this one's rules, keeping as few calls waiting as it can. */
export class Upgrade {
  /** As the last transaction found it. */
  isUnderWay = false;
  private finishing: Promise<RebuildReport> | null = null;
  private isInBackground = false;

  constructor(
    private readonly driver: StoreDriver,
    private readonly now: () => Instant,
    private readonly asCall: AsCall,
  ) {}

  /** Each transaction begins with this. @param goesOn - With what books it can go on beside an upgrade. */
  check(standing: Standing | null, goesOn: 'any' | 'large' | 'none'): void {
    if (standing && standing.version < rulesVersion) throw new UpgradeFirst('begun');
    const { isUpgrade = false, until = 0 } = standing?.rebuild ?? {};
    this.isUnderWay = isUpgrade;
    if (!isUpgrade) return;
    if (goesOn === 'none' || (goesOn === 'large' && until <= smallBook)) throw new UpgradeFirst('finished');
    // It must not outlive a caller's transaction.
    if (until > smallBook && !this.driver.isJoined) void this.goOnInBackground();
  }

  /** Runs a transaction, after as much of an upgrade as it turns out to need. */
  async around<T>(transaction: () => Promise<T>): Promise<T> {
    for (let needs: UpgradeFirst['needs'] | undefined; ;) {
      try {
        if (needs === 'begun') await this.driver.write(begin, { exclusive: true });
        if (needs === 'moved') await stepRebuild(this.driver, this.now());
        if (needs === 'finished') await this.finish();
        await giveWay();
        return await transaction();
      } catch (error) {
        if (!(error instanceof UpgradeFirst)) throw error;
        needs = error.needs;
      }
    }
  }

  /** Finishes any rebuild. Calls that ask together share one run. */
  finish(): Promise<RebuildReport> {
    return (this.finishing ??= finishRebuild(this.driver, this.now).finally(() => (this.finishing = null)));
  }

  private async goOnInBackground(): Promise<void> {
    if (this.isInBackground) return;
    this.isInBackground = true;
    try {
      while (!this.finishing && !(await this.asCall(() => stepRebuild(this.driver, this.now()))).isOver);
    } catch {
      // The next call tries again, and a write reports the fault. Until then `status` shows `rebuildStopped`.
    } finally {
      this.isInBackground = false;
    }
  }
}
