import type { OrderStatus } from '../../machines/catalog.js';
import type { Instant } from '../../market/dates.js';
import { always, severityAt, toException, type OrderException } from '../exceptions/alert.js';
import type { Entry } from '../journal/entry.js';
import type { StateRecord } from './records.js';

/** What brought a change about. */
export interface ChangeCause {
  /** A transaction's type; or `fact`, `retraction`, `resolution`, `outbox`, `deadline` or `rebuild`. */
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
    }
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
    reference: !content || content.type === '997' ? null : 'id' in content ? content.id : content.reference,
  };
}

function dataChanges(before: StateRecord | undefined, after: StateRecord | undefined): ChangeDetail[] {
  const record = after ?? before;
  if (record?.kind === 'order') {
    const [from, to] = [
      before?.kind === 'order' ? before.data.status : null,
      after ? record.data.status : null,
    ];
    const { esiId, reference, retailer, purpose } = record.data;
    return from === to ? [] : [{ type: 'status', esiId, reference, retailer, purpose, from, to }];
  }
  if (record?.kind !== 'premise') return [];
  const unknown = { disconnected: false, switchHold: null };
  const [old, now] = [before?.kind === 'premise' ? before.data : unknown, after ? record.data : unknown];
  const { esiId } = record.data;
  const changes: ChangeDetail[] = [];
  if (old.disconnected !== now.disconnected) {
    changes.push({ type: 'power', esiId, disconnected: now.disconnected });
  }
  if (old.switchHold !== now.switchHold) {
    changes.push({ type: 'switchHold', esiId, switchHold: now.switchHold });
  }
  return changes;
}

/** What the feed has yet to hear of a record. Notes in `after` that it now has. */
export function announce(
  before: StateRecord | undefined,
  after: StateRecord | undefined,
  now: Instant,
  isTick: boolean,
): ChangeDetail[] {
  const changes = dataChanges(before, after);
  if (!before?.alerts.length && !after?.alerts.length) return changes;
  const earlier = new Map(before?.alerts.map((alert) => [alert.id, alert]));
  const raised: ChangeDetail[] = [];
  const announced: StateRecord['announced'] = {};
  for (const alert of after?.alerts ?? []) {
    const told = before?.announced[alert.id];
    // In the middle of a run, a deadline may look missed only because the response is further down the file.
    if (!told && !isTick && alert.from !== always) continue;
    const severity = severityAt(alert, now);
    // A writer whose clock is behind must not take back what another has announced.
    const stillHolds = told && earlier.get(alert.id)?.dueAt === alert.dueAt;
    const current = stillHolds && (!isTick || severity === null || told === 'critical') ? told : severity;
    if (current === null) continue;
    announced[alert.id] = current;
    if (!told || (told === 'warning' && current === 'critical')) {
      raised.push({
        type: 'exception',
        esiId: alert.esiId,
        event: told ? 'escalated' : 'raised',
        exception: toException(alert, current),
      });
    }
  }
  for (const alert of earlier.values()) {
    const told = before?.announced[alert.id];
    if (told && !announced[alert.id]) {
      changes.push({
        type: 'exception',
        esiId: alert.esiId,
        event: 'cleared',
        exception: toException(alert, told),
      });
    }
  }
  if (after) after.announced = announced;
  return changes.concat(raised);
}
