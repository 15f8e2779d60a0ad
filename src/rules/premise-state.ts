import { centralDate, endOfDay } from '../market/central-time.js';
import type { Instant } from '../market/dates.js';
import type { Market } from '../market/market.js';
import { markOf, remediesAt } from './automatic/remedies.js';
import { recordOf } from './derive.js';
import { exceptionsAt, type StoredException } from './exceptions/exception.js';
import { standingMoratoriums } from './facts/family.js';
import { everyFamily, historyOfEntries } from './families.js';
import type { Family } from './family/family.js';
import { isArrival, isDeparture, type Happening } from './family/happening.js';
import { inTimeOrder } from './family/history.js';
import {
  dataOfKind,
  exceptionsOf,
  nothing,
  recordsOfKind,
  withMuted,
  type StateRecord,
} from './family/record.js';
import { keysOfWeatherAt, weatherKeys } from './journal/county-keys.js';
import { only, type Entry } from './journal/entry.js';
import type { Journal } from './journal/journal.js';
import { keys } from './journal/keys.js';
import { standing } from './journal/standing.js';
import { affectsPremise } from './orders/keys.js';
import { orderKind } from './orders/order-record.js';
import { startDate, type OrderSummary } from './orders/order-summary.js';
import { inListOrder, toOrder } from './orders/order.js';
import { ordersKnownByResponse } from './orders/parked-response.js';
import { mutedKinds, premiseExceptions } from './alarms/premise-exceptions.js';
import { circumstancesOf } from './alarms/circumstances.js';
import { ordinaryPremise, premiseKind } from './premise/premise-record.js';
import { PremiseRun, type Watcher } from './premise/premise-run.js';
import { summaryOf, type Premise } from './premise/premise.js';

/** The keys that `premiseAt` reads first. */
export const keysForPremise = (esiId: string): string[] => [keys.premise(esiId)];

function happeningsIn(market: Market, entries: readonly Entry[]): Happening[] {
  return entries.length === 0
    ? []
    : everyFamily.flatMap((family) => family.happenings?.(market, entries) ?? []);
}

/** Whether a departure is the last thing known of the customer or the power, so that only other signs can show more. */
function endsInDeparture(happenings: readonly Happening[]): boolean {
  return happenings.some(
    (one) =>
      isDeparture(one) &&
      !happenings.some(
        (other) =>
          ('cutsPower' in one && one.cutsPower ? other.type === 'customer.movedIn' : isArrival(other)) &&
          centralDate(other.at) >= centralDate(one.at),
      ),
  );
}

/** Any order can tell of special needs, even one that was withdrawn. One that says N tells nothing. */
const specialNeedsOn = ({ specialNeeds, reference: id, queuedAt, time, date }: OrderSummary): Happening[] =>
  specialNeeds
    ? [{ type: 'needs.added', id, at: queuedAt ?? time ?? endOfDay(date), isFromOrder: true }]
    : [];

/** What is known at a premise, and the keys that must be loaded before its state can be derived from that. */
export class PremiseSources {
  private readonly laterKeys: [Family, string][];
  readonly orders: OrderSummary[];
  private readonly weatherKeys: string[];
  readonly entries: readonly Entry[];
  private readonly happenings: Happening[];

  /** @param records - Those that bear on the premise. Others are ignored. */
  constructor(
    private readonly journal: Journal,
    readonly esiId: string,
    readonly records: readonly StateRecord[],
  ) {
    this.entries = journal.under(keys.premise(esiId));
    this.happenings = happeningsIn(journal.rules.market, this.entries);
    this.laterKeys = endsInDeparture(this.happenings)
      ? everyFamily.flatMap((family): [Family, string][] =>
          family.keyAfterDeparture ? [[family, family.keyAfterDeparture(esiId)]] : [],
        )
      : [];
    this.orders = [...dataOfKind(records, orderKind), ...ordersKnownByResponse(records)];
    const weather = new Set(this.orders.flatMap((order) => keysOfWeatherAt(order.place, startDate(order))));
    this.weatherKeys = weather.size > 0 ? [...weather, weatherKeys.retractions] : [];
  }

