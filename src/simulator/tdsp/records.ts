import type { OrderRequest, Reason } from '../../edi/messages.js';
import type { Instant, IsoDate } from '../../market/dates.js';
import type { Tdsp } from '../../market/market.js';
import type { Order } from '../../rules/orders/order.js';

/** Something at a premise that stands in the way of the next order there. */
export type Obstacle = 'permit' | 'tampering' | 'unsafeTampering' | 'noAccess' | 'storm' | 'moveIn';

/** What the TDSP knows of a premise. */
export interface Meter {
  esiId: string;
  tdsp: Tdsp;
  county: string | null;
  /** Whether it is switched and read without a crew. */
  isRemote: boolean;
  /** Business days that work other than a reconnect waits for a crew. */
  backlogDays: number;
  obstacle: Obstacle | null;
  /** The date of the last move-in or switch that was scheduled. */
  newCustomerOn: IsoDate | null;
  /** The disconnect that holds the power off. */
  cutBy: WorkOrder | null;
  /** Whether the TDSP has turned the power off with no order. */
  isCutByTdsp: boolean;
  isOffForMoveOut: boolean;
  isHeld: boolean;
  /** After an SH003, a retailer cannot tell if the hold that an earlier 814_20 reported was the one removed. */
  isHoldInDoubt: boolean;
  lastTouchedAt: Instant;
  /** Its disconnects and reconnects, as they arrived. */
  powerOrders: WorkOrder[];
}

/** What the TDSP knows of an order. */
export interface WorkOrder {
  /** The original, with the date of any change that was accepted. */
  request: OrderRequest;
  /** The TDSP that it was sent to. */
  tdsp: Tdsp;
  meter: Meter;
  status: Order['status'];
  /** A rejected order gets none. */
  serviceOrderNumber: string | null;
  reason: Reason | null;
  /** Rises when the work is moved, which voids the appointment made before. */
  appointment: number;
  isStarted: boolean;
  completedAt: Instant | null;
  /** For a reconnect, the disconnect that it was matched with. */
  disconnect: WorkOrder | null;
  /** For a disconnect, whether it has left its customer with no reconnect to come. */
  hasStranded: boolean;
}

/** What happens at the TDSP that no transaction shows at the time. `order` is the disconnect for the last three. */
export interface FieldEvent {
  kind: 'held' | 'postponed' | 'started' | 'closed' | 'cut' | 'restored' | 'stranded';
  order: WorkOrder;
}

export const isDark = ({ cutBy, isCutByTdsp, isOffForMoveOut }: Meter): boolean =>
  cutBy !== null || isCutByTdsp || isOffForMoveOut;
export const dateOf = ({ request }: WorkOrder): IsoDate => request.requestedDate ?? request.date;
export const isPending = ({ status }: WorkOrder): boolean => status === 'pending';
export const other = (text: string): Reason => ({ code: 'A13', text });
