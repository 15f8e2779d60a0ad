import type { Answer, InvoiceMessage, Message, OrderRequest } from '../edi/messages.js';
import { holdOf, holdRequestedBy } from '../market/purposes.js';

/** A 650_02 that answers the original request. No machine takes `response.accept`: WQ is for amendments. */
export type ResponseEvent = { type: `response.${Answer}` };

/** A change or a cancel, and the TDSP's answer to it. No machine takes `misanswered`: a 51 or PT to one. */
export type AmendmentEvent = {
  type: `${'change' | 'cancel'}.${'requested' | 'accepted' | 'rejected' | 'misanswered'}`;
};

/** Everything that can happen to an order. Each machine takes the events that its rules allow. */
export type OrderEvent =
  | ResponseEvent
  | AmendmentEvent
  /** Every transmission of the original was rejected by a 997 or a TA1. */
  | { type: 'transmission.rejected' }
  /** Our own request was taken back before it left the outbox. */
  | { type: 'request.withdrawn' }
  /** The days in which a non-pay disconnect should be worked are over. */
  | { type: 'deadline.passed' }
  /** An 814_20 shows the hold as the order asked for it. */
  | { type: 'hold.confirmed' };

/** What can happen to an invoice. */
export type InvoiceEvent = { type: 'invoice.cancelled' } | { type: 'invoice.replaced' };

/** The part of a request that decides what a later message means for it. */
export type CitedRequest = Pick<OrderRequest, 'action'> & Partial<Pick<OrderRequest, 'purpose' | 'date'>>;

/**
 * The event that a message is for the order or invoice that it concerns, or null if it is none.
 * An original starts a machine, and so is no event.
 *
 * @param request - The request that a 650_02 answers, an original unless given, or the switch-hold
 * request that an 814_20 may confirm.
 */
export function eventOf(message: InvoiceMessage): InvoiceEvent | null;
/** The event that a message is for an order. */
export function eventOf(message: Message, request?: CitedRequest): OrderEvent | null;
export function eventOf(
  message: Message,
  request: CitedRequest = { action: 'original' },
): OrderEvent | InvoiceEvent | null {
  switch (message.type) {
    case '650_01':
      return message.action === 'original' ? null : { type: `${message.action}.requested` };
    case '650_02':
      if (request.action === 'original') return { type: `response.${message.answer}` };
      return { type: `${request.action}.${amendmentOutcomes[message.answer]}` };
    case '814_20': {
      const { switchHold, hold } = message;
      const purpose = request.purpose ?? '';
      const asRequested =
        switchHold !== null && switchHold === holdRequestedBy(purpose) && (!hold || hold === holdOf(purpose));
      return asRequested && message.date >= (request.date ?? '') ? { type: 'hold.confirmed' } : null;
    }
    case '810_02':
      if (message.action === 'original') return null;
      return { type: message.action === 'cancel' ? 'invoice.cancelled' : 'invoice.replaced' };
    default:
      return null;
  }
}

const amendmentOutcomes = {
  accept: 'accepted',
  reject: 'rejected',
  unexecutable: 'rejected',
  complete: 'misanswered',
  permitRequired: 'misanswered',
} as const;
