import { not, setup, stateIn } from 'xstate';

/** What happens to a premise's account with its TDSP, apart from our 650s. */
export type ServiceEvent =
  /** A 650_04. A suspension is one only if its reason says that the power was cut. */
  | { type: 'service.suspended' | 'service.terminated' | 'service.reactivated' }
  /** A move-in, or a person's word. */
  | { type: 'power.confirmed' }
  /** An order was worked that shows the TDSP's own cut to be over. */
  | { type: 'power.seen' }
  /** Usage, or a completed reconnect. */
  | { type: 'meter.used' }
  | {
      type: 'moveOut.sent';
      /** A non-pay disconnect is pending, or holds the power off. */
      afterDisconnect?: boolean;
      /** A payment counts against that disconnect. */
      afterPayment?: boolean;
    }
  /** No move-out of ours is pending any more. */
  | { type: 'moveOut.closed' }
  /** The final read of our own move-out. */
  | { type: 'moveOut.completed' }
  | { type: 'payment.received' }
  /** `left` is a final read of an order that we do not have. */
  | { type: `customer.${'movedOut' | 'switchedAway' | 'left' | 'arrived' | 'seen'}` };

export type ServiceTag =
  'off' | 'vacant' | 'terminated' | 'moveOutDue' | 'moveOutPending' | 'paidAfterMoveOut';

const serviceSetup = setup({
  types: { events: {} as ServiceEvent, tags: {} as ServiceTag },
  guards: {
    afterDisconnect: ({ event }) => 'afterDisconnect' in event && event.afterDisconnect === true,
    afterPayment: ({ event }) => 'afterPayment' in event && event.afterPayment === true,
    customerIsOurs: not(stateIn({ customer: 'gone' })),
    moveOutPending: stateIn({ moveOut: 'pending' }),
    noMoveOutPending: not('moveOutPending'),
  },
});

const state = serviceSetup.createStateConfig;

const power = state({
  initial: 'on',
  states: {
    on: { on: { 'service.suspended': 'off', 'service.terminated': 'off' } },
    off: { tags: 'off', on: { 'service.reactivated': 'on', 'power.confirmed': 'on', 'power.seen': 'on' } },
    vacant: {
      tags: ['off', 'vacant'],
      description: "Our move-out cut it, unless a landlord's agreement kept it on",
      on: {
        'power.confirmed': 'on',
        'power.seen': { guard: 'customerIsOurs', target: 'on' },
        'meter.used': { guard: 'customerIsOurs', target: 'on' },
      },
    },
  },
  on: { 'moveOut.completed': '.vacant' },
});

const customer = state({
  initial: 'ours',
  states: {
    ours: { on: { 'service.terminated': 'terminated' } },
    terminated: {
      tags: 'terminated',
      initial: 'moveOutDue',
      states: {
        moveOutDue: { tags: 'moveOutDue', always: { guard: 'moveOutPending', target: 'moveOutSent' } },
        moveOutSent: { always: { guard: 'noMoveOutPending', target: 'moveOutDue' } },
      },
      on: { 'service.reactivated': 'ours', 'customer.arrived': 'ours', 'customer.left': 'ours' },
    },
    gone: { on: { 'customer.arrived': 'ours', 'customer.seen': 'ours' } },
  },
  on: { 'customer.movedOut': '.gone', 'customer.switchedAway': '.gone' },
});

const whatCameFirst = (within: string): { guard: 'afterPayment' | 'afterDisconnect'; target: string }[] => [
  { guard: 'afterPayment', target: `${within}paid` },
  { guard: 'afterDisconnect', target: `${within}afterDisconnect` },
];

const moveOut = state({
  description: 'A customer who pays after a disconnect must not be moved out',
  initial: 'none',
  states: {
    none: { on: { 'moveOut.sent': [...whatCameFirst('pending.'), { target: 'pending' }] } },
    pending: {
      tags: 'moveOutPending',
      initial: 'asked',
      states: {
        asked: { on: { 'moveOut.sent': whatCameFirst('') } },
        afterDisconnect: { on: { 'payment.received': 'paid' } },
        paid: { tags: 'paidAfterMoveOut', on: { 'customer.movedOut': '#service.moveOut.crossed' } },
      },
      on: {
        'moveOut.closed': 'none',
        'customer.movedOut': '.asked',
        'customer.switchedAway': '.asked',
        'customer.arrived': '.asked',
      },
    },
    crossed: {
      tags: 'paidAfterMoveOut',
      description: 'They paid in time, and were moved out all the same',
      on: {
        'customer.arrived': 'none',
        'power.confirmed': 'none',
        'meter.used': { guard: 'customerIsOurs', target: 'none' },
      },
    },
  },
});

/** The TDSP's own disconnect, and our move-out. Nothing is owed for either alone, but a termination calls for a move-out. */
export const service = serviceSetup.createMachine({
  id: 'service',
  type: 'parallel',
  states: { power, customer, moveOut },
});
