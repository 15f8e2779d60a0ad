import { and, not, or, setup, stateIn } from 'xstate';
import { stoppedItsDisconnect } from '../market/codes.js';
import type { OrderOrigin, OrderPlace, PremiseEvent, PremiseInput, PremiseTag } from './events.js';

interface Step {
  event: PremiseEvent;
}

/** An event's details, of which each type has some. */
const detailsOf = ({ event }: Step): OrderPlace & OrderOrigin & Record<string, unknown> => ({ ...event });

const is =
  (field: string, value: unknown) =>
  (step: Step): boolean =>
    detailsOf(step)[field] === value;

/** The premise machine's types, and the conditions that its arrows name. */
export const premiseSetup = setup({
  types: {
    // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-assertion -- XState takes the type from it.
    input: {} as PremiseInput | void,
    context: {} as Required<PremiseInput>,
    events: {} as PremiseEvent,
    tags: {} as PremiseTag,
  },
  guards: {
    // What the event says.
    afterPayment: is('afterPayment', true),
    ours: not(is('theirs', true)),
    forLastDisconnect: not(is('earlier', true)),
    // Only V005 says that a reconnect stopped its disconnect.
    V005: is('code', stoppedItsDisconnect),
    noneStillPending: is('stillPending', undefined),
    dueStillPending: is('stillPending', 'due'),
    promisedStillPending: is('stillPending', 'promised'),
    lastReconnect: not(is('reconnectPending', true)),
    reconnectsOutdated: is('reconnectPending', false),
    disconnectUnknown: or([
      is('disconnectKnown', false),
      and([is('disconnectKnown', undefined), stateIn({ disconnect: 'none' })]),
    ]),

    // What the state says.
    nonPay: ({ context }) => context.nonPay,
    off: or([stateIn({ power: 'off' }), stateIn({ power: { mayBeOff: 'cutOnDayOfMoveIn' } })]),
    disconnectPending: stateIn({ disconnect: 'pending' }),
    nothingThreatens: stateIn({ power: 'on', disconnect: 'none' }),
    threatened: not('nothingThreatens'),
    offWhateverIsPending: or(['off', stateIn({ power: { mayBeOff: 'disconnectUnknown' } })]),
    customerIsOurs: not(stateIn({ customer: 'gone' })),
    reconnectSent: not(or([stateIn({ reconnect: 'none' }), stateIn({ reconnect: 'dropped' })])),
    notDropped: not(stateIn({ reconnect: 'dropped' })),
    claimed: not(stateIn({ claim: 'none' })),

    // The power.
    onDayOfMoveIn: and([is('onDayOfMoveIn', true), not(stateIn({ power: 'off' }))]),
    disconnectNotStopped: and(['disconnectPending', 'notDropped', not('V005')]),
    mayBeOffForNonPay: and(['nonPay', 'disconnectPending', is('mayBeWorked', true)]),
    noneInDoubt: not('promisedStillPending'),
    stoppedTheOneInDoubt: and(['V005', 'noneInDoubt']),
    stoppedTheUnknownOne: and(['V005', 'disconnectUnknown']),
    nothingElseAsked: and(['lastReconnect', not('claimed')]),
    stoppedTheLast: and(['V005', 'noneStillPending']),
    startsInDoubt: and(['nothingThreatens', 'disconnectUnknown']),
    overtakerEnded: and(['forLastDisconnect', not('reconnectsOutdated')]),

    // The claim.
    paymentCounts: and(['nonPay', 'customerIsOurs', 'threatened']),
    paymentCountsForLast: and(['nonPay', 'customerIsOurs', 'forLastDisconnect']),
    // A clearance's reconnect is asked for in advance, so it is not due before the power is off.
    reconnectIsWanted: or(['disconnectUnknown', 'offWhateverIsPending', and(['nonPay', 'threatened'])]),
    workedAgainstPromise: or([
      is('claim', 'promised'),
      and([is('claim', undefined), stateIn({ claimIfWorked: 'promised' })]),
    ]),
    workedAgainstDue: or([
      is('claim', 'due'),
      and([is('claim', undefined), stateIn({ claimIfWorked: 'due' })]),
    ]),
    stoppedInTime: and([
      'V005',
      or([not('offWhateverIsPending'), and([not('off'), 'disconnectUnknown'])]),
      'noneInDoubt',
    ]),
    failureMatters: and(['threatened', 'notDropped']),
    failedForLast: and(['forLastDisconnect', 'notDropped']),
    stoppedOneOfTwo: and(['stoppedInTime', 'dueStillPending']),
    newCustomerCutOff: or([and(['nonPay', 'off']), 'mayBeOffForNonPay']),
    newCustomerNotCutOff: not('newCustomerCutOff'),
    cutOffForNonPay: and(['nonPay', 'threatened']),

    // A bar.
    barsTheWork: and(['customerIsOurs', 'nonPay', is('barred', true)]),
    barsThePending: and(['customerIsOurs', 'nonPay', 'disconnectPending']),
    nonePending: not('disconnectPending'),
    reconnectAgainstIt: and(['reconnectSent', or(['off', not(stateIn({ reconnect: 'overtaken' }))])]),
    noReconnectAgainstIt: not('reconnectAgainstIt'),

    // What is owed.
    cutOffUnlawfully: stateIn({ bar: 'cutOff' }),
    reconnectLate: stateIn({ reconnect: 'late' }),
    reconnectOnItsWay: or([
      stateIn({ reconnect: 'onItsWay' }),
      // It does nothing against the pending disconnect that overtook it.
      and([
        stateIn({ reconnect: 'overtaken' }),
        not(and(['disconnectPending', 'claimed', not(stateIn({ claimIfWorked: 'none' }))])),
      ]),
    ]),
    promiseBroken: and([stateIn({ claim: 'promised' }), not('reconnectSent')]),
    promiseBrokenAndOff: and(['promiseBroken', 'off']),
    promiseBrokenAndUnknown: and(['promiseBroken', 'offWhateverIsPending']),
  },
});