  get moreKeys(): string[] {
    return [...this.laterKeys.map(([, key]) => key), ...this.weatherKeys];
  }

  /**
   * @param retailer - Whose customer to follow. Unless given, anyone's is ours.
   * @param without - The reference of an order of that retailer's to leave out.
   * @param supposing - What to add to all that happened.
   */
  run({
    retailer,
    without,
    supposing = [],
    watch,
  }: {
    retailer?: string;
    without?: string;
    supposing?: readonly Happening[];
    watch?: Watcher;
  } = {}): PremiseRun {
    const { journal, esiId, entries } = this;
    const { market } = journal.rules;
    const all = this.orders.filter((order) => !(order.reference === without && order.retailer === retailer));
    const happenings = [
      ...this.happenings,
      ...this.laterKeys.flatMap(([family, key]) => family.happenings?.(market, journal.under(key)) ?? []),
      ...all.flatMap(specialNeedsOn),
      ...supposing,
    ];
    const resolutions = entries.length > 0 ? standing(entries, 'resolution') : [];
    const moratoriums = standingMoratoriums(journal, this.weatherKeys);
    const restraints = only(entries, 'restraint')
      .sort((a, b) => a.id - b.id)
      .map(({ content }) => content);
    const orders = all.filter(({ purpose }) => affectsPremise(purpose));
    return new PremiseRun(
      market,
      { esiId, orders, happenings, resolutions, moratoriums, restraints },
      retailer,
      watch,
    );
  }

  /**
   * The premise's own record, and those of its orders' that must now show more or less.
   * @param strays - The exceptions of its payments that may be another premise's.
   */
  derive(strays: Iterable<StoredException> = []): {
    premise: StateRecord;
    remuted: StateRecord[];
  } {
    if (this.orders.length + this.entries.length === 0) {
      const ordinary = { kind: premiseKind, data: ordinaryPremise(this.esiId), exceptions: [] };
      return {
        premise: Object.assign(recordOf(this.journal, 0, ordinary), { deadlines: nothing }),
        remuted: [],
      };
    }
    const run = this.run();
    const { esiId, power, switchHold, since, owedSince, account, isBooked, powerDueAt, care } = run;
    const remedies = remediesAt(run).map(markOf).join('\n') || null;
    const data = {
      esiId,
      power,
      switchHold,
      since,
      owedSince,
      account,
      isBooked,
      powerDueAt,
      care,
      remedies,
    };
    const exceptions = [...premiseExceptions(run), ...strays];
    for (const family of this.entries.length > 0 ? everyFamily : []) {
      exceptions.push(...(family.exceptionsAtPremise?.(run.market, this.entries, this.happenings) ?? []));
    }
    const premise = recordOf(this.journal, 0, { kind: premiseKind, data, exceptions });
    premise.deadlines = run.deadlines.all;

    const spent = mutedKinds(run);
    const remuted = recordsOfKind(this.records, orderKind).flatMap((one): StateRecord[] => {
      const muted = spent.get(one.data) ?? [];
      return muted.length === one.muted.length ? [] : [withMuted(one, muted, this.journal.rules)];
    });
    return { premise, remuted };
  }

  /** @param records - All of the premise's, its field orders too. */
  describe(records: readonly StateRecord[], now: Instant, withEdi: boolean): Premise {
    const { rules } = this.journal;
    const run = this.run();
    // A leading spread would give each premise a hidden class of its own.
    return Object.assign(summaryOf(run, now), circumstancesOf(run, now), {
      orders: dataOfKind(records, orderKind)
        .map((order) => toOrder(rules.market, order, now))
        .sort(inListOrder),
      pairs: run.pairs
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
    });
  }
}
