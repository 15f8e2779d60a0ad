import { countiesAt, countyKey } from '../market/counties.js';
import type { IsoDate } from '../market/dates.js';
import { factKeys, standingMoratoriums } from '../rules/facts/family.js';
import { keysOfWeatherOn } from '../rules/journal/county-keys.js';
import { standing } from '../rules/journal/standing.js';
import type { StoredResolution } from '../rules/journal/stored-facts.js';
import { isInOutbox, type OrderSummary } from '../rules/orders/order-summary.js';
import { reaches } from '../rules/premise/bars.js';
import { isOfRegistration, registrationKeys } from '../rules/registrations/entries.js';
import type { OrderBook } from './order-book.js';
import type { Session } from './session.js';
import { orderShelf } from './state/record-rows.js';
import type { Where } from './table.js';
import { ordersTable, type OrderRow } from './tables.js';

/** What the console asks of a book, and no program needs. It is not exported. */
export interface Desk {
  /** The ESI IDs of the registrations with a reference. */
  premisesOfRegistration(reference: string): Promise<string[]>;
  /** It reads every order, so it is a search's last resort. */
  ordersNumbered(serviceOrderNumber: string): Promise<OrderSummary[]>;
  /** By the id of each moratorium of a day, the pending disconnects that it reaches. */
  caughtOn(date: IsoDate): Promise<Map<string, (OrderSummary & { inOutbox: boolean })[]>>;
  /** The latest first. */
  resolvedUnmatched(): Promise<StoredResolution[]>;
}

export const desk = Symbol('desk');

export const deskOf = (book: OrderBook): Desk => (book as OrderBook & { [desk]: Desk })[desk];

export function deskOn(session: Session): Desk {
  const orders = (where: Where<OrderRow>): Promise<OrderSummary[]> =>
    session.scan(async ({ reader }) =>
      (await reader.select(ordersTable, { where })).map((row) => orderShelf.recordOf(row).data),
    );
  return {
    premisesOfRegistration: (reference) =>
      session.read(async (journal) => {
        const entries = (await journal.read(registrationKeys.named(reference))).filter(isOfRegistration);
        return [...new Set(entries.flatMap(({ content }) => content.esiId ?? []))];
      }),
    ordersNumbered: (serviceOrderNumber) => orders({ serviceOrderNumber }),
    async caughtOn(date) {
      const keys = keysOfWeatherOn(null, [date]);
      const moratoriums = await session.read((journal) =>
        journal.load(keys).then(() => standingMoratoriums(journal, keys)),
      );
      const byCounty = new Map<string, (OrderSummary & { inOutbox: boolean })[]>();
      for (const purpose of moratoriums.length > 0 ? ['DC001', 'DC005'] : []) {
        for (const order of await orders({ status: 'pending', purpose })) {
          const caught = { ...order, inOutbox: isInOutbox(order) };
          for (const county of countiesAt(order.place)) {
            if (!byCounty.get(county)?.push(caught)) byCounty.set(county, [caught]);
          }
        }
      }
      return new Map(
        moratoriums.map((one) => [
          one.id,
          (byCounty.get(countyKey(one.county)) ?? []).filter((order) => reaches(one, order)),
        ]),
      );
    },
    resolvedUnmatched: () =>
      session.read(async (journal) =>
        standing(await journal.read(factKeys.unmatched), 'resolution').sort((a, b) => b.at - a.at),
      ),
  };
}
