import { parseInstant } from '../market/central-time.js';
import type { Instant } from '../market/dates.js';
import {
  rulesFrom,
  rulesVersion,
  settingsText,
  type OutboundSettings,
  type Retailer,
  type Rules,
  type Settings,
  type StoredRules,
} from '../rules/settings.js';
import { TxsetError } from './errors.js';
import { JournalDraft } from './journal/journal-draft.js';
import { JournalView } from './journal/journal-view.js';
import { rebuild, type RebuildReport } from './state/rebuild.js';
import type { StoreDriver, StoreReader, StoreWriter } from './store.js';

const rulesKey = 'rules';

async function storedRules(reader: StoreReader): Promise<StoredRules | null> {
  const json = await reader.value(rulesKey);
  const stored = json === null ? null : (JSON.parse(json) as StoredRules);
  if (stored && stored.version > rulesVersion) {
    throw new TxsetError(
      'storeTooNew',
      'This store was last written by a newer txset-orders. Upgrade this one.',
    );
  }
  return stored;
}

/** A store, the settings and the clock: what each of the book's operations works with. */
export class Session {
  readonly retailer: Retailer | undefined;
  readonly outbound: OutboundSettings;
  readonly isProduction: boolean;
  /** Null if the caller gave none, which means that whatever the store has is right. */
  private readonly ownSettings: string | null;
  private isCurrent = false;

  constructor(
    readonly driver: StoreDriver,
    { retailer, outbound = {}, production = false, ...ruleSettings }: Settings,
    private readonly clock: () => Date | string,
    readonly newReference: () => string,
  ) {
    this.retailer = retailer;
    this.outbound = outbound;
    this.isProduction = production;
    this.ownSettings = Object.keys(ruleSettings).length > 0 ? settingsText(ruleSettings) : null;
  }

  now(): Instant {
    const now = parseInstant(this.clock());
    if (now === null) {
      throw new TxsetError('invalidArgument', 'The clock must give a Date or an ISO 8601 date-time.');
    }
    return now;
  }

  async read<T>(work: (journal: JournalView) => Promise<T>): Promise<T> {
    await this.upgrade();
    return this.driver.read(async (reader) => {
      const settings = (await storedRules(reader))?.settings ?? this.ownSettings ?? '{}';
      return work(new JournalView(reader, rulesFrom(settings)));
    });
  }

  async write<T>(work: (journal: JournalDraft) => Promise<T>): Promise<T> {
    await this.upgrade();
    return this.driver.write(async (writer) =>
      work(new JournalDraft(writer, await this.adoptedRules(writer))),
    );
  }

  /** Whether the store's settings are other than the ones that this book was given. */
  async settingsDiffer(): Promise<boolean> {
    const stored = await this.driver.read(storedRules);
    return stored !== null && this.ownSettings !== null && stored.settings !== this.ownSettings;
  }

  /** @param settings - Null keeps the ones in the store. */
  async rebuild(settings = this.ownSettings): Promise<RebuildReport> {
    await this.upgrade();
    return this.driver.write(
      async (writer) => {
        const stored = await storedRules(writer);
        return rebuild(writer, await this.storeRules(writer, settings ?? stored?.settings ?? '{}'), {
          now: this.now(),
        });
      },
      { exclusive: true },
    );
  }

  private async adoptedRules(writer: StoreWriter): Promise<Rules> {
    let stored = await storedRules(writer);
    if (!stored) {
      await writer.lock([rulesKey]);
      stored = await storedRules(writer);
    }
    return stored ? rulesFrom(stored.settings) : this.storeRules(writer, this.ownSettings ?? '{}');
  }

  private async storeRules(writer: StoreWriter, settings: string): Promise<Rules> {
    await writer.setValue(
      rulesKey,
      JSON.stringify({ version: rulesVersion, settings } satisfies StoredRules),
    );
    return rulesFrom(settings);
  }

  /** What new rules find in old history is no news, so it goes on the feed as backfill. */
  private async rebuildIfOld(writer: StoreWriter): Promise<void> {
    const stored = await storedRules(writer);
    if (!stored || stored.version === rulesVersion) return;
    const rules = await this.storeRules(writer, stored.settings);
    await rebuild(writer, rules, { now: this.now(), backfill: true, deadlines: 'new' });
  }

  /** State that an earlier release derived by other rules is derived again, once. */
  private async upgrade(): Promise<void> {
    if (this.isCurrent) return;
    const stored = await this.driver.read(storedRules);
    if (stored && stored.version < rulesVersion) {
      await this.driver.write((writer) => this.rebuildIfOld(writer), { exclusive: true });
    }
    this.isCurrent = true;
  }
}
