import { and, not, or, setup, stateIn } from 'xstate';

/** What happens to one of a premise's two switch holds. */
export type HoldEvent = {
  type:
    /** An 814_20 or a recorded fact shows it. */
    | `hold.${'added' | 'removed'}`
    /** The TDSP shows a hold that nobody asked for, and does not say which. */
    | 'hold.doubted'
    /** `failed`: the last such request that was waiting was rejected, unexecutable or cancelled. */
    | `add.${'sent' | 'acknowledged' | 'failed'}`
    | `removal.${'sent' | 'failed'}`
    /** The days in which an 814_20 should confirm the removal are over. */
    | 'deadline.passed'
    /** The plan is paid off, or the tampering charges are paid. */
    | 'charges.paid'
    | `customer.${'movedOut' | 'switchedAway' | 'arrived'}`;
};

/** What can be asked of a state of `hold`. */
export type HoldTag =
  'held' | 'notHeld' | 'unexplained' | 'addOpen' | 'addWaiting' | 'removalWaiting' | 'holdRemovalDue';

const addIsOnItsWay = { guard: 'notKnownOn', target: 'waiting' } as const;
const outdated = {
  'deadline.passed': 'outdated',
  'hold.added': 'outdated',
  'hold.doubted': 'outdated',
} as const;

/** The payment-plan hold, or the tampering hold. Each premise has one of these machines for each. */
export const hold = setup({
  types: { events: {} as HoldEvent, tags: {} as HoldTag },
  guards: {
    notKnownOn: not(stateIn({ shown: 'on' })),
    addOpen: not(stateIn({ add: 'none' })),
    mayBeOn: or(['addOpen', not(or([stateIn({ shown: 'off' }), stateIn({ shown: 'neverAdded' })]))]),
    cannotBeOn: not('mayBeOn'),
    mustAsk: and(['mayBeOn', not(stateIn({ removal: { waiting: 'inTime' } }))]),
  },
}).createMachine({
  id: 'hold',
  type: 'parallel',
  states: {
    shown: {
      description: 'What the TDSP has shown of the hold',
      initial: 'unknown',
      states: {
        unknown: {
          description: 'Nothing, so it may be on',
          on: { 'hold.doubted': 'unexplained', 'add.failed': 'neverAdded' },
        },
        neverAdded: {
          description: 'Nothing, and our request for it failed',
          on: { 'hold.doubted': 'unexplained' },
        },
        unexplained: { description: 'Some hold is on, which may be this one', tags: ['held', 'unexplained'] },
        on: { description: 'It is on', tags: 'held' },
        off: { description: 'It is off', tags: 'notHeld', on: { 'hold.doubted': 'unexplained' } },
      },
      on: { 'hold.added': '.on', 'hold.removed': '.off', 'customer.movedOut': '.off' },
    },
    add: {
      description: 'Our request to add it',
      initial: 'none',
      states: {
        none: {
          description: 'None is open',
          on: { 'add.sent': addIsOnItsWay, 'add.acknowledged': addIsOnItsWay },
        },
        waiting: {
          description: 'No 814_20 has confirmed it',
          tags: ['addOpen', 'addWaiting'],
          on: { 'customer.movedOut': 'leftOver' },
        },
        leftOver: {
          description: 'Its customer has moved out, and it may be worked all the same',
          tags: 'addOpen',
          on: { 'add.sent': 'waiting' },
        },
      },
      on: { 'hold.added': '.none', 'add.failed': '.none' },
    },
    removal: {
      description: 'Our request to remove it',
      initial: 'none',
      states: {
        none: { description: 'None is open' },
        waiting: {
          description: 'No 814_20 has confirmed it',
          tags: 'removalWaiting',
          initial: 'inTime',
          states: {
            inTime: {
              description: 'It serves for a payment that comes now',
              on: { ...outdated, 'add.sent': 'outdated' },
            },
            outdated: { description: 'It still wants its 814_20, but does not serve for a later payment' },
          },
          on: { 'hold.removed': 'none', 'removal.failed': 'none', 'customer.movedOut': 'none' },
        },
      },
      on: { 'removal.sent': { guard: 'mayBeOn', target: '.waiting' } },
    },
    duty: {
      description: 'We must ask for the removal of a hold that has lost its reason',
      initial: 'none',
      states: {
        none: { description: 'As far as we know, a hold would be rightful' },
        due: {
          description: 'We have yet to ask',
          tags: 'holdRemovalDue',
          always: { guard: 'cannotBeOn', target: 'lifted' },
          on: { 'removal.sent': 'met', 'hold.removed': 'lifted', 'charges.paid': {}, 'customer.arrived': {} },
        },
        met: {
          description: 'We have asked',
          on: { 'removal.failed': 'due', 'hold.removed': 'lifted', 'customer.arrived': {} },
        },
        lifted: {
          description: 'No hold should be on, but a request to add one may yet be worked',
          on: { 'hold.added': [{ guard: 'addOpen', target: 'due' }, { target: 'none' }] },
        },
        vacant: {
          description: 'We have no customer there',
          on: { 'hold.added': { guard: 'addOpen', target: 'heldVacant' } },
        },
        heldVacant: {
          description: "The last customer's hold came on after they left",
          on: { 'customer.arrived': 'due', 'hold.removed': 'vacant' },
        },
      },
      on: {
        'charges.paid': [
          { guard: 'mustAsk', target: '.due' },
          { guard: 'mayBeOn', target: '.met' },
          { target: '.lifted' },
        ],
        // A request for a hold shows that there is a new plan.
        'add.sent': '.none',
        'customer.movedOut': '.vacant',
        'customer.switchedAway': '.vacant',
        'customer.arrived': '.lifted',
      },
    },
  },
});
