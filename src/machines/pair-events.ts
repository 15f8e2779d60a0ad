import type { Message, Reason } from '../edi/messages.js';
import { stoppedItsDisconnect } from '../market/codes.js';
import { cutsPower, isReconnect } from '../market/purposes.js';
import type { OrderStatus } from './catalog.js';
import { eventOf, type CitedRequest, type OrderEvent } from './events.js';
import type { PairEvent } from './pair.js';

/** What the end of a disconnect, or of one of its own reconnects, is to their pair. */
export function pairEventOfEnding(order: {
  purpose: string;
  status: OrderStatus;
  reasons: readonly Reason[];
}): PairEvent {
  const { purpose, status, reasons } = order;
  if (cutsPower(purpose)) {
    return { type: status === 'completed' ? 'disconnect.completed' : 'disconnect.unworked' };
  }
  if (status === 'completed' || status === 'rejected' || status === 'cancelled') {
    return { type: `reconnect.${status}` };
  }
  const codes = status === 'unexecutable' ? reasons.map(({ code }) => code) : [];
  // With no code at all, `pair` would take it for V005.
  const code = codes.find((one) => one === stoppedItsDisconnect) ?? codes[0] ?? '';
  return { type: 'reconnect.unexecutable', code };
}

const endings: Partial<Record<OrderEvent['type'], OrderStatus>> = {
  'response.complete': 'completed',
  'response.reject': 'rejected',
  'response.unexecutable': 'unexecutable',
  'response.permitRequired': 'permitRequired',
  'cancel.accepted': 'cancelled',
};

/**
 * The event that a 650_01 or 650_02 is for its disconnect's `pair`, or null if it is none.
 * The disconnect's own request starts the machine, and so is no event.
 *
 * @param request - The request that a 650_02 answers. Unless given, an original with the response's purpose code.
 */
export function pairEventOf(message: Message, request?: CitedRequest): PairEvent | null {
  if (message.type === '650_01') {
    return message.action === 'original' && isReconnect(message.purpose) ? { type: 'reconnect.sent' } : null;
  }
  if (message.type !== '650_02') return null;
  const purpose = request?.purpose ?? message.purpose ?? '';
  const event = eventOf(message, request);
  const status = event && endings[event.type];
  return status && (cutsPower(purpose) || isReconnect(purpose))
    ? pairEventOfEnding({ purpose, status, reasons: message.reasons })
    : null;
}
