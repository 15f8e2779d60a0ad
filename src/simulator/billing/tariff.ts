import type { InvoiceLine } from '../../edi/messages.js';
import { centralDate } from '../../market/central-time.js';
import type { Instant } from '../../market/dates.js';
import { multiply, parseDecimal, toCents, zero } from '../../market/decimal.js';
import { isMeterTest, isNonPayDisconnect, isReconnect } from '../../market/purposes.js';
import type { WorkOrder } from '../tdsp/records.js';

type Charge = readonly [code: string, dollars: string];

/** A line whose amount is its rate times its quantity. Every rate in the simulator is made up. */
export function line(loop: string, [code, rate]: Charge, more: Partial<InvoiceLine> = {}): InvoiceLine {
  const quantity = more.quantity ?? '1';
  return {
    loop,
    subline: 0,
    charged: true,
    code,
    amountCents: toCents(multiply(parseDecimal(rate) ?? zero, parseDecimal(quantity) ?? zero)),
    rate,
    unit: 'EA',
    quantity,
    demand: null,
    description: null,
    period: null,
    workDate: null,
    serviceOrderNumber: null,
    ...more,
  };
}

const disconnectAtMeter: Charge = ['SER024', '12.00'];
const standardReconnect = ({ meter }: WorkOrder): Charge =>
  meter.isRemote ? ['SER028', '3.00'] : ['SER030', '18.00'];

function sameDayReconnect({ tdsp }: WorkOrder): Charge | null {
  const [code] = tdsp.sameDayReconnectCharges ?? [];
  return code === undefined ? null : [code, '35.00'];
}

const askedForSameDay = ({ request, tdsp }: WorkOrder): boolean =>
  request.priority === tdsp.priorities.sameDay;

const wasStoppedInTime = ({ request, reason }: WorkOrder): boolean =>
  isNonPayDisconnect(request.purpose) && reason?.code === 'V005';

const isCancelledReconnect = ({ request, status }: WorkOrder): boolean =>
  isReconnect(request.purpose) && status === 'cancelled';

function chargeFor(order: WorkOrder): Charge | null {
  const { purpose, location } = order.request;
  if (wasStoppedInTime(order)) return order.tdsp.chargesForStoppedDisconnect ? ['SER132', '9.00'] : null;
  if (isCancelledReconnect(order)) return order.tdsp.chargesForCancelledReconnect ? ['SER132', '9.00'] : null;
  if (order.status === 'unexecutable' && order.isStarted && order.reason?.code === 'T018') {
    return ['SER133', '20.00'];
  }
  if (order.status !== 'completed') return null;
  if (isNonPayDisconnect(purpose)) return location === 'PDL' ? ['SER026', '55.00'] : disconnectAtMeter;
  if (isReconnect(purpose)) {
    return (askedForSameDay(order) && sameDayReconnect(order)) || standardReconnect(order);
  }
  if (isMeterTest(purpose)) return ['SER058', '40.00'];
  if (purpose.startsWith('ME')) return ['SER135', '85.00'];
  return purpose === 'RD001' ? ['SER011', '7.50'] : null;
}

function waivedFor(order: WorkOrder): Charge | null {
  const { chargesForStoppedDisconnect, chargesForCancelledReconnect } = order.tdsp;
  if (wasStoppedInTime(order) && chargesForStoppedDisconnect === false) return disconnectAtMeter;
  return isCancelledReconnect(order) && chargesForCancelledReconnect === false
    ? standardReconnect(order)
    : null;
}

/** What an order costs, and what a careless TDSP might bill for it. */
export interface Fees {
  due: InvoiceLine | null;
  /** For work that is free. */
  waived: InvoiceLine | null;
  /** For a same-day reconnect, the standard fee, which the one that is due includes. */
  included: InvoiceLine | null;
  /** For a standard reconnect, the same-day fee. */
  unrequested: InvoiceLine | null;
}

/** For an order that has just ended. */
export function feesFor(order: WorkOrder, now: Instant): Fees {
  const { request, status, tdsp, serviceOrderNumber } = order;
  const billed = (charge: Charge | null): InvoiceLine | null =>
    charge && line('ACCOUNT', charge, { workDate: centralDate(now), serviceOrderNumber });
  const sameDay = isReconnect(request.purpose) && status === 'completed' ? sameDayReconnect(order) : null;
  return {
    due: billed(chargeFor(order)),
    waived: billed(waivedFor(order)),
    included: billed(sameDay && askedForSameDay(order) ? standardReconnect(order) : null),
    unrequested: billed(request.priority === tdsp.priorities.standard ? sameDay : null),
  };
}
