import type { Message } from '../edi/messages.js';
import { ercot } from '../market/tdsps.js';

/** Who sends a message to whom, by DUNS. A 997 is taken to be the TDSP's. */
export function routeOf(
  message: Message,
  retailer: string,
  tdsp: string,
): { sender: string; receiver: string } {
  const other = 'sender' in message || message.type === '867_04' ? ercot.duns : tdsp;
  const isOurs = message.type === '650_01' || ('sender' in message && message.sender === 'retailer');
  return isOurs ? { sender: retailer, receiver: other } : { sender: other, receiver: retailer };
}
