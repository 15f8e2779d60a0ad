import { setup } from 'xstate';
import type { InvoiceEvent } from './events.js';

/** An invoice's status, which is the top-level state of its machine. */
export type InvoiceStatus = 'open' | 'cancelled' | 'replaced';

/** An original or a replacement invoice. A cancel is an event on it, and no invoice of its own. */
export const invoice = setup({ types: { events: {} as InvoiceEvent } }).createMachine({
  id: 'invoice',
  initial: 'open',
  states: {
    open: {
      description: 'It stands, and is to be paid',
      on: { 'invoice.cancelled': 'cancelled', 'invoice.replaced': 'replaced.awaitingCancel' },
    },
    cancelled: { description: 'The TDSP has taken it back', on: { 'invoice.replaced': 'replaced.closed' } },
    replaced: {
      description: 'Another invoice takes its place',
      initial: 'awaitingCancel',
      states: {
        awaitingCancel: {
          description: 'The replacement overtook the cancel',
          on: { 'invoice.cancelled': 'closed' },
        },
        closed: { description: 'Both the cancel and the replacement have come' },
      },
    },
  },
});
