import { not, setup, stateIn } from 'xstate';

/** What happens to a premise's account with its TDSP, apart from our 650s. */
export type ServiceEvent = {
  type:
    /** A 650_04. A suspension is one only if its reason says that the power was cut. */
    | `service.${'suspended' | 'terminated' | 'reactivated'}`
    /** A move-in, or a person's word. */
    | 'power.confirmed'
    /** An order was worked that shows the TDSP's own cut to be over. */
    | 'power.seen'
    /** Usage, or a completed reconnect. */
    | 'meter.used'
    | 'moveOut.sent'
    /** No move-out of ours is pending any more. */
    | 'moveOut.closed'
    /** The final read of our own move-out. */
    | 'moveOut.completed'
    /** `left` is a final read of an order that we do not have. `seen` is a later order, or usage. */
    | `customer.${'movedOut' | 'switchedAway' | 'left' | 'arrived' | 'seen'}`;
};

/** What can be asked of a state of `service`. */
export type ServiceTag = 'off' | 'vacant' | 'gone' | 'mayHaveLeft' | 'terminated' | 'moveOutDue';

const customerComes = { 'customer.arrived': 'ours', 'customer.seen': 'ours' } as const;

/** Whether we have a customer, the TDSP's own cut, and our move-out. No power is owed for any of these alone. */
export const service = setup({
  types: { events: {} as ServiceEvent, tags: {} as ServiceTag },
  guards: {
    customerIsOurs: not(stateIn({ customer: 'gone' })),
    moveOutPending: stateIn({ moveOut: 'pending' }),
    noMoveOutPending: not('moveOutPending'),
  },
}).createMachine({
  id: 'service',
  type: 'parallel',
  states: {
    power: {
      description: 'Whether something other than a disconnect has cut the power',
      initial: 'on',
      states: {
        on: { description: 'Nothing has', on: { 'service.suspended': 'off', 'service.terminated': 'off' } },
        off: {
          description: 'The TDSP cut it',
          tags: 'off',
          on: { 'service.reactivated': 'on', 'power.confirmed': 'on', 'power.seen': 'on' },
        },
        vacant: {
          description: "Our move-out cut it, unless a landlord's agreement kept it on",
          tags: ['off', 'vacant'],
          on: {
            'power.confirmed': 'on',
            'power.seen': { guard: 'customerIsOurs', target: 'on' },
            'meter.used': { guard: 'customerIsOurs', target: 'on' },
          },
        },
      },
      on: { 'moveOut.completed': '.vacant' },
    },
    customer: {
      description: 'Whether we have a customer there',
      initial: 'ours',
      states: {
        ours: { description: 'We have', on: { 'customer.left': 'mayHaveLeft' } },
        mayHaveLeft: {
          description: 'We do not know how they left or who came next, so nothing that is owed ends',
          tags: 'mayHaveLeft',
          on: customerComes,
        },
        gone: { description: 'They moved out or switched away', tags: 'gone', on: customerComes },
      },
      on: { 'customer.movedOut': '.gone', 'customer.switchedAway': '.gone' },
    },
    termination: {
      description: 'When the TDSP ends service, we must move our customer out',
      initial: 'none',
      states: {
        none: {
          description: 'It has not, or that is settled',
          on: { 'service.terminated': { guard: 'customerIsOurs', target: 'moveOutDue' } },
        },
        moveOutDue: {
          description: 'We have yet to send the move-out',
          tags: ['terminated', 'moveOutDue'],
          always: { guard: 'moveOutPending', target: 'moveOutSent' },
        },
        moveOutSent: {
          description: 'The move-out is pending',
          tags: 'terminated',
          always: { guard: 'noMoveOutPending', target: 'moveOutDue' },
        },
      },
      on: {
        'service.reactivated': '.none',
        'customer.arrived': '.none',
        'customer.left': '.none',
        'customer.movedOut': '.none',
        'customer.switchedAway': '.none',
      },
    },
    moveOut: {
      description: 'Our own move-out',
      initial: 'none',
      states: {
        none: { description: 'None is pending', on: { 'moveOut.sent': 'pending' } },
        pending: { description: 'It has been sent, and has no final read', on: { 'moveOut.closed': 'none' } },
      },
    },
  },
});
