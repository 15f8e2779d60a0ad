import { createOrderBook } from '../book/create-order-book.js';
import type { OrderBook } from '../book/order-book.js';
import type { Store } from '../book/store-handle.js';
import { formatProblem, type Problem } from '../edi/x12/problem.js';
import type { OrderException } from '../rules/exceptions/exception.js';
import type { Fact } from '../rules/facts/read-fact.js';
import type { Order } from '../rules/orders/order.js';
import type { Premise } from '../rules/premise/premise.js';
import type { ServiceRequest } from '../rules/requests/types.js';
import type { Retailer, Settings } from '../rules/settings.js';
import { memoryStore } from '../stores/memory.js';
import type { Registration } from '../rules/registrations/registration.js';

/** What a retailer's system believes of an order. Each optional field is checked if it is there. */
export type OrderBelief = Pick<Order, 'reference' | 'status'> &
  Partial<Pick<Order, 'requestedDate' | 'completedAt'>> & { reasons?: readonly { code: string }[] };

/** A back end in the retailer's place. `now` is the virtual time. */
export interface RetailerSystem {
  /** Takes what the business wants done, and gives the BGN02 that it will use, or null if it declines. */
  request(
    request: ServiceRequest,
    now: Date,
  ): Promise<{ reference: string | null; problems?: readonly { message: string }[] }>;
  /** Hears of what no 650 shows, such as a payment. */
  record?(fact: Fact, now: Date): Promise<unknown>;
  /** Gives the interchanges that are ready to leave, each once. It is asked after each request, fact and interchange. */
  send(now: Date): Promise<readonly string[]>;
  /** Takes an interchange from a TDSP or ERCOT or, with `tenants`, a copy of one that another system sent. */
  receive(edi: string, now: Date): Promise<unknown>;
  /** Gives every order, once everything is delivered. */
  orders(now: Date): Promise<readonly OrderBelief[]>;
  /** Gives a premise, or null if it has never heard of it. Without this, premises are not checked. */
  premise?(
    esiId: string,
    now: Date,
  ): Promise<
    (Pick<Premise, 'disconnected' | 'switchHold'> & Partial<Pick<Premise, 'power' | 'powerOwed'>>) | null
  >;
  /**
   * Gives every invoice with what its audit found. Without this, invoices are not checked.
   * @param esiIds - Every premise, for a system that would rather audit one at a time.
   */
  invoices?(
    now: Date,
    esiIds?: readonly string[],
  ): Promise<readonly { number: string; findings: readonly { kind: string }[] }[]>;
  /** Gives every registration. Without this, they are not checked. Each optional field is checked if it is there. */
  registrations?(
    now: Date,
  ): Promise<
    readonly (Pick<Registration, 'reference' | 'status'> &
      Partial<Pick<Registration, 'kind' | 'scheduledDate' | 'effectiveDate'>>)[]
  >;
  /** Takes back a fact that it heard of, such as a payment that bounced. Only `tenants` and `retract` steps need it. */
  retract?(fact: Fact, now: Date): Promise<unknown>;
  /** Gives the exceptions that are showing. Only `tenants` and `expect` steps need it. */
  exceptions?(now: Date): Promise<readonly Pick<OrderException, 'id' | 'kind' | 'severity' | 'esiId'>[]>;
  /** Closes an exception for an operator. Only `tenants` needs it. */
  resolve?(
    id: string,
    note: string,
    options: { outcome?: 'powerOn' | 'notOwed' },
    now: Date,
  ): Promise<unknown>;
}

const madeUpRetailer: Retailer = { name: 'SIMULATED RETAIL', duns: '999999999' };

/** Simulated traffic is always marked as a test, in case a file strays into a real gateway. */
export const simulatedSettings = (settings: Settings = {}): Settings & { retailer: Retailer } => ({
  ...settings,
  retailer: settings.retailer ?? madeUpRetailer,
  outbound: { ...settings.outbound, test: true },
});

/** What a book needs so that one seed gives the same bytes, in the requests that it makes by itself too. */
export function repeatable(clock: { now: Date }): { clock: () => Date; newReference: () => string } {
  let count = 0;
  return { clock: () => clock.now, newReference: () => `AUTO${String(++count).padStart(8, '0')}` };
}

function insistOn(isTaken: boolean, problems: readonly Problem[]): void {
  if (!isTaken) throw new Error(`The book refused the simulator: ${problems.map(formatProblem).join(' ')}`);
}

/** An order book as the retailer's system. The book must read its time from `clock.now`. */
export function systemOf(book: OrderBook, clock: { now: Date }): Required<RetailerSystem> {
  const at = (now: Date): OrderBook => {
    clock.now = now;
    return book;
  };
  return {
    request: (request, now) => at(now).request(request),
    async record(fact, now) {
      const { outcome, problems } = await at(now).record(fact);
      insistOn(outcome !== 'refused', problems);
    },
    send: async (now) => (await at(now).drainOutbox(() => {})).interchanges.map(({ edi }) => edi),
    async receive(edi, now) {
      const { refused, problems } = await at(now).ingest(edi);
      insistOn(refused === 0, problems);
    },
    orders: (now) => at(now).orders(),
    premise: (esiId, now) => at(now).premise(esiId),
    async invoices(now, esiIds) {
      if (!esiIds) return at(now).invoices();
      // Premise by premise, so that no invoice's lines outlive its audit.
      const audited = [];
      for (const esiId of esiIds) {
        for (const { number, findings } of await at(now).invoices({ esiId })) {
          audited.push({ number, findings });
        }
      }
      return audited;
    },
    registrations: (now) => at(now).registrations(),
    async retract(fact, now) {
      // Recording a fact again changes nothing, and gives its id.
      const { id } = await at(now).record(fact);
      const { outcome, problems } = await book.retract(id ?? '');
      insistOn(outcome !== 'refused', problems);
    },
    exceptions: (now) => at(now).exceptions(),
    async resolve(id, note, options, now) {
      const { outcome, problems } = await at(now).resolve(id, note, options);
      insistOn(outcome !== 'refused', problems);
    },
  };
}

/**
 * The retailer that a simulation has unless it is given another: an order book on the virtual clock.
 * Make your own to choose its store, which must be empty, or to read the book afterwards.
 */
export function bookRetailer(
  options: Settings & { store?: Store } = {},
): Required<RetailerSystem> & { book: OrderBook } {
  const { store = memoryStore(), ...settings } = options;
  const clock = { now: new Date(0) };
  const book = createOrderBook({ ...simulatedSettings(settings), store, ...repeatable(clock) });
  return { ...systemOf(book, clock), book };
}
