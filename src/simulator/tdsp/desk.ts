import type { OrderRequest, Reason } from '../../edi/messages.js';
import { centralDate } from '../../market/central-time.js';
import type { Tdsp } from '../../market/market.js';
import {
  cutsPower,
  isKnownPurpose,
  isNonPayDisconnect,
  isNonPayReconnect,
  isReconnect,
  isSwitchHold,
} from '../../market/purposes.js';
import { close, closeForMoratorium, dispatch, waitsOutStorm, yieldToNewCustomer } from './field.js';
import type { Office } from './office.js';
import { releaseHeld, takeReconnect } from './reconnects.js';
import { dateOf, isPending, other, type WorkOrder } from './records.js';

/** What is wrong with a request as it is written, beyond what the reader finds. */
function faultIn({ market }: Office, tdsp: Tdsp, request: OrderRequest): string | null {
  const { purpose, customer, requestedDate, date, action } = request;
  const serving = market.tdspServing(request.esiId);
  const isNonPay = isNonPayDisconnect(purpose) || isNonPayReconnect(purpose);
  if (serving && serving !== tdsp) return 'The ESI ID is not in our territory';
  if (!isKnownPurpose(purpose)) return 'The purpose code is unknown';
  if (/[a-z]/.test(customer?.state ?? '')) return 'The state in N402 is in lower case';
  if (/^[^\p{L}\d]$/u.test(customer?.name ?? '')) return 'The name is a punctuation mark';
  if (isNonPay && action === 'original' && (requestedDate ?? date) < date) return 'The request is backdated';
  return null;
}

/** The reject code for an obstacle that is known before a crew goes out. */
function codeForObstacle(order: WorkOrder): string | null {
  const { obstacle } = order.meter;
  const { purpose } = order.request;
  if (isSwitchHold(purpose)) return null;
  if (obstacle === 'storm' && !waitsOutStorm(order)) return 'FME';
  return obstacle === 'moveIn' && !isNonPayDisconnect(purpose) ? 'TCC' : null;
}

function meetsMoratorium(office: Office, order: WorkOrder): boolean {
  const dates = [centralDate(office.agenda.now), dateOf(order)];
  return (
    isNonPayDisconnect(order.request.purpose) &&
    dates.some((date) => office.isUnderMoratorium(order.meter, date))
  );
}

/** Why a sound request cannot be taken as things stand. */
function objectionTo(order: WorkOrder): Reason | null {
  const { meter, request } = order;
  const code = codeForObstacle(order);
  if (code) {
    meter.obstacle = null;
    return { code, text: null };
  }
  if (!isNonPayDisconnect(request.purpose)) return null;
  if (meter.cutBy) return other('The power is already off');
  const isDuplicate = meter.powerOrders.some(
    (one) => one !== order && isPending(one) && isNonPayDisconnect(one.request.purpose),
  );
  return isDuplicate ? other('A disconnect is already pending') : null;
}

function takeOriginal(office: Office, tdsp: Tdsp, request: OrderRequest, fault: string | null): void {
  const { esiId, purpose, reference } = request;
  const order: WorkOrder = {
    request: { ...request, customer: null },
    tdsp,
    meter: office.meterAt(esiId, office.market.tdspServing(esiId) ?? tdsp),
    status: 'pending',
    serviceOrderNumber: null,
    reason: null,
    appointment: 0,
    isStarted: false,
    completedAt: null,
    disconnect: null,
    hasStranded: false,
  };
  office.orders.set(reference, order);
  if (cutsPower(purpose) || isReconnect(purpose)) order.meter.powerOrders.push(order);
  if (fault !== null) return close(office, order, 'rejected', other(fault));
  if (meetsMoratorium(office, order)) return closeForMoratorium(office, order, 'onArrival');
  if (yieldToNewCustomer(office, order)) return;
  const objection = objectionTo(order);
  if (objection) return close(office, order, 'rejected', objection);
  if (isReconnect(purpose)) return takeReconnect(office, order);
  if (isSwitchHold(purpose)) {
    order.status = 'acknowledged';
    office.answer(tdsp, request, 'complete', null);
  }
  dispatch(office, order);
  if (cutsPower(purpose)) releaseHeld(office, order);
}

function takeAmendment(office: Office, tdsp: Tdsp, request: OrderRequest, fault: string | null): void {
  const reject = (reason: Reason): void => office.answer(tdsp, request, 'reject', reason);
  const order = office.orders.get(request.cites ?? '');
  if (fault !== null) return reject(other(fault));
  if (!order) return reject(other('The original is unknown'));
  if (order.request.esiId !== request.esiId || order.request.purpose !== request.purpose) {
    return reject(other("The ESI ID or purpose code is not the original's"));
  }
  if (order.isStarted || order.status === 'acknowledged') return reject({ code: 'WIP', text: null });
  if (!isPending(order)) return reject(other('The original is closed'));

  office.answer(tdsp, request, 'accept', null);
  if (request.action === 'cancel') {
    return close(office, order, 'cancelled', { code: 'T018', text: 'Cancelled by the retailer' });
  }
  order.request.requestedDate = request.requestedDate ?? order.request.requestedDate;
  order.request.priority = request.priority ?? order.request.priority;
  // A reconnect that waits for its disconnect has no appointment to move.
  if (order.appointment > 0) dispatch(office, order);
}

/** Takes a 650_01 that is new to the TDSP. `violation` is a rule of the guide that it breaks. */
export function takeRequest(office: Office, tdsp: Tdsp, request: OrderRequest, violation?: string): void {
  const take = request.action === 'original' ? takeOriginal : takeAmendment;
  take(office, tdsp, request, faultIn(office, tdsp, request) ?? violation ?? null);
}
