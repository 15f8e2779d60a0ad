import { hour } from '../../market/dates.js';
import { disconnectsUndoneBy, isNonPayDisconnect, lookUp } from '../../market/purposes.js';
import { close, dispatch, reconnectsAt } from './field.js';
import type { Office } from './office.js';
import { isPending, other, type WorkOrder } from './records.js';

const withoutDisconnect = { code: 'RWD', text: null };
const stoppedInTime = { code: 'V005', text: null };

/** The disconnect that a reconnect cites, or else the latest of its kind that is pending or holds the power off. */
function disconnectFor({ request: { cites, purpose }, meter }: WorkOrder): WorkOrder | undefined {
  return meter.powerOrders.findLast(
    (order) =>
      lookUp(disconnectsUndoneBy, purpose)?.includes(order.request.purpose) &&
      (cites === null ? isPending(order) || order === meter.cutBy : order.request.reference === cites),
  );
}

function match(office: Office, reconnect: WorkOrder, disconnect: WorkOrder): void {
  if (isPending(disconnect) && isNonPayDisconnect(disconnect.request.purpose) && !disconnect.isStarted) {
    close(office, disconnect, 'unexecutable', stoppedInTime);
    return close(office, reconnect, 'unexecutable', stoppedInTime);
  }
  reconnect.disconnect = disconnect;
  // It waits for a crew that is already on site, or for the clearance that it goes with.
  if (isPending(disconnect)) return;
  if (disconnect.status !== 'completed') close(office, reconnect, 'rejected', withoutDisconnect);
  else if (reconnect.meter.cutBy) dispatch(office, reconnect);
  else close(office, reconnect, 'rejected', other('The power is already on'));
}

function hold(office: Office, reconnect: WorkOrder): void {
  const hours = reconnect.tdsp.earlyReconnectHoldHours;
  if (hours === 0) return close(office, reconnect, 'rejected', withoutDisconnect);
  office.announce('held', reconnect);
  office.agenda.after(Math.round(hours * hour), () => {
    if (isHeld(reconnect)) close(office, reconnect, 'rejected', withoutDisconnect);
  });
}

const isHeld = (order: WorkOrder): boolean =>
  isPending(order) && !order.disconnect && order.appointment === 0;

export function takeReconnect(office: Office, reconnect: WorkOrder): void {
  const { purpose, cites } = reconnect.request;
  const isDuplicate = reconnectsAt(reconnect.meter).some(
    (order) =>
      order !== reconnect &&
      isPending(order) &&
      order.request.purpose === purpose &&
      order.request.cites === cites,
  );
  if (isDuplicate) return close(office, reconnect, 'rejected', other('A reconnect is already pending'));
  const disconnect = disconnectFor(reconnect);
  if (disconnect) match(office, reconnect, disconnect);
  // Another retailer's disconnect is outside the simulation, so the request is taken at its word.
  else if (purpose === 'RC003') dispatch(office, reconnect);
  else hold(office, reconnect);
}

/** Matches a disconnect that has just arrived with the reconnects that overtook it. */
export function releaseHeld(office: Office, disconnect: WorkOrder): void {
  for (const reconnect of reconnectsAt(disconnect.meter)) {
    if (isHeld(reconnect) && disconnectFor(reconnect) === disconnect) match(office, reconnect, disconnect);
  }
}
