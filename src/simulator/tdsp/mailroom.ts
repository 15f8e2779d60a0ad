import type { Message, Party, TdspMessage } from '../../edi/messages.js';
import { writeInterchange } from '../../edi/write.js';
import { centralDate, centralTime } from '../../market/central-time.js';
import type { Market, Tdsp } from '../../market/market.js';
import type { Agenda } from '../agenda.js';

/** An interchange that a TDSP has written. */
export interface Mail {
  tdsp: Tdsp;
  edi: string;
  messages: readonly Message[];
}

const mostSetsInInterchange = 1000;

/** Numbers what the TDSPs send, and gathers it into interchanges. */
export class Mailroom {
  /** Says whether a message goes astray. It may call `post` later, if the message turns up. */
  mislays: (message: Message, post: () => void) => boolean = () => false;
  private readonly trays = new Map<string, { tdsp: Tdsp; retailer: string; messages: Message[] }>();
  private readonly counters = new Map<string, number>();

  constructor(
    private readonly market: Market,
    private readonly agenda: Agenda,
    private readonly send: (mail: Mail) => unknown,
  ) {}

  nextNumber(prefix: string): string {
    return prefix + String(this.count(prefix)).padStart(7, '0');
  }

  /** The start of a new message, dated now. */
  header(prefix: string, tdsp: Tdsp, retailer: Party): TdspMessage {
    return {
      reference: this.nextNumber(prefix),
      date: centralDate(this.agenda.now),
      time: centralTime(this.agenda.now),
      cites: null,
      tdsp: { name: tdsp.name.toUpperCase(), duns: tdsp.duns },
      retailer,
      otherSegments: [],
    };
  }

  post(tdsp: Tdsp, retailer: string, message: Message): void {
    const post = (): void => this.putInTray(tdsp, retailer, message);
    if (!this.mislays(message, post)) post();
  }

  private putInTray(tdsp: Tdsp, retailer: string, message: Message): void {
    if (this.trays.size === 0) this.agenda.atNextBatch(() => this.empty());
    const key = `${tdsp.duns} ${retailer} ${message.type.slice(0, 3)}`;
    const tray = this.trays.get(key) ?? { tdsp, retailer, messages: [] };
    this.trays.set(key, tray);
    tray.messages.push(message);
  }

  private count(series: string): number {
    const number = (this.counters.get(series) ?? 0) + 1;
    this.counters.set(series, number);
    return number;
  }

  private async empty(): Promise<void> {
    const trays = [...this.trays.values()];
    this.trays.clear();
    for (const { tdsp, retailer, messages: all } of trays) {
      for (let from = 0; from < all.length; from += mostSetsInInterchange) {
        const messages = all.slice(from, from + mostSetsInInterchange);
        const edi = writeInterchange(messages, {
          sender: tdsp.duns,
          senderInterchangeId: tdsp.interchangeId,
          receiver: retailer,
          controlNumber: this.count(tdsp.duns),
          at: new Date(this.agenda.now),
          test: true,
          layout: this.market.layout,
        });
        await this.send({ tdsp, edi, messages });
      }
    }
  }
}
