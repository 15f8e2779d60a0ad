import type { Problem } from '../edi/x12/problem.js';
import { parseInstant } from '../market/central-time.js';
import type { Instant } from '../market/dates.js';
import type { QueuedByItself } from '../rules/facts/decisions.js';
import type { Attribution } from '../rules/input/attribution.js';
import { orderKeys } from '../rules/orders/keys.js';
import {
  rulesFrom,
  rulesVersion,
  settingsText,
  type AutomaticSettings,
  type HealthLimits,
  type OutboundSettings,
  type Retailer,
  type Settings,
} from '../rules/settings.js';
import { TxsetError } from './errors.js';
import { JournalDraft, type WriteContext } from './journal/journal-draft.js';
import { JournalView } from './journal/journal-view.js';
import { randomReference } from './references.js';
import { firstInBacklog, workOffSome } from './state/backlog.js';
import { beginRebuild, finishRebuild, type RebuildReport } from './state/rebuild.js';
import {
  isAbandoned,
  saveStanding,
  standingKey,
  usableStanding,
  waitForUpgrade,
  type Standing,
} from './state/standing.js';
import { Upgrade, type AsCall } from './state/upgrade.js';
import { noteMaintenance } from './state/upkeep.js';
import { WriteFault } from './state/write-fault.js';
import type { StoreDriver, StoreReader, StoreWriter, WriteOptions } from './store.js';

export interface SessionWriteOptions extends WriteOptions {
  /** The work goes on beside an upgrade, unless it calls `waitForUpgrade`. */
  isUrgent?: boolean;
  /** The work brings news, so the book may act on it by itself. */
  acts?: boolean;
  /** Hears what it then queued, once that is committed. */
  onActed?: (deed: Deed) => void;
}

/** A request that the book queued by itself. */
export interface Deed extends QueuedByItself {
  esiId: string;
  /** The id of the fact or the transaction that it rests on. */
  ground: string;
  problems: Problem[];
}

export type Act = (
  session: Session,
  transaction: WriteContext,
  ...news: Parameters<NonNullable<WriteContext['act']>>
) => Promise<Deed[]>;

/** A store, the settings and the clock: what each of the book's operations works with. */
export class Session {
  readonly retailer: Retailer | undefined;
  readonly automatic: AutomaticSettings;
  readonly outbound: OutboundSettings;
  readonly isProduction: boolean;
  readonly health: HealthLimits;
  /** Null if the caller gave none, which means that whatever the store has is right. */
  private readonly ownSettings: string | null;
  readonly writeFault: WriteFault;
  readonly upgrade: Upgrade;
  /** Who is calling. */
  readonly author: string | undefined = undefined;

  constructor(
    readonly driver: StoreDriver,
    settings: Settings,
    private readonly clock: () => Date | string,
    readonly newReference: () => string,
    asCall: AsCall,
    private readonly act: Act,
  ) {
    this.writeFault = new WriteFault(driver);
    this.upgrade = new Upgrade(driver, () => this.now(), asCall);
    const {
      retailer,
      automatic = {},
      outbound = {},
      production = false,
      health = {},
      ...ruleSettings
    } = settings;
    this.health = health;
    this.retailer = retailer;
    this.automatic = automatic;
    this.outbound = outbound;
    this.isProduction = production;
    this.ownSettings = Object.keys(ruleSettings).length > 0 ? settingsText(ruleSettings) : null;
  }

  get isAutomatic(): boolean {
    return Object.values(this.automatic).includes(true);
  }

  /** The same, for a call that says who is making it. */
  by({ by }: Attribution): Session {
    return by === undefined ? this : (Object.create(this, { author: { value: by.trim() } }) as Session);
  }

  /** For a request that nobody is there to try again. A generator that starts afresh with each process must not stop it. */
  async unusedReference(journal: JournalView): Promise<string> {
    const reference = this.newReference();
    return (await journal.read(orderKeys.order(reference))).length === 0 ? reference : randomReference();
  }

