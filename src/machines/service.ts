import { setup } from 'xstate';

/** What a TDSP does to a premise by itself, and what ends it. */
export type ServiceEvent =
  /** A 650_04. A suspension is one only if its reason says that the power was cut. */
  | { type: 'service.suspended' | 'service.terminated' | 'service.reactivated' }
  | { type: 'power.confirmed' }
  | { type: 'customer.departed' | 'customer.arrived' };

export type ServiceTag = 'off' | 'moveOutDue';

/** The TDSP's own disconnect. Nothing is owed for that alone, but a termination calls for a move-out. */
export const service = setup({ types: { events: {} as ServiceEvent, tags: {} as ServiceTag } }).createMachine(
  {
    id: 'service',
    type: 'parallel',
    states: {
      power: {
        initial: 'on',
        states: {
          on: { on: { 'service.suspended': 'off', 'service.terminated': 'off' } },
          off: { tags: 'off', on: { 'service.reactivated': 'on', 'power.confirmed': 'on' } },
        },
      },
      customer: {
        initial: 'ours',
        states: {
          ours: { on: { 'service.terminated': 'moveOutDue', 'customer.departed': 'gone' } },
          moveOutDue: {
            tags: 'moveOutDue',
            on: { 'service.reactivated': 'ours', 'customer.arrived': 'ours', 'customer.departed': 'gone' },
          },
          gone: { on: { 'customer.arrived': 'ours' } },
        },
      },
    },
  },
);
