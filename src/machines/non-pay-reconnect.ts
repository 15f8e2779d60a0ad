import { assign, setup } from 'xstate';
import type { OrderEvent } from './events.js';

/** Power back on after non-payment or tampering. It may be cancelled, but not changed. */
export const nonPayReconnect = setup({
  types: { events: {} as OrderEvent, tags: {} as 'conflict' },
  actions: { note: assign({}) },
}).createMachine({
  id: 'nonPayReconnect',
  initial: 'pending',
  // The answer to a cancel can come at any time, even after the order has closed.
  on: {
    'cancel.accepted': { actions: 'note' },
    'cancel.rejected': { actions: 'note' },
  },
  states: {
    pending: {
      on: {
        'cancel.requested': { actions: 'note' },
        'cancel.accepted': 'cancelled.accepted',
        'request.withdrawn': 'cancelled.withdrawn',
        'transmission.rejected': 'rejected.unread',
        'response.complete': 'completed',
        'response.unexecutable': 'unexecutable',
        'response.reject': 'rejected',
        'response.permitRequired': 'permitRequired',
      },
    },
    completed: {
      initial: 'asRequested',
      states: {
        asRequested: { on: { 'cancel.accepted': 'despiteCancel' } },
        despiteCancel: {
          tags: 'conflict',
          description: 'The work was done although its cancel was accepted',
        },
      },
    },
    cancelled: {
      initial: 'accepted',
      states: {
        accepted: {
          description: 'The original has yet to come back unexecutable',
          on: {
            'response.unexecutable': 'closed',
            'response.reject': '#nonPayReconnect.rejected',
            'response.permitRequired': '#nonPayReconnect.permitRequired',
          },
        },
        closed: {},
        withdrawn: {
          description: 'We took it back from the outbox',
          on: { 'response.complete': '#nonPayReconnect.completed' },
        },
      },
      // A later report of work done outranks every other answer.
      on: { 'response.complete': 'completed.despiteCancel' },
    },
    unexecutable: { on: { 'cancel.accepted': 'cancelled.closed', 'response.complete': 'completed' } },
    rejected: {
      initial: 'answered',
      states: {
        answered: {},
        unread: {
          description: 'Rejected by a 997. Any 650_02 shows that a copy got through.',
          on: {
            'cancel.accepted': '#nonPayReconnect.cancelled.accepted',
            'response.unexecutable': '#nonPayReconnect.unexecutable',
            'response.reject': 'answered',
            'response.permitRequired': '#nonPayReconnect.permitRequired',
          },
        },
      },
      on: { 'response.complete': 'completed' },
    },
    permitRequired: { on: { 'response.complete': 'completed' } },
  },
});
