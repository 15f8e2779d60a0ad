import { setup } from 'xstate';
import type { Message } from '../edi/messages.js';

/** What can happen to a move-in, a switch, a move-out, a loss or a CSA gain. */
export type RegistrationEvent =
  | { type: `response.${'scheduled' | 'rejected' | 'permitRequired' | 'unexecutable'}` }
  /** `imposed` is ERCOT's own, which needs no answer. */
  | { type: `${'cancel' | 'change'}.${'requested' | 'accepted' | 'rejected' | 'imposed'}` }
  /** An 867_04, or a final 867_03. */
  | { type: 'meter.read' };

/** A registration's status, which is the top-level state of its machine. */
export type RegistrationStatus =
  | 'inReview'
  | 'permitPending'
  | 'scheduled'
  | 'cancelPending'
  | 'cancelled'
  | 'rejected'
  | 'unexecutable'
  | 'completed';

/** What can be asked of a registration's state. */
export type RegistrationTag =
  'open' | 'unanswered' | 'permitRequired' | 'readAwaited' | 'failed' | 'conflict';

const endings = {
  'response.rejected': 'rejected',
  'response.unexecutable': 'unexecutable',
  'cancel.accepted': 'cancelled.asRequested',
  'cancel.imposed': 'cancelled.byErcot',
  'meter.read': 'completed',
} as const;

const readAllTheSame = { 'meter.read': 'completed.despiteEnding' } as const;

/**
 * A change of customer, which passes through ERCOT. Only the meter read completes it, and a late answer never
 * moves it back. A loss or a CSA gain is scheduled by its first message. A change of date changes no state.
 */
export const registration = setup({
  types: { events: {} as RegistrationEvent, tags: {} as RegistrationTag },
}).createMachine({
  id: 'registration',
  initial: 'inReview',
  states: {
    inReview: {
      description: 'Our request has no answer yet',
      tags: ['open', 'unanswered'],
      on: {
        'response.scheduled': 'scheduled',
        'response.permitRequired': 'permitPending',
        'cancel.requested': 'cancelPending.inReview',
        ...endings,
      },
    },
    permitPending: {
      description: 'The TDSP waits for a permit, and the order stays open',
      tags: ['open', 'permitRequired'],
      on: {
        'response.scheduled': 'scheduled',
        'cancel.requested': 'cancelPending.permitPending',
        ...endings,
      },
    },
    scheduled: {
      description: 'It has a date, and waits for its meter read',
      tags: ['open', 'readAwaited'],
      initial: 'firm',
      states: {
        firm: { description: 'Nothing stands in its way', on: { 'response.permitRequired': 'permitAsked' } },
        permitAsked: {
          tags: 'permitRequired',
          description: 'The TDSP has asked for a permit since',
          on: { 'response.scheduled': 'firm' },
        },
      },
      on: { 'cancel.requested': 'cancelPending.scheduled', ...endings },
    },
    cancelPending: {
      tags: 'open',
      description: 'The order goes on until the cancel is accepted',
      initial: 'inReview',
      states: {
        inReview: {
          description: 'The request itself has no answer yet',
          on: {
            'response.scheduled': 'scheduled',
            'response.permitRequired': 'permitPending',
            'cancel.rejected': '#registration.inReview',
          },
        },
        permitPending: {
          description: 'The TDSP waits for a permit',
          on: { 'response.scheduled': 'scheduled', 'cancel.rejected': '#registration.permitPending' },
        },
        scheduled: { description: 'It has a date', on: { 'cancel.rejected': '#registration.scheduled' } },
      },
      on: { ...endings, 'cancel.imposed': 'cancelled.asRequested' },
    },
    cancelled: {
      description: 'It will not be worked',
      initial: 'asRequested',
      states: {
        asRequested: { description: 'We asked for that' },
        byErcot: { description: 'ERCOT cancelled it unasked', tags: 'failed' },
      },
      on: readAllTheSame,
    },
    rejected: { description: 'ERCOT or the TDSP turned it down', tags: 'failed', on: readAllTheSame },
    unexecutable: { description: 'The TDSP could not do it', tags: 'failed', on: readAllTheSame },
    completed: {
      description: 'The meter has been read',
      initial: 'asRequested',
      states: {
        asRequested: {
          description: 'Nothing had ended the order',
          on: {
            'response.rejected': 'despiteEnding',
            'response.unexecutable': 'despiteEnding',
            'cancel.accepted': 'despiteEnding',
            'cancel.imposed': 'despiteEnding',
          },
        },
        despiteEnding: { tags: 'conflict', description: 'The meter was read although the order had ended' },
      },
    },
  },
});

export const registrationStatuses = Object.keys(registration.states) as readonly RegistrationStatus[];

const responses = {
  accept: 'response.scheduled',
  reject: 'response.rejected',
  permitRequired: 'response.permitRequired',
  unexecutable: 'response.unexecutable',
} as const;

/**
 * The event that a message is for its registration, or null if it is none. Our first request starts a machine,
 * and so is no event. An 814_08 or 814_12 that marks no sender is taken to be ours, so no cancel is inferred.
 */
export function registrationEventOf(message: Message): RegistrationEvent | null {
  switch (message.type) {
    case '867_04':
      return { type: 'meter.read' };
    case '867_03':
      return message.final && message.action !== 'cancel' ? { type: 'meter.read' } : null;
    case '814_06':
    case '814_22':
      return { type: 'response.scheduled' };
    case '814_08':
    case '814_12':
      return {
        type: `${message.type === '814_08' ? 'cancel' : 'change'}.${message.sender === 'market' ? 'imposed' : 'requested'}`,
      };
    case '814_09':
    case '814_13':
      // Our own answer to ERCOT decides nothing.
      if (message.sender === 'retailer') return null;
      return {
        type: `${message.type === '814_09' ? 'cancel' : 'change'}.${message.answer === 'accept' ? 'accepted' : 'rejected'}`,
      };
    case '814_02':
    case '814_05':
    case '814_17':
    case '814_25':
    case '814_28':
      return message.answer && { type: responses[message.answer] };
    default:
      return null;
  }
}
