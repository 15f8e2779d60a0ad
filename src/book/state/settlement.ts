import type { Alert } from '../exceptions/alert.js';
import { looseAlert } from '../exceptions/loose-alerts.js';
import { chainAlerts, deadlineAlerts, firstDeadline } from '../exceptions/order-alerts.js';
import { premiseAlerts } from '../exceptions/premise-alerts.js';
import { is, only, type Entry } from '../journal/entry.js';
import type { JournalDraft } from '../journal/journal-draft.js';
import { affectsPremise, identityKey, keys } from '../journal/keys.js';
import { loadRelated } from '../journal/related.js';
import { chainOf, type RequestEntry } from './chain.js';
import { causeOf, type ChangeCause } from './changes.js';
import { summarize, type OrderSummary } from './order-summary.js';
import { derivePremise, holdAt } from './premise.js';
import {
  enabledAlerts,
  lookups,
  newRecord,
  recordOfRow,
  type PremiseRecord,
  type StateRecord,
} from './records.js';
import { OrderRun } from './run-order.js';
import { StateBatch, type Occasion } from './state-batch.js';
import { verdictsOn } from './transmissions.js';

interface DirtyPremise {
  cause: ChangeCause;
  /** By record id. */
  orders: Map<number, OrderSummary>;
  stored?: PremiseRecord;
}

const premisePrefix = keys.premise('');

/** The premise that an entry is filed under, if it is. */
export function premiseOf({ content, meta }: Entry): string | null {
  if (!content || meta.refused) return null;
  if ('home' in content) {
    return content.home.startsWith(premisePrefix) ? content.home.slice(premisePrefix.length) : null;
  }
  return content.type === 'fact' || content.type === '650_04' || content.type === '814_20'
    ? content.esiId
    : null;
}

/** Derives again whatever some entries can affect, and stores the differences. */
export class Settlement {
  /** The entries found to be parked. */
  readonly parked = new Set<Entry>();
  private readonly batch: StateBatch;
  private readonly premises = new Map<string, DirtyPremise>();

  constructor(
    private readonly journal: JournalDraft,
    occasion: Occasion,
  ) {
    this.batch = new StateBatch(journal.writer, occasion);
  }

  /** @param added - Entries too new to have a record. */
  async deriveEntries(seeds: readonly Entry[], added: ReadonlySet<Entry> = new Set()): Promise<void> {
    const related = await loadRelated(this.journal, seeds);
    // A parked 997 is released by the requests that it waited for.
    for (const seed of seeds) {
      if (!is(seed, '650_01')) continue;
      for (const { acknowledgement } of verdictsOn(this.journal, seed)) {
        if (!related.has(acknowledgement)) related.set(acknowledgement, seed);
      }
    }
    const ids: number[] = [];
    for (const entry of related.keys()) if (!added.has(entry)) ids.push(entry.id);
    const stored = new Map(
      (await this.journal.reader.statesById(ids)).map((row) => [row.id, recordOfRow(row)]),
    );

    for (const [entry, seed] of related) {
      const before = stored.get(entry.id);
      if (is(entry, '650_01') && entry.content.action === 'original') {
        this.deriveOrder(entry, before, related);
      } else this.deriveLoose(entry, before, seed);
      const esiId = entry === seed ? premiseOf(entry) : null;
      if (esiId !== null) this.markPremise(esiId, causeOf(entry));
    }
  }

  markPremise(esiId: string, cause: ChangeCause): DirtyPremise {
    let premise = this.premises.get(esiId);
    if (!premise) this.premises.set(esiId, (premise = { cause, orders: new Map() }));
    return premise;
  }

