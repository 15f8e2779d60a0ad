import { and, not, setup, stateIn } from 'xstate';

/** What happens to one of a premise's two switch holds. */
export type HoldEvent =
  /** An 814_20 or a recorded fact shows it. */
  | { type: 'hold.added' | 'hold.removed' }
  /** The TDSP added a hold that nobody asked for, and did not say which. */
  | { type: 'hold.doubted' }
  | { type: 'add.sent' | 'removal.sent' }
  /** The last such request that was waiting was rejected, unexecutable or cancelled. */
  | { type: 'add.failed' | 'removal.failed' }
  /** The days in which an 814_20 should confirm the removal are over. */
  | { type: 'deadline.passed' }
  /** The plan is paid off, or the tampering charges are paid. */
  | { type: 'charges.paid' }
  | { type: 'customer.movedOut' | 'customer.switchedAway' };

export type HoldTag = 'held' | 'notHeld' | 'addWaiting' | 'removalWaiting' | 'holdRemovalDue';

/** The payment-plan hold, or the tampering hold. Each premise has one of these machines for each. */
export const hold = setup({
  types: { events: {} as HoldEvent, tags: {} as HoldTag },
  guards: {
    notKnownOn: not(stateIn({ shown: 'on' })),
    mayBeOn: not(stateIn({ shown: 'off', add: 'none' })),
    mustAsk: and(['mayBeOn', not(stateIn({ removal: { waiting: 'inTime' } }))]),
  },
}).createMachine({
  id: 'hold',
  type: 'parallel',
  states: {
    shown: {
      initial: 'unknown',
      states: {
        unknown: {},
        on: { tags: 'held' },
        off: { tags: 'notHeld', on: { 'hold.doubted': 'unknown' } },
      },
      on: { 'hold.added': '.on', 'hold.removed': '.off', 'customer.movedOut': '.off' },
    },
    add: {
      initial: 'none',
      states: {
        none: { on: { 'add.sent': { guard: 'notKnownOn', target: 'waiting' } } },
        waiting: {
          tags: 'addWaiting',
          on: { 'hold.added': 'none', 'add.failed': 'none', 'customer.movedOut': 'none' },
        },
      },
    },
    removal: {
      initial: 'none',
      states: {
        none: {},
        waiting: {
          tags: 'removalWaiting',
          initial: 'inTime',
          states: {
            inTime: {
              on: { 'deadline.passed': 'outdated', 'hold.added': 'outdated', 'add.sent': 'outdated' },
            },
            outdated: { description: 'It still wants its 814_20, but does not serve for a later payment' },
          },
          on: { 'hold.removed': 'none', 'removal.failed': 'none', 'customer.movedOut': 'none' },
        },
      },
      on: { 'removal.sent': { guard: 'mayBeOn', target: '.waiting' } },
    },
    duty: {
      description: 'Once the charges are paid, the retailer must ask for the removal',
      initial: 'none',
      states: {
        none: {},
        due: { tags: 'holdRemovalDue', on: { 'removal.sent': 'met', 'charges.paid': {} } },
        met: { on: { 'removal.failed': 'due' } },
      },
      on: {
        'charges.paid': [
          { guard: 'mustAsk', target: '.due' },
          { guard: 'mayBeOn', target: '.met' },
        ],
        'hold.removed': '.none',
        'customer.movedOut': '.none',
        'customer.switchedAway': '.none',
      },
    },
  },
});