  now(): Instant {
    const now = parseInstant(this.clock());
    if (now === null) {
      throw new TxsetError('invalidArgument', 'The clock must give a Date or an ISO 8601 date-time.');
    }
    return now;
  }

  read<T>(work: (journal: JournalView) => Promise<T>): Promise<T> {
    return this.upgrade.around(() => this.driver.read(async (reader) => work(await this.viewOf(reader))));
  }

  /** A read that may be long. */
  scan<T>(work: (journal: JournalView) => Promise<T>): Promise<T> {
    return this.upgrade.around(() => this.driver.scan(async (reader) => work(await this.viewOf(reader))));
  }

  /** It returns once all that follows from the work is derived, which may take more transactions. */
  async write<T>(work: (journal: JournalDraft) => Promise<T>, options: SessionWriteOptions = {}): Promise<T> {
    const [result, { hasBacklog }, deeds] = await this.upgrade
      .around(() =>
        this.driver.write(async (writer): Promise<[T, WriteContext, Deed[]]> => {
          const standing = await this.adoptedStanding(writer);
          this.upgrade.check(standing, options.isUrgent ? 'any' : 'none');
          const done: Deed[] = [];
          const transaction: WriteContext = {
            writer,
            rules: rulesFrom(standing.settings),
            unfinished: standing.rebuild,
            by: this.author,
            act:
              options.acts && this.isAutomatic
                ? async (...news) => void done.push(...(await this.act(this, transaction, ...news)))
                : undefined,
          };
          return [await work(new JournalDraft(transaction)), transaction, done];
        }, options),
      )
      .catch((error: unknown) => {
        this.writeFault.note(error);
        throw error;
      });
    for (const deed of deeds) options.onActed?.(deed);
    if (hasBacklog) await this.workOffBacklog(options.onActed);
    return result;
  }

  /** Whether the store's settings are other than the ones that this book was given. */
  async settingsDiffer(): Promise<boolean> {
    const standing = await this.upgrade.around(() => this.driver.read(usableStanding));
    return standing !== null && this.ownSettings !== null && standing.settings !== this.ownSettings;
  }

  /** @param settings - Null keeps the ones in the store. */
  async rebuild(settings = this.ownSettings): Promise<RebuildReport> {
    await this.read(async () => {});
    await this.write(
      async (journal) => {
        const standing = await this.adoptedStanding(journal.writer);
        const wanted = settings ?? standing.settings;
        if (!standing.rebuild || wanted !== standing.settings) {
          waitForUpgrade(journal, 'finished');
          await beginRebuild(journal.writer, wanted, false);
        }
        await noteMaintenance(journal.writer, 'rebuild', this.now(), this.author);
      },
      { exclusive: true, isUrgent: true },
    );
    return this.upgrade.around(() => finishRebuild(this.driver, () => this.now()));
  }

  /** Finishes whatever a worker that was cut off left half done. */
  async finishAbandonedWork(): Promise<void> {
    const [progress, backlog] = await this.read(
      async ({ reader, unfinished }) => [unfinished, await firstInBacklog(reader)] as const,
    );
    if (progress && isAbandoned(progress)) await this.upgrade.around(() => this.upgrade.finish());
    if (backlog) await this.workOffBacklog();
  }

  private async workOffBacklog(onActed?: SessionWriteOptions['onActed']): Promise<void> {
    const how = { isBulk: true, acts: true, onActed };
    while (await this.write(({ transaction }) => workOffSome(transaction, this.now()), how));
  }

  private async viewOf(reader: StoreReader): Promise<JournalView> {
    const standing = await usableStanding(reader);
    this.upgrade.check(standing, 'large');
    return new JournalView(
      reader,
      rulesFrom(standing?.settings ?? this.ownSettings ?? '{}'),
      standing?.rebuild,
    );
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
}
