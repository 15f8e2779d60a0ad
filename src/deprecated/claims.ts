import { premiseSetup } from './guards.js';

const state = premiseSetup.createStateConfig;

/** When the power is known to be on, only a disconnect that is still pending leaves a claim. */
const whatIsStillPending = [
  { guard: 'promisedStillPending', target: '.promised' },
  { guard: 'dueStillPending', target: '.due' },
  { target: '.none' },
] as const;

export const claim = state({
  description: 'What the customer can hold against the disconnects that are pending or hold the power off',
  initial: 'none',
  states: {
    none: {
      on: {
        'payment.received': { guard: 'paymentCounts', target: 'due' },
        'disconnect.sent': { guard: 'afterPayment', target: 'due' },
        'reconnect.queued': { guard: 'reconnectIsWanted', target: 'due' },
      },
    },
    due: {
      description: 'The customer has paid, or a reconnect is in the outbox',
      on: {
        'customer.switchedAway': 'none',
        'customer.switchedIn': { guard: 'newCustomerNotCutOff', target: 'none' },
      },
    },
    promised: { description: 'A reconnect has come and gone, or the customer came after the disconnect' },
  },
  on: {
    'disconnect.completed': [
      { guard: 'workedAgainstPromise', target: '.promised' },
      { guard: 'workedAgainstDue', target: '.due' },
      { target: '.none' },
    ],
    'disconnect.unworked': [{ guard: 'offWhateverIsPending' }, ...whatIsStillPending],
    'reconnect.failed': [
      { guard: 'stoppedOneOfTwo', target: '.due' },
      { guard: 'stoppedInTime', target: '.none' },
      { guard: 'failureMatters', target: '.promised' },
    ],
    'reconnect.completed': whatIsStillPending,
    'power.confirmed': whatIsStillPending,
    'customer.movedIn': '.none',
    'customer.switchedIn': { guard: 'newCustomerCutOff', target: '.promised' },
    'customer.movedOut': '.none',
    'claim.denied': '.none',
  },
});

export const claimIfWorked = state({
  description: 'The claim against the last disconnect, which a crew may work however late',
  initial: 'none',
  states: {
    none: {
      on: {
        'payment.received': { guard: 'paymentCountsForLast', target: 'due' },
        'reconnect.queued': { guard: 'forLastDisconnect', target: 'due' },
      },
    },
    due: { tags: 'dueIfWorked', on: { 'customer.switchedAway': 'none' } },
    promised: { tags: 'promisedIfWorked' },
  },
  on: {
    'disconnect.sent': [{ guard: 'afterPayment', target: '.due' }, { target: '.none' }],
    'reconnect.completed': { guard: 'forLastDisconnect', target: '.promised' },
    'reconnect.failed': { guard: 'failedForLast', target: '.promised' },
    'customer.movedIn': '.promised',
    'customer.switchedIn': '.promised',
    'customer.movedOut': '.none',
  },
});

/** The exception shows until a reconnect has left. */
const untilOpposed = {
  initial: 'unopposed',
  states: {
    unopposed: { tags: 'disconnectBarred', always: { guard: 'reconnectAgainstIt', target: 'opposed' } },
    opposed: { always: { guard: 'noReconnectAgainstIt', target: 'unopposed' } },
  },
} as const;

export const bar = state({
  description: 'Whether a disconnect has run into a protection or a moratorium',
  initial: 'none',
  states: {
    none: { on: { 'disconnect.barred': { guard: 'barsThePending', target: 'threatened' } } },
    threatened: { ...untilOpposed, always: { guard: 'nonePending', target: 'none' } },
    cutOff: { ...untilOpposed, on: { 'reconnect.completed': 'none', 'power.confirmed': 'none' } },
  },
  on: {
    'disconnect.completed': [{ guard: 'barsTheWork', target: '.cutOff' }, { target: '.none' }],
    'customer.movedIn': '.none',
    'customer.switchedIn': '.none',
    'customer.movedOut': '.none',
    'claim.denied': '.none',
  },
});

export const owed = state({
  description: 'Decided again after every event, by the first condition that holds',
  initial: 'deciding',
  on: { '*': '.deciding' },
  states: {
    deciding: {
      always: [
        { guard: 'nothingThreatens', target: 'nothing' },
        { guard: 'reconnectLate', target: 'late' },
        { guard: 'reconnectOnItsWay', target: 'onItsWay' },
        { guard: 'promiseBrokenAndOff', target: 'stranded' },
        { guard: 'promiseBrokenAndUnknown', target: 'reconnectFailed' },
        { guard: 'promiseBroken', target: 'disconnectStillLive' },
        { guard: 'claimed', target: 'due' },
        { guard: 'cutOffUnlawfully', target: 'barred' },
        { target: 'nothing' },
      ],
    },
    nothing: {},
    due: { tags: ['owed', 'reconnectDue'], description: 'A reconnect must be sent' },
    barred: { tags: 'owed', description: 'The disconnect should not have been worked' },
    onItsWay: { tags: 'owed', description: 'A reconnect has left, and is within its deadline' },
    late: { tags: ['owed', 'reconnectLate'], description: 'The reconnect is past its deadline' },
    stranded: { tags: ['owed', 'stranded'], description: 'The power is off, and nothing will bring it back' },
    disconnectStillLive: {
      tags: ['owed', 'disconnectStillLive'],
      description: 'The reconnect failed, and the disconnect has no answer',
    },
    reconnectFailed: {
      tags: ['owed', 'reconnectFailed'],
      description: 'The reconnect failed, and its disconnect is not in the history',
    },
  },
});
