import type { OrderRequest, OrderResponse } from '../edi/messages.js';
import { parseTransactions } from '../edi/read.js';
import type { Instant } from '../market/dates.js';
import type { BackOffice } from './back-office.js';

export interface Departure {
  at: Instant;
  /** The TDSP's priority code. */
  priority: string | null;
}

/** What has really left the retailer and reached it, read off the wire. Both go by the request's reference. */
export class WireLog {
  readonly sent = new Map<string, Departure>();
  readonly answers = new Map<string, OrderResponse>();

  constructor(backOffice: BackOffice, onRequest: (request: OrderRequest) => void) {
    const { world } = backOffice;
    const { agenda, market, onArrival } = world;
    backOffice.onSent = (edi) => {
      for (const { message } of parseTransactions(edi, { layout: market.layout })) {
        if (message?.type !== '650_01' || this.sent.has(message.reference)) continue;
        this.sent.set(message.reference, { at: agenda.now, priority: message.priority });
        onRequest(message);
      }
    };
    world.onArrival = (mail) => {
      for (const message of mail.messages) {
        if (message.type === '650_02') this.answers.set(message.cites, message);
      }
      return onArrival(mail);
    };
  }
}
