import { assign, setup } from 'xstate';
import type { OrderEvent } from './events.js';

/** Adds or removes a switch hold. A 51 only acknowledges the request: the 814_20 says that it was done. */
export const switchHold = setup({
  types: {
    context: {} as { holdShown: boolean; cancelAccepted: boolean },
    events: {} as OrderEvent,
    tags: {} as 'conflict',
  },
  actions: {
    note: assign({}),
    rememberHold: assign({ holdShown: true }),
    rememberCancel: assign({ cancelAccepted: true }),
  },
  guards: {
    holdShown: ({ context }) => context.holdShown,
    cancelAccepted: ({ context }) => context.cancelAccepted,
  },
}).createMachine({
  id: 'switchHold',
  context: { holdShown: false, cancelAccepted: false },
  initial: 'pending',
  // The 814_20 and the answers travel apart, so any of them can come first.
  on: {
    'hold.confirmed': { actions: 'rememberHold' },
    'cancel.accepted': { actions: 'rememberCancel' },
    'cancel.rejected': { actions: 'note' },
    'change.accepted': { actions: 'note' },
    'change.rejected': { actions: 'note' },
  },
  states: {
    pending: {
      description: 'The request has no answer yet',
      always: [
        { guard: 'cancelAccepted', target: 'cancelled.accepted' },
        { guard: 'holdShown', target: 'confirmed.unanswered' },
      ],
      on: {
        'change.requested': { actions: 'note' },
        'cancel.requested': { actions: 'note' },
        'request.withdrawn': 'cancelled.withdrawn',
        'transmission.rejected': 'rejected.unread',
        'response.complete': 'acknowledged',
        'response.unexecutable': 'unexecutable',
        'response.reject': 'rejected',
        'response.permitRequired': 'permitRequired',
      },
    },
    acknowledged: {
      description: 'The TDSP has answered with a 51, and no 814_20 shows the hold as asked',
      always: { guard: 'holdShown', target: 'confirmed.asRequested' },
      initial: 'asRequested',
      states: {
        asRequested: {
          description: 'No cancel was accepted',
          always: { guard: 'cancelAccepted', target: 'despiteCancel' },
        },
        despiteCancel: {
          description: 'It was acknowledged although its cancel was accepted',
          tags: 'conflict',
        },
      },
    },
    confirmed: {
      description: 'An 814_20 shows the hold as asked',
      initial: 'asRequested',
      states: {
        unanswered: {
          description: 'The 814_20 came first. The 650_02 may yet say that this order was not its cause.',
          always: { guard: 'cancelAccepted', target: '#switchHold.cancelled.accepted' },
          on: {
            'transmission.rejected': '#switchHold.rejected.unread',
            'response.complete': 'asRequested',
            'response.unexecutable': '#switchHold.unexecutable',
            'response.reject': '#switchHold.rejected',
            'response.permitRequired': '#switchHold.permitRequired',
          },
        },
        asRequested: {
          description: 'The request was acknowledged too',
          always: { guard: 'cancelAccepted', target: 'despiteCancel' },
        },
        despiteCancel: { description: 'It was done although its cancel was accepted', tags: 'conflict' },
      },
    },
    cancelled: {
      description: 'The work is no longer wanted',
      initial: 'accepted',
      states: {
        accepted: {
          description: 'The original has yet to come back unexecutable',
          on: {
            'response.unexecutable': 'closed',
            'response.reject': '#switchHold.rejected',
            'response.permitRequired': '#switchHold.permitRequired',
          },
        },
        closed: { description: 'The original has come back unexecutable too' },
        withdrawn: { description: 'It never left the outbox' },
      },
      on: { 'response.complete': 'acknowledged' },
    },
    unexecutable: {
      description: 'The TDSP could not do the work',
      always: { guard: 'cancelAccepted', target: 'cancelled.closed' },
      on: { 'response.complete': 'acknowledged' },
    },
    rejected: {
      description: 'The TDSP turned the request down',
      initial: 'answered',
      states: {
        answered: { description: 'Rejected by a 650_02' },
        unread: {
          description: 'Rejected by a 997. Any 650_02 shows that a copy got through.',
          always: { guard: 'cancelAccepted', target: '#switchHold.cancelled.accepted' },
          on: {
            'response.unexecutable': '#switchHold.unexecutable',
            'response.reject': 'answered',
            'response.permitRequired': '#switchHold.permitRequired',
          },
        },
      },
      on: { 'response.complete': 'acknowledged' },
    },
    permitRequired: {
      description: 'The TDSP closed it for want of a permit',
      on: { 'response.complete': 'acknowledged' },
    },
  },
});
