import { centralDate, startOfDay } from '../market/central-time.js';
import type { Instant } from '../market/dates.js';
import type { Market } from '../market/market.js';
import { recordOf } from './derive.js';
import { exceptionsAt } from './exceptions/exception.js';
import type { ExceptionKind } from './exceptions/kinds.js';
import { everyFamily, historyOfEntries } from './families.js';
import { isArrival, isDeparture, type Happening } from './family/happening.js';
import { inTimeOrder } from './family/history.js';
import { dataOfKind, exceptionsOf, recordsOfKind, type StateRecord } from './family/record.js';
import type { Entry } from './journal/entry.js';
import type { Journal } from './journal/journal.js';
import { keys } from './journal/keys.js';
import { standing } from './journal/standing.js';
import { affectsPremise } from './orders/keys.js';
import { orderKind } from './orders/order-record.js';
import { inListOrder, toOrder } from './orders/order.js';
import { ordersKnownByResponse } from './orders/parked-response.js';
import { pairsOf } from './premise/pairs.js';
import { premiseExceptions, spentDisconnects } from './premise/premise-exceptions.js';
import { premiseKind } from './premise/premise-record.js';
import { PremiseRun } from './premise/premise-run.js';
import { summaryOf, type Premise } from './premise/premise.js';

/** The keys that `premiseAt` reads first. */
export const keysForPremise = (esiId: string): string[] => [keys.premise(esiId)];

function happeningsIn(market: Market, entries: readonly Entry[]): Happening[] {
  return entries.length === 0
    ? []
    : everyFamily.flatMap((family) => family.happenings?.(market, entries) ?? []);
}

/** Whether the last thing known is a departure, so that only other signs can show a new customer. */
function endsInDeparture(happenings: readonly Happening[]): boolean {
  const lastDate = (moves: Happening[]): number =>
    Math.max(...moves.map(({ at }) => startOfDay(centralDate(at))));
  return (
    happenings.some(isDeparture) &&
    lastDate(happenings.filter(isDeparture)) > lastDate(happenings.filter(isArrival))
  );
}

/** What is known at a premise, and the keys that must be loaded before its state can be derived from that. */
export class PremiseSources {
  readonly moreKeys: string[];
  private readonly entries: readonly Entry[];
  private readonly happenings: Happening[];

  /** @param records - Those whose lookup is the premise's key. Others are ignored. */
  constructor(
    private readonly journal: Journal,
    readonly esiId: string,
    private readonly records: readonly StateRecord[],
  ) {
    this.entries = journal.under(keys.premise(esiId));
    this.happenings = happeningsIn(journal.rules.market, this.entries);
    this.moreKeys = endsInDeparture(this.happenings)
      ? everyFamily.flatMap((family) => family.keyAfterDeparture?.(esiId) ?? [])
      : [];
  }

  /**
   * @param retailer - Whose customer to follow. Unless given, anyone's is ours.
   * @param without - The reference of an order of that retailer's to leave out.
   */
  run({ retailer, without }: { retailer?: string; without?: string } = {}): PremiseRun {
    const { journal, esiId, entries, records } = this;
    const { market } = journal.rules;
    const orders = [...dataOfKind(records, orderKind), ...ordersKnownByResponse(records)].filter(
      (order) =>
        affectsPremise(order.purpose) && !(order.reference === without && order.retailer === retailer),
    );
    const happenings = this.moreKeys.reduce(
      (all, key) => all.concat(happeningsIn(market, journal.under(key))),
      this.happenings,
    );
    const resolutions = entries.length > 0 ? standing(entries, 'resolution') : [];
    return new PremiseRun(market, { esiId, orders, happenings, resolutions }, retailer);
  }

  /** The premise's own record, if it needs one, and those of its orders' that must now show more or less. */
  derive(): { premise: StateRecord | undefined; remuted: StateRecord[] } {
    const run = this.run();
    const { esiId, power, switchHold, since, owedSince } = run;
    const data = { esiId, power, switchHold, since, owedSince };
    const record = recordOf(this.journal, 0, { kind: premiseKind, data, exceptions: premiseExceptions(run) });
    const isOrdinary =
      since === null && owedSince === null && this.entries.length + record.exceptions.length === 0;

    const spent = spentDisconnects(run);
    const remuted = recordsOfKind(this.records, orderKind).flatMap((one): StateRecord[] => {
      const muted: ExceptionKind[] = spent.has(one.data) ? ['disconnectOverdue'] : [];
      return muted.length === one.muted.length ? [] : [{ ...one, muted }];
    });
    return { premise: isOrdinary ? undefined : record, remuted };
  }

  /** @param records - All of the premise's, its field orders too. */
  describe(records: readonly StateRecord[], now: Instant, withEdi: boolean): Premise {
    const { rules } = this.journal;
    const run = this.run();
    return {
      ...summaryOf(run),
      orders: dataOfKind(records, orderKind)
        .map((order) => toOrder(rules.market, order, now))
        .sort(inListOrder),
      pairs: pairsOf(run)
        .filter(({ disconnect }) => !disconnect.isParked)
        .map(({ disconnect, reconnects, state }) => ({
          disconnect: disconnect.reference,
          reconnects: reconnects.map(({ reference }) => reference),
          state: state.path,
        })),
      history: inTimeOrder(historyOfEntries(rules.market, this.entries, withEdi)),
      exceptions: exceptionsAt(
        records.flatMap((record) => exceptionsOf(record, rules)),
        now,
      ),
    };
  }
}
