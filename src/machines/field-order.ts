import { assign, setup } from 'xstate';
import type { OrderEvent } from './events.js';

/** Work by a crew or on a meter. It may be changed or cancelled while it is pending. */
export const fieldOrder = setup({
  types: { events: {} as OrderEvent, tags: {} as 'conflict' },
  // `note` takes an event and changes nothing. It is an assign because @xstate/test can run no other action.
  actions: { note: assign({}) },
}).createMachine({
  id: 'fieldOrder',
  initial: 'pending',
  // The answer to a change or cancel can come at any time, even after the order has closed.
  on: {
    'change.accepted': { actions: 'note' },
    'change.rejected': { actions: 'note' },
    'cancel.accepted': { actions: 'note' },
    'cancel.rejected': { actions: 'note' },
  },
  states: {
    pending: {
      description: 'The request has no answer yet',
      on: {
        'change.requested': { actions: 'note' },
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
      description: 'The TDSP reports the work done',
      initial: 'asRequested',
      states: {
        asRequested: { description: 'No cancel was accepted', on: { 'cancel.accepted': 'despiteCancel' } },
        despiteCancel: {
          tags: 'conflict',
          description: 'The work was done although its cancel was accepted',
        },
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
            'response.reject': '#fieldOrder.rejected',
            'response.permitRequired': '#fieldOrder.permitRequired',
          },
        },
        closed: { description: 'The original has come back unexecutable too' },
        withdrawn: {
          description: 'We took it back from the outbox',
          on: { 'response.complete': '#fieldOrder.completed' },
        },
      },
      // A later report of work done outranks every other answer.
      on: { 'response.complete': 'completed.despiteCancel' },
    },
    unexecutable: {
      description: 'The TDSP could not do the work',
      on: { 'cancel.accepted': 'cancelled.closed', 'response.complete': 'completed' },
    },
    rejected: {
      description: 'The TDSP turned the request down',
      initial: 'answered',
      states: {
        answered: { description: 'Rejected by a 650_02' },
        unread: {
          description: 'Rejected by a 997. Any 650_02 shows that a copy got through.',
          on: {
            'cancel.accepted': '#fieldOrder.cancelled.accepted',
            'response.unexecutable': '#fieldOrder.unexecutable',
            'response.reject': 'answered',
            'response.permitRequired': '#fieldOrder.permitRequired',
          },
        },
      },
      on: { 'response.complete': 'completed' },
    },
    permitRequired: {
      description: 'The TDSP closed it for want of a permit',
      on: { 'response.complete': 'completed' },
    },
  },
});
