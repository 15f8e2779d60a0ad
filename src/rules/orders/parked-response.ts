import type { OrderResponse } from '../../edi/messages.js';
import { machineNameFor, type OrderStatus } from '../../machines/catalog.js';
import { MachineState } from '../../machines/machine-state.js';
import { compareText, type Instant } from '../../market/dates.js';
import { cutsPower, isReconnect } from '../../market/purposes.js';
import { dataOfKind, type RecordKind, type StateRecord } from '../family/record.js';
import { keys } from '../journal/keys.js';
import type { OrderSummary } from './order-summary.js';

/** What is stored of a response whose request the book lacks, where it says what was done to a premise's power. */
interface ParkedResponse {
  /** The response's own reference. */
  reference: string;
  order: OrderSummary;
}

export const parkedResponseKind: RecordKind<ParkedResponse> = {
  name: 'parkedResponse',
  index: ({ reference, order: { esiId } }) => ({
    ownerKey: keys.fromTdsp(reference),
    esiId,
    isParked: true,
  }),
};

/** The order that a response answers, as far as the response shows it. Null if it bears on no premise's power. */
export function parkedResponseOf(response: OrderResponse, sentAt: Instant | null): ParkedResponse | null {
  const { esiId, purpose, cites, answer, date } = response;
  if (esiId === null || purpose === null || !(cutsPower(purpose) || isReconnect(purpose))) return null;
  const { status, path } = MachineState.initial(machineNameFor(purpose)).step(`response.${answer}`).next;
  if (status === 'pending') return null;
  const work = status === 'completed' ? response : undefined;
  const order: OrderSummary = {
    reference: cites,
    retailer: response.retailer?.duns ?? '',
    tdsp: response.tdsp.duns,
    purpose,
    esiId,
    status: status as OrderStatus,
    state: path,
    date: work?.completedDate ?? date,
    requestedDate: null,
    time: null,
    sent: true,
    cites: null,
    priority: null,
    fridayAuthorized: null,
    specialNeeds: null,
    answeredOn: date,
    answeredAt: null,
    reportedAt: work?.completedTime === null ? sentAt : null,
    completedDate: work?.completedDate ?? null,
    completedTime: work?.completedTime ?? null,
    serviceOrderNumber: response.serviceOrderNumber,
    reasons: work ? [] : response.reasons,
    confirmed: null,
    queuedAt: null,
    mayHaveLeft: true,
    leftLateAt: null,
    undoes: null,
    place: null,
    account: null,
    prepaid: false,
    atPole: false,
    isParked: true,
  };
  return { reference: response.reference, order };
}

/** One order for each request that parked responses cite. A report of work done outranks other answers. */
export function ordersKnownByResponse(records: readonly StateRecord[]): OrderSummary[] {
  const parked = dataOfKind(records, parkedResponseKind).sort(
    (a, b) =>
      Number(a.order.status === 'completed') - Number(b.order.status === 'completed') ||
      compareText(b.order.answeredOn ?? '', a.order.answeredOn ?? '') ||
      compareText(b.reference, a.reference),
  );
  return [...new Map(parked.map(({ order }) => [`${order.reference} ${order.purpose}`, order])).values()];
}
