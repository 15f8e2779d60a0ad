import type { OrderBook } from '../book/order-book.js';
import type { Settings } from '../rules/settings.js';
import type { Token } from './access/tokens.js';

/** Takes an event with its details, which name no customer and no premise. */
export type Log = (
  level: 'info' | 'warning' | 'error',
  event: string,
  details?: Record<string, unknown>,
) => void;

/** What the console, the API and the health checks work with. */
export interface Service {
  /** Gives null while the book does not exist, unless it is to be created. */
  book: (access?: 'create') => Promise<OrderBook | null>;
  settings: Settings;
  now: () => Date;
  /** The names that it answers to, besides loopback's. */
  hostNames: readonly string[];
  /** With none, only this computer is served. The list may change while it runs. */
  tokens: readonly Token[];
  /** Hears what went wrong, in more detail than a visitor is shown. */
  onFault: (message: string) => void;
  log?: Log;
  /** Whether the book is a made-up one. */
  isDemo?: boolean;
}
