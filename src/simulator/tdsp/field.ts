import type { Answer, Reason } from '../../edi/messages.js';
import { centralDate } from '../../market/central-time.js';
import { minute } from '../../market/dates.js';
import { cutsPower, holdRequestedBy, isNonPayDisconnect, isReconnect } from '../../market/purposes.js';
import type { Office } from './office.js';
import { isPending, type Meter, type Obstacle, type WorkOrder } from './records.js';
import { planVisit } from './schedule.js';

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
    return close(office, order, 'unexecutable', { code: 'V001', text: null });
  }
  if (isReconnect(purpose) && order.disconnect && !meter.cutBy) {
    return close(office, order, 'unexecutable', foundOnSite.moveIn);
  }
  const { obstacle } = meter;
  meter.obstacle = null;
  if (obstacle === 'permit') return close(office, order, 'permitRequired');
  if (obstacle) return close(office, order, 'unexecutable', foundOnSite[obstacle]);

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
