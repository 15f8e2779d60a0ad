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
    input: {} as NonPayDisconnectInput | undefined,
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
    fridayAuthorized: input?.fridayAuthorized ?? false,
    fridayFlagAppliesTo: input?.fridayFlagAppliesTo ?? 'overdue',
  }),
  initial: 'pending',
  states: {
    pending: {
      initial: 'onTime',
      states: {
        onTime: {
          always: { guard: 'fridayBarredFromTheStart', target: 'onTimeNotOnFriday' },
          on: {
            'deadline.passed': [
              { guard: 'fridayAuthorized', target: 'overdue' },
              { target: 'overdueNotOnFriday' },
            ],
          },
        },
        onTimeNotOnFriday: { tags: 'notOnFriday', on: { 'deadline.passed': 'overdueNotOnFriday' } },
        overdue: { tags: 'overdue' },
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
    completed: {},
    // A later report of work done outranks these answers: the power is off either way.
    unexecutable: { on: { 'response.complete': 'completed' } },
    rejected: {
      initial: 'answered',
      states: {
        answered: {},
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
    permitRequired: { on: { 'response.complete': 'completed' } },
    cancelled: { description: 'It never left the outbox', on: { 'response.complete': 'completed' } },
  },
});
