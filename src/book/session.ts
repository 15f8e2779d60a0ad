import { parseInstant } from '../market/central-time.js';
import type { Instant } from '../market/dates.js';
import type { Attribution } from '../rules/input/attribution.js';
import {
  rulesFrom,
  rulesVersion,
  settingsText,
  type HealthLimits,
  type OutboundSettings,
  type Retailer,
  type Settings,
} from '../rules/settings.js';
import { TxsetError } from './errors.js';
import { giveWay } from './give-way.js';
import { JournalDraft } from './journal/journal-draft.js';
import { JournalView } from './journal/journal-view.js';
import { beginRebuild, finishRebuild, type RebuildReport } from './state/rebuild.js';
import {
  isAbandoned,
  saveStanding,
  standingKey,
  UpgradeFirst,
  usableStanding,
  type Standing,
} from './state/standing.js';
import { noteMaintenance } from './state/upkeep.js';
import { WriteFault } from './state/write-fault.js';
import type { StoreDriver, StoreReader, StoreWriter, WriteOptions } from './store.js';

export interface SessionWriteOptions extends WriteOptions {
  /** The work calls `catchUp` for each premise that it touches, and so need not wait for an upgrade. */
  catchesUp?: boolean;
}

function checkUpgraded(standing: Standing | null, catchesUp = false): void {
  if (standing && standing.version < rulesVersion) throw new UpgradeFirst('begun');
  if (standing?.rebuild?.isUpgrade && !catchesUp) throw new UpgradeFirst('finished');
}

async function beginUpgrade(writer: StoreWriter): Promise<void> {
  const standing = await usableStanding(writer);
  if (standing && standing.version < rulesVersion) await beginRebuild(writer, standing.settings, true);
}

/** A store, the settings and the clock: what each of the book's operations works with. */
export class Session {
  readonly retailer: Retailer | undefined;
  readonly outbound: OutboundSettings;
  readonly isProduction: boolean;
  readonly health: HealthLimits;
  /** Null if the caller gave none, which means that whatever the store has is right. */
  private readonly ownSettings: string | null;
  private rebuilding: Promise<RebuildReport> | null = null;

  constructor(
    readonly driver: StoreDriver,
    private readonly settings: Settings,
    private readonly clock: () => Date | string,
    readonly newReference: () => string,
    /** Who is calling. */
    readonly author?: string,
    readonly writeFault = new WriteFault(driver),
  ) {
    const { retailer, outbound = {}, production = false, health = {}, ...ruleSettings } = settings;
    this.health = health;
    this.retailer = retailer;
    this.outbound = outbound;
    this.isProduction = production;
    this.ownSettings = Object.keys(ruleSettings).length > 0 ? settingsText(ruleSettings) : null;
  }

  /** The same, for a call that says who is making it. */
  by({ by }: Attribution): Session {
    return by === undefined
      ? this
      : new Session(this.driver, this.settings, this.clock, this.newReference, by.trim(), this.writeFault);
  }

  now(): Instant {
    const now = parseInstant(this.clock());
    if (now === null) {
      throw new TxsetError('invalidArgument', 'The clock must give a Date or an ISO 8601 date-time.');
    }
    return now;
  }

  read<T>(work: (journal: JournalView) => Promise<T>): Promise<T> {
    return this.upgraded(() => this.driver.read(async (reader) => work(await this.viewOf(reader))));
  }

  /** A read that may be long. */
  scan<T>(work: (journal: JournalView) => Promise<T>): Promise<T> {
    return this.upgraded(() => this.driver.scan(async (reader) => work(await this.viewOf(reader))));
  }

  write<T>(work: (journal: JournalDraft) => Promise<T>, options: SessionWriteOptions = {}): Promise<T> {
    return this.upgraded(() =>
      this.driver.write(async (writer) => {
        const standing = await this.adoptedStanding(writer);
        checkUpgraded(standing, options.catchesUp);
        return work(new JournalDraft(writer, rulesFrom(standing.settings), standing.rebuild, this.author));
      }, options),
    ).catch((error: unknown) => {
      this.writeFault.note(error);
      throw error;
    });
  }

  /** Whether the store's settings are other than the ones that this book was given. */
  async settingsDiffer(): Promise<boolean> {
    const standing = await this.upgraded(() => this.driver.read(usableStanding));
    return standing !== null && this.ownSettings !== null && standing.settings !== this.ownSettings;
  }

  /** @param settings - Null keeps the ones in the store. */
  async rebuild(settings = this.ownSettings): Promise<RebuildReport> {
    await this.write(
      async ({ writer }) => {
        const standing = await this.adoptedStanding(writer);
        const wanted = settings ?? standing.settings;
        if (!standing.rebuild || wanted !== standing.settings) await beginRebuild(writer, wanted, false);
        await noteMaintenance(writer, 'rebuild', this.now(), this.author);
      },
      { exclusive: true },
    );
    return this.upgraded(() => finishRebuild(this.driver, () => this.now()));
  }

  async finishAbandonedRebuild(): Promise<void> {
    const progress = (await this.read(({ reader }) => usableStanding(reader)))?.rebuild;
    if (progress && isAbandoned(progress)) await this.upgraded(() => this.finishOnce());
  }

  private async viewOf(reader: StoreReader): Promise<JournalView> {
    const standing = await usableStanding(reader);
    checkUpgraded(standing);
    return new JournalView(reader, rulesFrom(standing?.settings ?? this.ownSettings ?? '{}'));
  }

  /** The first writer's settings become the store's. */
  private async adoptedStanding(writer: StoreWriter): Promise<Standing> {
    let standing = await usableStanding(writer);
    if (standing) return standing;
    await writer.lock([standingKey]);
    standing = await usableStanding(writer);
    if (!standing) {
      await saveStanding(writer, (standing = { version: rulesVersion, settings: this.ownSettings ?? '{}' }));
    }
    return standing;
  }

  private finishOnce(): Promise<RebuildReport> {
    return (this.rebuilding ??= finishRebuild(this.driver, () => this.now()).finally(
      () => (this.rebuilding = null),
    ));
  }

  /** Runs a transaction, after as much of an upgrade as it turns out to need. */
  private async upgraded<T>(transaction: () => Promise<T>): Promise<T> {
    for (let needs: UpgradeFirst['needs'] | undefined; ;) {
      try {
        if (needs === 'begun') await this.driver.write(beginUpgrade, { exclusive: true });
        if (needs === 'finished') await this.finishOnce();
        await giveWay();
        return await transaction();
      } catch (error) {
        if (!(error instanceof UpgradeFirst)) throw error;
        needs = error.needs;
      }
    }
  }
}
