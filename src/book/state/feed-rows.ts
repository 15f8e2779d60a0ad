import type { OrderStatus } from '../../machines/catalog.js';
import { formatInstant } from '../../market/central-time.js';
import type { Instant } from '../../market/dates.js';
import type { Change, ChangeCause, ChangeDetail } from '../../rules/family/changes.js';
import type { FeedRow } from '../store.js';
import { parseStored } from '../stored-json.js';

type PackedStatus = [
  esiId: string,
  reference: string,
  retailer: string,
  purpose: string,
  from: OrderStatus | null,
  to: OrderStatus | null,
  /** Formats 1 and 2 stopped before this. */
  account?: string | null,
  ...reasonCodes: string[],
];
type PackedChange = [
  at: Instant,
  causeType: string,
  causeReference: string | null,
  backfill: boolean,
  detail: PackedStatus | ChangeDetail,
];

/** Most of the feed is changes of status, so those are stored without their field names. */
export function packChange(change: ChangeDetail, at: Instant, cause: ChangeCause, backfill: boolean): string {
  const detail: PackedChange[4] =
    change.type === 'status'
      ? [
          change.esiId,
          change.reference,
          change.retailer,
          change.purpose,
          change.from,
          change.to,
          change.account ?? null,
          ...(change.reasonCodes ?? []),
        ]
      : change;
  return JSON.stringify([at, cause.type, cause.reference, backfill, detail] satisfies PackedChange);
}

function unpackStatus([
  esiId,
  reference,
  retailer,
  purpose,
  from,
  to,
  account,
  ...reasonCodes
]: PackedStatus): ChangeDetail {
  return {
    type: 'status',
    esiId,
    reference,
    retailer,
    purpose,
    from,
    to,
    ...(account !== undefined && { account, reasonCodes }),
  };
}

export function unpackChange({ cursor, body }: FeedRow): Change {
  const [at, type, reference, backfill, detail] = parseStored(body) as PackedChange;
  return {
    cursor,
    at: formatInstant(at),
    ...(Array.isArray(detail) ? unpackStatus(detail) : detail),
    cause: { type, reference },
    backfill,
  };
}
