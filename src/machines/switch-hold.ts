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
      always: { guard: 'holdShown', target: 'confirmed.asRequested' },
      initial: 'asRequested',
      states: {
        asRequested: { always: { guard: 'cancelAccepted', target: 'despiteCancel' } },
        despiteCancel: { tags: 'conflict' },
      },
    },
    confirmed: {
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
        asRequested: { always: { guard: 'cancelAccepted', target: 'despiteCancel' } },
        despiteCancel: { tags: 'conflict' },
      },
    },
    cancelled: {
      initial: 'accepted',
      states: {
        accepted: {
          on: {
            'response.unexecutable': 'closed',
            'response.reject': '#switchHold.rejected',
            'response.permitRequired': '#switchHold.permitRequired',
          },
        },
        closed: {},
        withdrawn: { description: 'It never left the outbox' },
      },
      on: { 'response.complete': 'acknowledged' },
    },
    unexecutable: {
      always: { guard: 'cancelAccepted', target: 'cancelled.closed' },
      on: { 'response.complete': 'acknowledged' },
    },
    rejected: {
      initial: 'answered',
      states: {
        answered: {},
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
    permitRequired: { on: { 'response.complete': 'acknowledged' } },
  },
});
