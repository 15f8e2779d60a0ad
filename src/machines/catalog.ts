import { isNonPayDisconnect, isNonPayReconnect, isSwitchHold } from '../market/purposes.js';
import { crossing } from './crossing.js';
import { fieldOrder } from './field-order.js';
import { hold } from './hold.js';
import { invoice } from './invoice.js';
import { nonPayDisconnect } from './non-pay-disconnect.js';
import { nonPayReconnect } from './non-pay-reconnect.js';
import { owed } from './owed.js';
import { pair } from './pair.js';
import { registration } from './registration.js';
import { service } from './service.js';
import { switchHold } from './switch-hold.js';

/** Every machine that the rules run, by name. */
export const machines = {
  fieldOrder,
  nonPayDisconnect,
  nonPayReconnect,
  switchHold,
  pair,
  owed,
  crossing,
  invoice,
  hold,
  service,
  registration,
} as const;

export type MachineInUse = keyof typeof machines;

/** The name of a machine. `premise` is deprecated. */
export type MachineName =
  | OrderMachineName
  | 'pair'
  | 'owed'
  | 'crossing'
  | 'invoice'
  | 'premise'
  | 'hold'
  | 'service'
  | 'registration';
/** The name of a machine that tracks one order. */
export type OrderMachineName = 'fieldOrder' | 'nonPayDisconnect' | 'nonPayReconnect' | 'switchHold';

/** An order's status, which is the top-level state of its machine. */
export type OrderStatus =
  | 'pending'
  | 'completed'
  | 'acknowledged'
  | 'confirmed'
  | 'unexecutable'
  | 'rejected'
  | 'permitRequired'
  | 'cancelled';

export const orderStatuses = [
  ...new Set([...Object.keys(fieldOrder.states), ...Object.keys(switchHold.states)]),
] as readonly OrderStatus[];

/** Which machine tracks an order with this purpose code. */
export function machineNameFor(purpose: string): OrderMachineName {
  if (isNonPayDisconnect(purpose)) return 'nonPayDisconnect';
  if (isNonPayReconnect(purpose)) return 'nonPayReconnect';
  return isSwitchHold(purpose) ? 'switchHold' : 'fieldOrder';
}
