import type { Answer, Reason } from '../../edi/messages.js';
import { centralDate } from '../../market/central-time.js';
import { minute, type IsoDate } from '../../market/dates.js';
import {
  cutsPower,
  holdRequestedBy,
  isNonPayDisconnect,
  isNonPayReconnect,
  isReconnect,
} from '../../market/purposes.js';
import type { Office } from './office.js';
import { practicesOf } from './practices.js';
import { dateOf, isPending, type Meter, type Obstacle, type WorkOrder } from './records.js';
import { planVisit } from './schedule.js';
import { stormLength } from './weather.js';

type Ending = 'completed' | 'unexecutable' | 'cancelled' | 'rejected' | 'permitRequired';

const answers: Record<Ending, Answer> = {
  completed: 'complete',
  unexecutable: 'unexecutable',
  cancelled: 'unexecutable',
  rejected: 'reject',
  permitRequired: 'permitRequired',
};

const foundOnSite: Record<Exclude<Obstacle, 'permit'>, Reason> = {
  tampering: { code: 'T019', text: null },
  unsafeTampering: { code: 'T019', text: null },
  noAccess: { code: 'T018', text: 'No access to the meter' },
  storm: { code: 'T022', text: null },
  moveIn: { code: 'T024', text: null },
};

export const reconnectsAt = ({ powerOrders }: Meter): WorkOrder[] =>
  powerOrders.filter(({ request }) => isReconnect(request.purpose));

function noteStranding(office: Office, meter: Meter): void {
  const { cutBy } = meter;
  const reconnects = reconnectsAt(meter);
  if (!cutBy || cutBy.hasStranded || reconnects.some(isPending)) return;
  cutBy.hasStranded = reconnects.some(
    ({ status, disconnect, request }) =>
      status !== 'cancelled' && (disconnect === cutBy || request.cites === cutBy.request.reference),
  );
  if (cutBy.hasStranded) office.announce('stranded', cutBy);
}

/** Ends an order and answers it. A reconnect that was waiting for it goes ahead, or ends with it. */
export function close(office: Office, order: WorkOrder, ending: Ending, reason: Reason | null = null): void {
  order.status = ending;
  order.reason = reason;
  if (ending !== 'rejected') order.serviceOrderNumber = office.mailroom.nextNumber('SO');
  office.answer(order.tdsp, order.request, answers[ending], reason, order);
  office.announce('closed', order);
  for (const waiting of reconnectsAt(order.meter)) {
    if (waiting.disconnect !== order || !isPending(waiting)) continue;
    if (ending === 'completed') dispatch(office, waiting);
    else close(office, waiting, 'unexecutable', { code: 'T018', text: 'The disconnect was not worked' });
  }
  noteStranding(office, order.meter);
}

/** Ends a non-pay disconnect that a moratorium covers, in the way of its TDSP. */
export function closeForMoratorium(office: Office, order: WorkOrder, when: 'onArrival' | 'onItsDay'): void {
  const { rejectsInMoratorium } = practicesOf(order.tdsp);
  if (rejectsInMoratorium === 'always' || rejectsInMoratorium === when) {
    close(office, order, 'rejected', { code: 'WTM', text: null });
  } else close(office, order, 'unexecutable', { code: 'V001', text: null });
}

/** A non-pay disconnect dated on or after a move-in or switch comes back unexecutable. An earlier one stands. */
export function scheduleNewCustomer(office: Office, meter: Meter, date: IsoDate): void {
  meter.newCustomerOn = date;
  for (const order of meter.powerOrders) {
    if (isPending(order) && !order.isStarted) yieldToNewCustomer(office, order);
  }
}

/** Ends an order if it competes with a scheduled move-in or switch, and says whether it did. */
export function yieldToNewCustomer(office: Office, order: WorkOrder): boolean {
  const { newCustomerOn: date } = order.meter;
  const isScheduled = date !== null && date >= centralDate(office.agenda.now);
  const competes = isScheduled && isNonPayDisconnect(order.request.purpose) && dateOf(order) >= date;
  if (competes) close(office, order, 'unexecutable', foundOnSite.moveIn);
  return competes;
}

export const waitsOutStorm = ({ meter, request, tdsp }: WorkOrder): boolean =>
  meter.obstacle === 'storm' && isReconnect(request.purpose) && practicesOf(tdsp).keepsReconnectsInStorm;

function postpone(office: Office, order: WorkOrder): void {
  order.meter.obstacle = null;
  order.isStarted = false;
  office.announce('postponed', order);
  office.agenda.after(stormLength, () => isPending(order) && dispatch(office, order));
}

function work(office: Office, order: WorkOrder): void {
  const { meter, request } = order;
  const { purpose } = request;
  const { now } = office.agenda;
  const hold = holdRequestedBy(purpose);
  if (hold !== null) {
    order.status = 'confirmed';
    meter.isHoldInDoubt = purpose === 'SH003' && (meter.isHeld || meter.isHoldInDoubt);
    return office.setHold(meter, hold, request.retailer);
  }
  if (isNonPayDisconnect(purpose) && office.isUnderMoratorium(meter, centralDate(now))) {
    return closeForMoratorium(office, order, 'onItsDay');
  }
  if (isReconnect(purpose) && order.disconnect && !meter.cutBy) {
    return close(office, order, 'unexecutable', foundOnSite.moveIn);
  }
  if (waitsOutStorm(order)) return postpone(office, order);
  const { obstacle } = meter;
  meter.obstacle = null;
  if (obstacle === 'permit') return close(office, order, 'permitRequired');
  // Tampering stops non-pay work only where it is unsafe (RMG 7.16.1.1).
  if (obstacle === 'tampering' && (isNonPayDisconnect(purpose) || isNonPayReconnect(purpose))) {
    office.setHold(meter, true, request.retailer);
  } else if (obstacle) return close(office, order, 'unexecutable', foundOnSite[obstacle]);

  order.completedAt = now;
  if (isReconnect(purpose)) office.restorePower(meter);
  if (cutsPower(purpose)) {
    meter.cutBy = order;
    office.announce('cut', order);
  }
  close(office, order, 'completed');
}

/** Books the work, in place of any appointment that the order had. */
export function dispatch(office: Office, order: WorkOrder): void {
  const { agenda } = office;
  const { meter } = order;
  const { start, end } = planVisit(office, order);
  const appointment = ++order.appointment;
  const stands = (): boolean =>
    order.appointment === appointment && (isPending(order) || order.status === 'acknowledged');
  const finish = (): void => {
    if (!stands()) return;
    // Two jobs at one meter in one minute would leave the retailer no way to tell which was last.
    if (agenda.now < meter.lastTouchedAt + minute) return agenda.after(minute, finish);
    meter.lastTouchedAt = agenda.now;
    work(office, order);
  };
  agenda.at(start, () => {
    if (!stands()) return;
    order.isStarted = true;
    if (end > start) office.announce('started', order);
    agenda.at(end, finish);
  });
}
