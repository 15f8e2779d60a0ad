import { bar, claim, claimIfWorked, owed } from './claims.js';
import type { PremiseInput } from './events.js';
import { premiseSetup } from './guards.js';

const state = premiseSetup.createStateConfig;

const power = state({
  description: 'Doubt counts as off',
  initial: 'on',
  states: {
    on: {
      on: {
        'reconnect.queued': { guard: 'disconnectUnknown', target: 'mayBeOff.disconnectUnknown' },
        'reconnect.sent': { guard: 'disconnectUnknown', target: 'mayBeOff.disconnectUnknown' },
        'reconnect.failed': { guard: 'disconnectNotStopped', target: 'mayBeOff.disconnectUnanswered' },
        'customer.switchedIn': { guard: 'mayBeOffForNonPay', target: 'mayBeOff.disconnectUnanswered' },
      },
    },
    mayBeOff: {
      tags: 'mayBeOff',
      initial: 'disconnectUnanswered',
      states: {
        disconnectUnanswered: {
          description: 'Someone is owed power, and the disconnect may have been worked or may still be',
          on: {
            'disconnect.unworked': { guard: 'noneInDoubt', target: '#premise.power.on' },
            'reconnect.failed': { guard: 'stoppedTheOneInDoubt', target: '#premise.power.on' },
          },
        },
        cutOnDayOfMoveIn: { description: 'Either the disconnect or the move-in was worked last' },
        disconnectUnknown: {
          tags: 'disconnectUnknown',
          description: 'A reconnect was asked for, and its disconnect is not in the history',
          on: {
            'reconnect.failed': { guard: 'stoppedTheUnknownOne', target: '#premise.power.on' },
            'reconnect.cancelled': { guard: 'nothingElseAsked', target: '#premise.power.on' },
          },
        },
      },
    },
    off: { tags: 'off' },
  },
  on: {
    'disconnect.completed': [
      { guard: 'onDayOfMoveIn', target: '.mayBeOff.cutOnDayOfMoveIn' },
      { target: '.off' },
    ],
    'reconnect.completed': '.on',
    'power.confirmed': '.on',
    'customer.movedIn': '.on',
  },
});

const lastDisconnectEnds = { guard: 'noneStillPending', target: 'none' } as const;

const disconnect = state({
  description: 'Evidence that the power is on ends a disconnect that was never answered',
  initial: 'none',
  states: {
    none: { on: { 'disconnect.sent': 'pending' } },
    pending: {
      tags: 'disconnectPending',
      on: {
        'disconnect.completed': lastDisconnectEnds,
        'disconnect.unworked': lastDisconnectEnds,
        'reconnect.failed': { guard: 'stoppedTheLast', target: 'none' },
        'reconnect.completed': lastDisconnectEnds,
        'power.confirmed': lastDisconnectEnds,
        'customer.movedIn': lastDisconnectEnds,
      },
    },
  },
});

const lastReconnectEnds = { guard: 'lastReconnect', target: '.none' } as const;

const firstReconnect = {
  'reconnect.sent': [{ guard: 'forLastDisconnect', target: 'onItsWay' }, { target: 'overtaken' }],
} as const;
const putAside = { guard: 'reconnectsOutdated', target: '.none' } as const;

const reconnect = state({
  description: 'Only a reconnect that has left the outbox counts',
  initial: 'none',
  states: {
    none: { on: firstReconnect },
    onItsWay: {
      tags: 'reconnectSent',
      on: { 'disconnect.sent': { guard: 'threatened', target: 'overtaken' }, 'deadline.passed': 'late' },
    },
    overtaken: {
      tags: 'reconnectSent',
      description: 'It is on its way, but another disconnect has been sent since',
      on: {
        'reconnect.sent': { guard: 'forLastDisconnect', target: 'onItsWay' },
        'disconnect.unworked': { guard: 'overtakerEnded', target: 'onItsWay' },
        'disconnect.completed': { guard: 'lastReconnect', target: 'none' },
        'deadline.passed': 'late',
      },
    },
    late: { tags: 'reconnectSent' },
    dropped: {
      description: 'Its customer has moved out, so its failure leaves nothing owed',
      on: firstReconnect,
    },
  },
  on: {
    'reconnect.completed': lastReconnectEnds,
    'reconnect.failed': lastReconnectEnds,
    'reconnect.cancelled': lastReconnectEnds,
    'power.confirmed': putAside,
    'customer.movedIn': putAside,
    'disconnect.sent': { guard: 'nothingThreatens', target: '.none' },
    'reconnect.queued': { guard: 'startsInDoubt', target: '.none' },
    'reconnect.sent': { guard: 'startsInDoubt', target: '.onItsWay' },
    'disconnect.completed': putAside,
    'disconnect.unworked': putAside,
    'customer.movedOut': { guard: 'reconnectSent', target: '.dropped' },
    'claim.denied': '.none',
  },
});

const ourOrder = { guard: 'ours', target: 'ours' } as const;

const departures = {
  'customer.movedOut': [{ guard: 'cutOffForNonPay', target: 'gone.afterDisconnect' }, { target: 'gone' }],
  'customer.switchedAway': 'gone',
} as const;

const signsOfCustomer = {
  'customer.movedIn': 'ours',
  'customer.switchedIn': 'ours',
  'customer.seen': 'ours',
  'disconnect.sent': ourOrder,
  'reconnect.queued': ourOrder,
  'reconnect.sent': ourOrder,
} as const;

const customer = state({
  initial: 'ours',
  states: {
    ours: { on: { ...departures, 'customer.left': 'mayHaveLeft' } },
    mayHaveLeft: {
      tags: 'mayHaveLeft',
      description: 'We do not know how they left or who came next, so nothing that is owed ends',
      on: { ...departures, ...signsOfCustomer },
    },
    gone: {
      tags: 'gone',
      initial: 'settled',
      states: {
        settled: {},
        afterDisconnect: {
          description: 'We moved them out after a disconnect for non-payment, and they may still live there',
          on: { 'payment.received': 'paid', 'power.confirmed': 'settled' },
        },
        paid: { tags: 'paidAfterMoveOut', on: { 'power.confirmed': 'settled' } },
      },
      on: signsOfCustomer,
    },
  },
});

/**
 * One premise: what its power is, who lives there, and what is owed to them. It follows one kind of
 * disconnect, since a reconnect ends only its own kind. A state's tags name the exception that it shows.
 *
 * @deprecated It decides nothing in the book, and misses cases that the book finds. Use `pair` and `owed`, or `replay`.
 */
export const premise = premiseSetup.createMachine({
  id: 'premise',
  type: 'parallel',
  context: ({ input }) => ({ nonPay: (input as PremiseInput | undefined)?.nonPay ?? true }),
  states: { power, disconnect, reconnect, customer, claim, claimIfWorked, bar, owed },
});
