import type { Instant } from '../market/dates.js';
import type { RequestResult, SubmitOptions } from '../rules/requests/types.js';
import type { Settings } from '../rules/settings.js';
import { checked } from './arguments.js';
import { TxsetError } from './errors.js';
import { recordFact, retractFact } from './facts.js';
import { ingest } from './ingest/ingest.js';
import type { JournalView } from './journal/journal-view.js';
import type { OrderBook } from './order-book.js';
import { claimOutbox, confirmOutbox, drainOutbox } from './outbox/outbox.js';
import { listExceptions } from './queries/exceptions.js';
import { readChanges } from './queries/feed.js';
import { listInvoices } from './queries/invoices.js';
import { listingsOf } from './queries/lists.js';
import { countOrders, findOrder } from './queries/orders.js';
import { pageOf } from './queries/pages.js';
import { premiseOf } from './queries/premise.js';
import { listPremises } from './queries/premises.js';
import { randomReference } from './references.js';
import { resolveAll, resolveException } from './resolve.js';
import { Session } from './session.js';
import { parseSettings } from './settings.js';
import { tick } from './state/tick.js';
import { openStoreOf, type OpenStore, type Store } from './store-handle.js';
import type { StoreDriver } from './store.js';
import { withStream } from './streams.js';
import { submitAll, type SubmitMode } from './submit.js';
import { exportBook } from './transfer/export.js';
import { importBook } from './transfer/import.js';
import { recover } from './transfer/recover.js';

/** A store, the settings, and the two things that a test may want to control. */
export interface OrderBookOptions extends Settings {
  store: Store;
  /** The system's clock unless given. A time with no offset is Central time. */
  clock?: () => Date | string;
  /** Makes a BGN02 for a request that gives none. Twenty random letters and digits unless given. */
  newReference?: () => string;
}

/**
 * Opens an order book on a store.
 * @throws TxsetError if a setting is misspelt or has a bad value.
 */
export function createOrderBook(options: OrderBookOptions): OrderBook {
  const { store, clock = () => new Date(), newReference = randomReference, ...settings } = options;
  const open = openStoreOf(store);
  const parsed = parseSettings(settings);
  const bookOn = (driver: StoreDriver, close: () => Promise<void>): OrderBook => ({
    ...counted(open, methodsOn(new Session(driver, parsed, clock, newReference))),
    within(client) {
      if (open.driver.within) return bookOn(open.driver.within(client), async () => {});
      throw new TxsetError('invalidArgument', 'Only a book on postgresStore() can join a transaction.');
    },
    close,
  });
  return bookOn(open.driver, () => store.close());
}

type Methods = Omit<OrderBook, 'within' | 'close'>;

/** Has the store wait for each call before it closes, and leaves no stream open if one fails. */
function counted(open: OpenStore, methods: Methods): Methods {
  const entries = Object.entries(methods) as [string, (...args: unknown[]) => Promise<unknown>][];
  return Object.fromEntries(
    entries.map(([name, method]) => [
      name,
      (...args: unknown[]) => withStream(args[0], () => open.during(() => method(...args))),
    ]),
  ) as unknown as Methods;
}

function methodsOn(session: Session): Methods {
  const query = <T>(work: (journal: JournalView, now: Instant) => Promise<T>): Promise<T> =>
    session.read((journal) => work(journal, session.now()));
  const scan = <T>(work: (journal: JournalView, now: Instant) => Promise<T>): Promise<T> =>
    session.scan((journal) => work(journal, session.now()));
  const submit = (
    requests: readonly unknown[],
    how?: SubmitOptions,
    mode?: SubmitMode,
  ): Promise<RequestResult[]> =>
    checked('requests', { ...how, requests }, () => submitAll(session, requests, { ...how, ...mode }));
  const submitOne = async (
    request: unknown,
    how?: SubmitOptions,
    mode?: SubmitMode,
  ): Promise<RequestResult> => (await submit([request], how, mode))[0] as RequestResult;

  return {
    ingest: (source, how = {}) => checked('ingest', how, () => ingest(session, source, how)),

    ...listingsOf(session),
    order: (reference, how = {}) =>
      checked('order', { ...how, reference }, () =>
        query((journal, now) => {
          const retailer = { only: how.retailer, preferred: session.retailer?.duns };
          return findOrder(journal, reference, { retailer, withEdi: how.edi ?? false }, now);
        }),
      ),
    premise: (esiId, how = {}) =>
      checked('premise', { ...how, esiId }, () =>
        query((journal, now) => premiseOf(journal, esiId, now, how.edi ?? false)),
      ),
    premises: (filter = {}) =>
      checked('premises', filter, () => scan((journal) => listPremises(journal, filter))),
    exceptions: (filter = {}) =>
      checked('exceptions', filter, () => query((journal, now) => listExceptions(journal, filter, now))),
    invoices: (filter = {}) =>
      checked('invoices', filter, () =>
        ((filter.esiId ?? filter.number) ? query : scan)((journal, now) =>
          listInvoices(journal, filter, now),
        ),
      ),
    page: (list, filter = {}, how = {}) => checked('page', how, () => pageOf(session, list, filter, how)),
    orderCounts: () => query(countOrders),

    record: (fact) => recordFact(session, fact),
    retract: (id) => retractFact(session, id),
    resolve: (id, note, how = {}) => checked('resolve', how, () => resolveException(session, id, note, how)),
    resolveAll: (filter, note, how = {}) =>
      checked('resolveFilter', filter, () =>
        checked('resolveAll', how, () => resolveAll(session, filter, note, how)),
      ),

    request: (request, how) => submitOne(request, how),
    requestAll: (requests, how) => submit(requests, how),
    disconnect: (request, how) => submitOne({ ...request, purpose: request?.purpose ?? 'DC001' }, how),
    reconnect: (request, how) => submitOne(request, how, { choosesReconnect: true }),
    async clearance(both, how) {
      const { reconnectDate, ...request } = { ...both };
      const { esiId, idempotencyKey } = request;
      const back = {
        purpose: 'RC002',
        esiId,
        requestedDate: reconnectDate,
        idempotencyKey: idempotencyKey && `${idempotencyKey}:reconnect`,
      };
      const [disconnect, reconnect] = await submit([{ ...request, purpose: 'DC002' }, back], how, {
        together: true,
      });
      return { disconnect: disconnect as RequestResult, reconnect: reconnect as RequestResult };
    },
    change: (request, how) => submitOne({ ...request, action: 'change' }, how),
    cancel: (request, how) => submitOne({ ...request, action: 'cancel' }, how),

    drainOutbox: (send, how = {}) =>
      checked('drain', { ...how, send }, () => drainOutbox(session, send, how)),
    claimOutbox: (how = {}) => checked('claim', how, () => claimOutbox(session, how)),
    confirmOutbox: (id) => confirmOutbox(session, id),

    changes: (how = {}) => checked('changes', how, () => query(({ reader }) => readChanges(reader, how))),
    tick: () => tick(session),

    rebuild: (how = {}) =>
      checked('rebuild', how, () => (how.resetSettings ? session.rebuild('{}') : session.rebuild())),
    settingsDiffer: () => session.settingsDiffer(),

    export: (write) => checked('export', { write }, () => exportBook(session, write)),
    import: (source, how = {}) => checked('import', how, () => importBook(session, source, how.file)),
    recover: (traffic = []) => recover(session, traffic),
  };
}
