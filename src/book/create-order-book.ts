import type { Settings } from '../rules/settings.js';
import { actOnNews } from './automatic.js';
import { desk, deskOn } from './desk.js';
import { TxsetError } from './errors.js';
import { keeping, keepingOn } from './keeping.js';
import { methodsOn } from './methods.js';
import type { OrderBook } from './order-book.js';
import { randomReference } from './references.js';
import { Session } from './session.js';
import { parseSettings } from './settings.js';
import { openStoreOf, type OpenStore, type Store } from './store-handle.js';
import type { StoreDriver } from './store.js';
import { withStream } from './streams.js';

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
  const bookOn = (driver: StoreDriver, close: () => Promise<void>): OrderBook => {
    const session = new Session(driver, parsed, clock, newReference, (work) => open.during(work), actOnNews);
    return {
      ...counted(open, methodsOn(session)),
      ...{ [keeping]: counted(open, keepingOn(session)), [desk]: counted(open, deskOn(session)) },
      within(client) {
        if (open.driver.within) return bookOn(open.driver.within(client), async () => {});
        throw new TxsetError('invalidArgument', 'Only a book on postgresStore() can join a transaction.');
      },
      close,
    };
  };
  return bookOn(open.driver, () => store.close());
}

/** Has the store wait for each call before it closes, and leaves no stream open if one fails. */
function counted<Methods extends object>(open: OpenStore, methods: Methods): Methods {
  const entries = Object.entries(methods) as [string, (...args: unknown[]) => Promise<unknown>][];
  return Object.fromEntries(
    entries.map(([name, method]) => [
      name,
      (...args: unknown[]) => withStream(args[0], () => open.during(() => method(...args))),
    ]),
  ) as unknown as Methods;
}
