import { setup } from 'xstate';

/** What happens to the customer of a disconnect for non-payment, and to our move-out of them. */
export type CrossingEvent = {
  type:
    | 'payment.received'
    | 'moveOut.sent'
    /** No move-out of ours is pending any more. */
    | 'moveOut.closed'
    | `customer.${'movedOut' | 'switchedAway' | 'arrived' | 'seen'}`
    /** A person's word. */
    | 'power.confirmed'
    /** Usage, or a completed reconnect. */
    | 'meter.used';
};

export type CrossingTag = 'movingOut' | 'paidAfterMoveOut';

/** A payment that crosses a move-out. A customer who is disconnected and then pays may mean to stay. */
export const crossing = setup({
  types: { events: {} as CrossingEvent, tags: {} as CrossingTag },
}).createMachine({
  id: 'crossing',
  initial: 'staying',
  on: { 'customer.arrived': '.staying' },
  states: {
    staying: {
      description: 'No move-out has followed the disconnect',
      initial: 'unpaid',
      states: {
        unpaid: {
          description: 'They have not paid',
          on: { 'payment.received': 'paid', 'moveOut.sent': '#crossing.pending.unpaid' },
        },
        paid: { description: 'They have paid', on: { 'moveOut.sent': '#crossing.pending.paid' } },
      },
      on: { 'customer.movedOut': 'movedOut', 'customer.switchedAway': '.unpaid' },
    },
    pending: {
      description: 'Our move-out is pending',
      tags: 'movingOut',
      initial: 'unpaid',
      states: {
        unpaid: {
          description: 'They have not paid',
          on: {
            'payment.received': 'paid',
            'moveOut.closed': '#crossing.staying.unpaid',
            'customer.movedOut': '#crossing.movedOut',
          },
        },
        paid: {
          description: 'They have paid, so the move-out must be cancelled',
          tags: 'paidAfterMoveOut',
          on: { 'moveOut.closed': '#crossing.staying.paid', 'customer.movedOut': '#crossing.crossed' },
        },
      },
      on: { 'customer.switchedAway': 'staying' },
    },
    movedOut: {
      description: 'They were moved out, and may still live there',
      tags: 'movingOut',
      initial: 'unpaid',
      states: {
        unpaid: { description: 'They have not paid since', on: { 'payment.received': 'paid' } },
        paid: { description: 'They have paid since', tags: 'paidAfterMoveOut' },
      },
      on: { 'customer.seen': 'staying', 'power.confirmed': 'staying' },
    },
    crossed: {
      description: 'They paid in time, and were moved out all the same',
      tags: ['movingOut', 'paidAfterMoveOut'],
      initial: 'closed',
      states: {
        closed: { description: 'Nothing shows an account there', on: { 'customer.seen': 'reopened' } },
        reopened: {
          description: 'We have a customer there again, who may have no power',
          on: { 'meter.used': '#crossing.staying' },
        },
      },
      on: { 'power.confirmed': 'staying' },
    },
  },
});
