import type { StoredException } from '../../rules/exceptions/exception.js';
import {
  hasUsage,
  keysOfLikelyPremises,
  showsPremise,
  standingPayments,
  strayExceptions,
} from '../../rules/facts/stray-payments.js';
import { premiseBorneOn, type StateRecord } from '../../rules/family/record.js';
import { invoiceKeys } from '../../rules/invoices/family.js';
import type { StoredPremiseFact } from '../../rules/journal/stored-facts.js';
import { keysForPremise, PremiseSources } from '../../rules/premise-state.js';
import { premiseKind } from '../../rules/premise/premise-record.js';
import type { JournalView } from '../journal/journal-view.js';
import { recordsAt } from './records.js';

/** Whatever shows a premise here also has it derived again, so the answer is never stale. */
export const possibleStraysAt = ({ orders, entries }: PremiseSources): StoredPremiseFact[] =>
  orders.length > 0 || entries.length === 0 || showsPremise(entries)
    ? []
    : standingPayments(entries).filter((payment) => keysOfLikelyPremises(payment).length > 0);

/** @param records - Those at the premise, if they have been read already. */
export async function loadPremise(
  journal: JournalView,
  esiId: string,
  records?: readonly StateRecord[],
): Promise<PremiseSources> {
  await journal.load(keysForPremise(esiId));
  const sources = new PremiseSources(journal, esiId, records ?? (await recordsAt(journal, [esiId])));
  await journal.load(sources.moreKeys);
  return sources;
}

function byPremise(
  esiIds: Iterable<string>,
  records: Iterable<StateRecord | undefined>,
): Map<string | null, StateRecord[]> {
  const found = new Map<string | null, StateRecord[]>();
  for (const esiId of esiIds) found.set(esiId, []);
  for (const record of records) if (record) found.get(premiseBorneOn(record))?.push(record);
  return found;
}

/** Reads many premises at once, as they stand with some changes that are not saved yet. */
export class PremiseLoader {
  /** The stored records of each premise that has been locked and read. */
  private readonly stored = new Map<string | null, StateRecord[]>();

  /** @param unsaved - By record id. */
  constructor(
    private readonly journal: JournalView,
    private readonly unsaved: ReadonlyMap<number, { after: StateRecord | undefined }> = new Map(),
  ) {}

  /** Reads each premise once, however often it is asked. */
  async storedAt(esiIds: readonly string[]): Promise<StateRecord[]> {
    const { journal, stored } = this;
    const unread = esiIds.filter((esiId) => !stored.has(esiId));
    if (unread.length > 0) {
      await journal.load(unread.flatMap(keysForPremise));
      for (const [esiId, records] of byPremise(unread, await recordsAt(journal, unread))) {
        stored.set(esiId, records);
      }
    }
    const records: StateRecord[] = [];
    for (const esiId of esiIds) for (const record of stored.get(esiId) ?? []) records.push(record);
    return records;
  }

  async load(esiIds: readonly string[]): Promise<PremiseSources[]> {
    const { journal } = this;
    if (esiIds.length === 0) return [];
    const records = this.withUnsaved(esiIds, await this.storedAt(esiIds));
    const premises = esiIds.map((esiId) => new PremiseSources(journal, esiId, records.get(esiId) ?? []));
    await journal.load(premises.flatMap(({ moreKeys }) => moreKeys));
    return premises;
  }

  private withUnsaved(
    esiIds: readonly string[],
    stored: readonly StateRecord[],
  ): Map<string | null, StateRecord[]> {
    const records: (StateRecord | undefined)[] = stored.filter(({ id }) => !this.unsaved.has(id));
    for (const { after } of this.unsaved.values()) records.push(after);
    return byPremise(esiIds, records);
  }

  /** Only a premise with orders can be off, so no other is read or locked. */
  private async loadThoseWithOrders(esiIds: readonly string[]): Promise<PremiseSources[]> {
    if (esiIds.length === 0) return [];
    const records = this.withUnsaved(esiIds, await recordsAt(this.journal, esiIds));
    return this.load(esiIds.filter((esiId) => records.get(esiId)?.some(({ kind }) => kind !== premiseKind)));
  }

  /** The ESI IDs that the entries under some loaded keys name. */
  private esiIdsUnder(wanted: Iterable<string>): Set<string> {
    const entries = [...new Set(wanted)].flatMap((key) => this.journal.under(key));
    return new Set(
      entries.flatMap(({ content }) => (content && 'esiId' in content ? (content.esiId ?? []) : [])),
    );
  }

  /** The exceptions of the stray payments at some premises: by ESI ID, and then by the payment's id. */
  async strays(premises: readonly PremiseSources[]): Promise<Map<string, Map<string, StoredException>>> {
    const { journal } = this;
    const found = new Map<string, Map<string, StoredException>>();
    const unknown = premises.flatMap((sources) => {
      const payments = possibleStraysAt(sources);
      return payments.length > 0 ? { esiId: sources.esiId, payments } : [];
    });
    if (unknown.length === 0) return found;
    const leads = unknown.flatMap(({ payments }) => payments.flatMap(keysOfLikelyPremises));
    await journal.load(leads);
    const unknownIds = new Set(unknown.map(({ esiId }) => esiId));
    const elsewhere = await this.loadThoseWithOrders(
      [...this.esiIdsUnder(leads)].filter((esiId) => !unknownIds.has(esiId)),
    );
    const byEsiId = new Map(elsewhere.map((sources) => [sources.esiId, sources]));
    for (const { esiId, payments } of byEsiId.size > 0 ? unknown : []) {
      const named = [...this.esiIdsUnder(payments.flatMap(keysOfLikelyPremises))];
      const exceptions = strayExceptions(
        payments,
        named.flatMap((one) => byEsiId.get(one) ?? []),
      );
      // A premise's usage is long, so it is read only when nothing else has settled the matter.
      if (exceptions.size === 0 || hasUsage(await journal.read(invoiceKeys.billing(esiId)))) {
        continue;
      }
      found.set(esiId, exceptions);
    }
    return found;
  }
}
