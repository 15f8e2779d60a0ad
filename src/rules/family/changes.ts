import type { OrderStatus } from '../../machines/catalog.js';
import type { RegistrationStatus } from '../../machines/registration.js';
import type { OrderException } from '../exceptions/exception.js';
import { is, type Entry } from '../journal/entry.js';

/** What brought a change about. */
export interface ChangeCause {
  /** A transaction's type; or `fact`, `retraction`, `resolution`, `outbox`, `deadline`, `rebuild` or `recovery`. */
  type: string;
  /** The transaction's reference, or the id of the fact or exception. */
  reference: string | null;
}

/** What changed. */
export type ChangeDetail =
  | {
      type: 'status';
      esiId: string;
      reference: string;
      retailer: string;
      purpose: string;
      /** Null for a new order. */
      from: OrderStatus | null;
      /** Null if a rebuild found that there is no such order. */
      to: OrderStatus | null;
      /** Your own label for the customer. These two are absent from what formats 1 and 2 stored. */
      account?: string | null;
      /** Why it was rejected, unexecutable or withdrawn. The TDSP's own words may name a customer, so ask the order. */
      reasonCodes?: string[];
    }
  /** One of our requests has left. */
  | { type: 'sent'; esiId: string; reference: string; purpose: string; account: string | null }
  | {
      type: 'registration';
      esiId: string;
      reference: string;
      kind: string;
      /** Null for a new one. */
      from: RegistrationStatus | null;
      to: RegistrationStatus | null;
    }
  /** The book was restored from a backup. Entries that were read after that backup are no longer here. */
  | { type: 'restored'; esiId: null }
  | { type: 'power'; esiId: string; disconnected: boolean }
  | { type: 'switchHold'; esiId: string; switchHold: boolean | null }
  | {
      type: 'exception';
      esiId: string | null;
      event: 'raised' | 'escalated' | 'cleared';
      exception: OrderException;
    };

/** One entry of the change feed. It names no customer. */
export type Change = ChangeDetail & {
  /** Give this as `after` to read on from here. */
  cursor: number;
  /** When the book learned of it. */
  at: string;
  cause: ChangeCause;
  /** True if it came from loading history, so that no customer should hear of it. */
  backfill: boolean;
};

export function causeOf({ type, content }: Entry): ChangeCause {
  return {
    type,
    reference: content && ('id' in content ? content.id : 'reference' in content ? content.reference : null),
  };
}

/** What the feed says once an entry of ours has left. It tells only of requests. */
export function departureOf(entry: Entry): ChangeDetail | null {
  if (!is(entry, '650_01')) return null;
  const { esiId, reference, purpose } = entry.content;
  return { type: 'sent', esiId, reference, purpose, account: entry.meta.dispatch?.account ?? null };
}
