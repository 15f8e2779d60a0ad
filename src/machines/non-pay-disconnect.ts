import { setup } from 'xstate';
import type { OrderEvent } from './events.js';

/** What a non-pay disconnect's machine needs to know of its request. */
export interface NonPayDisconnectInput {
  /** The request's Friday flag. */
  fridayAuthorized: boolean;
  /** The guide applies a flag of N to overdue orders only. Most TDSPs apply it to every order. */
  fridayFlagAppliesTo?: 'every' | 'overdue';
}

/** The guide allows neither a change nor a cancel here: a reconnect is what stops it. */
export const nonPayDisconnect = setup({
  types: {
    // XState drops `undefined` from this type, and would then demand an input.
    input: {} as NonPayDisconnectInput | void,
    context: {} as Required<NonPayDisconnectInput>,
    events: {} as OrderEvent,
    tags: {} as 'overdue' | 'notOnFriday' | 'conflict',
  },
  guards: {
    fridayAuthorized: ({ context }) => context.fridayAuthorized,
    fridayBarredFromTheStart: ({ context }) =>
      !context.fridayAuthorized && context.fridayFlagAppliesTo === 'every',
  },
}).createMachine({
  id: 'nonPayDisconnect',
  context: ({ input }) => ({
    fridayAuthorized: (input as NonPayDisconnectInput | undefined)?.fridayAuthorized ?? false,
    fridayFlagAppliesTo: (input as NonPayDisconnectInput | undefined)?.fridayFlagAppliesTo ?? 'overdue',
  }),
  initial: 'pending',
  states: {
    pending: {
      description: 'The request has no answer yet',
      initial: 'onTime',
      states: {
        onTime: {
          description: 'The TDSP still has time',
          always: { guard: 'fridayBarredFromTheStart', target: 'onTimeNotOnFriday' },
          on: {
            'deadline.passed': [
              { guard: 'fridayAuthorized', target: 'overdue' },
              { target: 'overdueNotOnFriday' },
            ],
          },
        },
        onTimeNotOnFriday: {
          description: 'The TDSP still has time, and will not work it on a Friday',
          tags: 'notOnFriday',
          on: { 'deadline.passed': 'overdueNotOnFriday' },
        },
        overdue: { description: 'It is late, and may be worked even on a Friday', tags: 'overdue' },
        overdueNotOnFriday: {
          tags: ['overdue', 'notOnFriday'],
          description: 'Friday work moves to the next business day',
        },
      },
      on: {
        'request.withdrawn': 'cancelled',
        'transmission.rejected': 'rejected.unread',
        'response.complete': 'completed',
        'response.unexecutable': 'unexecutable',
        'response.reject': 'rejected',
        'response.permitRequired': 'permitRequired',
      },
    },
    completed: { description: 'The TDSP reports the power cut' },
    // A later report of work done outranks these answers: the power is off either way.
    unexecutable: { description: 'The TDSP could not do the work', on: { 'response.complete': 'completed' } },
    rejected: {
      description: 'The TDSP turned the request down',
      initial: 'answered',
      states: {
        answered: { description: 'Rejected by a 650_02' },
        unread: {
          description: 'Rejected by a 997. Any 650_02 shows that a copy got through.',
          on: {
            'response.unexecutable': '#nonPayDisconnect.unexecutable',
            'response.reject': 'answered',
            'response.permitRequired': '#nonPayDisconnect.permitRequired',
          },
        },
      },
      on: { 'response.complete': 'completed' },
    },
    permitRequired: {
      description: 'The TDSP closed it for want of a permit',
      on: { 'response.complete': 'completed' },
    },
    cancelled: { description: 'It never left the outbox', on: { 'response.complete': 'completed' } },
  },
});
