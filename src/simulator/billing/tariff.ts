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

export const disconnectAtMeter: Charge = ['SER024', '12.00'];

export const wasStoppedInTime = ({ request, reason }: WorkOrder): boolean =>
  isNonPayDisconnect(request.purpose) && reason?.code === 'V005';

function chargeFor(order: WorkOrder): Charge | null {
  const { purpose, location } = order.request;
  if (wasStoppedInTime(order)) return order.tdsp.chargesForStoppedDisconnect ? ['SER132', '9.00'] : null;
  if (order.status === 'unexecutable' && order.isStarted && order.reason?.code === 'T018') {
    return ['SER133', '20.00'];
  }
  if (order.status !== 'completed') return null;
  if (isNonPayDisconnect(purpose)) return location === 'PDL' ? ['SER026', '55.00'] : disconnectAtMeter;
  if (isReconnect(purpose)) return order.meter.isRemote ? ['SER028', '3.00'] : ['SER030', '18.00'];
  if (isMeterTest(purpose)) return ['SER058', '40.00'];
  if (purpose.startsWith('ME')) return ['SER135', '85.00'];
  return purpose === 'RD001' ? ['SER011', '7.50'] : null;
}

export const serviceLine = (order: WorkOrder, charge: Charge, at: Instant): InvoiceLine =>
  line('ACCOUNT', charge, { workDate: centralDate(at), serviceOrderNumber: order.serviceOrderNumber });

/** What an order that has just ended costs, if anything. */
export function priceOf(order: WorkOrder, now: Instant): InvoiceLine | null {
  const charge = chargeFor(order);
  return charge && serviceLine(order, charge, now);
}
