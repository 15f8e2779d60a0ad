import type { StoredException } from '../../rules/exceptions/exception.js';
import {
  hasUsage,
  keysOfLikelyPremises,
  showsPremise,
  standingPayments,
  strayExceptions,
} from '../../rules/facts/stray-payments.js';
import type { StateRecord } from '../../rules/family/record.js';
import { invoiceKeys } from '../../rules/invoices/family.js';
import { keys } from '../../rules/journal/keys.js';
import type { StoredPremiseFact } from '../../rules/journal/stored-facts.js';
import { keysForPremise, PremiseSources } from '../../rules/premise-state.js';
import { premiseKind } from '../../rules/premise/premise-record.js';
import type { JournalView } from '../journal/journal-view.js';
import { lookupOf, recordOfRow } from './records.js';

/** Whatever shows a premise here also has it derived again, so the answer is never stale. */
export const possibleStraysAt = ({ orders, entries }: PremiseSources): StoredPremiseFact[] =>
  orders.length > 0 || entries.length === 0 || showsPremise(entries)
    ? []
    : standingPayments(entries).filter((payment) => keysOfLikelyPremises(payment).length > 0);

/** Reads many premises at once, as they stand with some changes that are not saved yet. */
export class PremiseLoader {
  /** @param unsaved - By record id. */
  constructor(
    private readonly journal: JournalView,
    private readonly unsaved: ReadonlyMap<number, { after: StateRecord | undefined }> = new Map(),
  ) {}

  async load(esiIds: readonly string[]): Promise<PremiseSources[]> {
    const { journal } = this;
    if (esiIds.length === 0) return [];
    await journal.load(esiIds.flatMap(keysForPremise));
    const records = await this.recordsAt(esiIds);
    const premises = esiIds.map(
      (esiId) => new PremiseSources(journal, esiId, records.get(keys.premise(esiId)) ?? []),
    );
    await journal.load(premises.flatMap(({ moreKeys }) => moreKeys));
    return premises;
  }

  /** By the premise's key. */
  private async recordsAt(esiIds: readonly string[]): Promise<Map<string | null, StateRecord[]>> {
    const { journal, unsaved } = this;
    const byKey = new Map<string | null, StateRecord[]>(esiIds.map((esiId) => [keys.premise(esiId), []]));
    const file = (record: StateRecord): unknown => byKey.get(lookupOf(record))?.push(record);
    for (const row of await journal.reader.statesAt(esiIds.map(keys.premise))) {
      if (!unsaved.has(row.id)) file(recordOfRow(row));
    }
    for (const { after } of unsaved.values()) if (after) file(after);
    return byKey;
  }

  /** Only a premise with orders can be off, so no other is read or locked. */
  private async loadThoseWithOrders(esiIds: readonly string[]): Promise<PremiseSources[]> {
    if (esiIds.length === 0) return [];
    const records = await this.recordsAt(esiIds);
    return this.load(
      esiIds.filter((esiId) => records.get(keys.premise(esiId))?.some(({ kind }) => kind !== premiseKind)),
    );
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