  async derivePremises(): Promise<void> {
    const { journal } = this;
    const esiIds = [...this.premises.keys()];
    await journal.load(esiIds.map(keys.premise));
    for (const row of await journal.reader.statesAt(esiIds.map(lookups.premise))) {
      const record = recordOfRow(row);
      const premise = record.kind === 'loose' ? undefined : this.premises.get(record.data.esiId);
      if (premise && record.kind === 'premise') premise.stored = record;
      if (premise && record.kind === 'order' && !premise.orders.has(record.id)) {
        premise.orders.set(record.id, record.data);
      }
    }

    const fresh: [StateRecord, ChangeCause][] = [];
    for (const [esiId, { cause, orders, stored }] of this.premises) {
      const record = this.derivePremiseRecord(esiId, [...orders.values()], stored?.id ?? 0);
      if (stored) this.batch.replace(stored, record, cause);
      else if (record) fresh.push([record, cause]);
    }
    const ids = await journal.writer.reserveIds(fresh.length);
    fresh.forEach(([record, cause], index) =>
      this.batch.replace(undefined, { ...record, id: ids[index] ?? 0 }, cause),
    );
  }

  save(): Promise<number> {
    return this.batch.save();
  }

  private deriveOrder(
    original: RequestEntry,
    before: StateRecord | undefined,
    related: ReadonlyMap<Entry, Entry>,
  ): void {
    const { market } = this.journal.rules;
    const run = new OrderRun(this.journal, chainOf(this.journal, original));
    const data = summarize(market, run);
    const lastArrival = run.steps.findLast(
      ({ entry, step, from }) => related.get(entry) === entry && step.next !== from,
    );
    const cause = causeOf(lastArrival?.entry ?? related.get(original) ?? original);
    const differs = this.batch.replace(before, this.orderRecord(run, data, before), cause);
    if (!differs || !affectsPremise(data.purpose)) return;
    const premise = this.markPremise(data.esiId, cause);
    premise.orders.set(original.id, data);
    if (lastArrival) premise.cause = cause;
  }

  private orderRecord(run: OrderRun, data: OrderSummary, before: StateRecord | undefined): StateRecord {
    const { market } = this.journal.rules;
    const { request } = run.chain.original;
    const home = identityKey(request);
    const alerts = chainAlerts(market, data, run);
    if (data.status === 'pending') {
      const isMerelyPending =
        alerts.length === 0 &&
        !before?.alerts.length &&
        !this.journal.under(home).some((entry) => is(entry, 'resolution'));
      if (isMerelyPending) return newRecord(request.id, 'order', data, [], firstDeadline(market, data));
      alerts.push(...deadlineAlerts(market, data));
    }
    return newRecord(request.id, 'order', data, this.stillOpen(alerts, home));
  }

  private deriveLoose(entry: Entry, before: StateRecord | undefined, seed: Entry): void {
    const alert = looseAlert(this.journal, entry);
    if (alert) {
      const data = { home: identityKey(entry), parked: alert.kind === 'unmatched' };
      if (data.parked) this.parked.add(entry);
      const alerts = this.stillOpen([alert], data.home);
      this.batch.replace(before, newRecord(entry.id, 'loose', data, alerts), causeOf(seed));
    } else if (before) {
      this.batch.replace(before, undefined, causeOf(seed));
    }
  }

  /** Most premises are on, with no hold known and nothing wrong, and need no record. */
  private derivePremiseRecord(esiId: string, orders: OrderSummary[], id: number): StateRecord | undefined {
    const home = keys.premise(esiId);
    const premise = derivePremise(esiId, orders, this.journal.under(home));
    const data = { esiId, disconnected: premise.power.disconnected, switchHold: holdAt(premise) };
    const alerts = this.stillOpen(premiseAlerts(this.journal.rules.market, premise), home);
    const isOrdinary = !data.disconnected && data.switchHold === null && alerts.length === 0;
    return isOrdinary ? undefined : newRecord(id, 'premise', data, alerts);
  }

  private stillOpen(alerts: Alert[], home: string): Alert[] {
    if (alerts.length === 0) return alerts;
    const resolved = only(this.journal.under(home), 'resolution').map(({ content }) => content.id);
    return enabledAlerts(
      alerts.filter(({ id }) => !resolved.includes(id)),
      this.journal.rules,
    );
  }
}

/** Saves a draft, and with it every order, premise, exception and feed entry that follows from it. */
export async function settle(journal: JournalDraft, occasion: Occasion): Promise<ReadonlySet<Entry>> {
  const { added, changed } = await journal.save();
  const settlement = new Settlement(journal, occasion);
  await settlement.deriveEntries([...added, ...changed], added);
  await settlement.derivePremises();
  await settlement.save();
  return settlement.parked;
}
