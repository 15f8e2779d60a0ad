import { createOrderBook } from '../../../book/create-order-book.js';
import type { OrderBook } from '../../../book/order-book.js';
import type { Message, OrderRequest } from '../../../edi/messages.js';
import { parseTransactions } from '../../../edi/read.js';
import { centralDate, centralInstant, centralTime, formatInstant } from '../../../market/central-time.js';
import type { Instant } from '../../../market/dates.js';
import {
  disconnectsUndoneBy,
  isNonPayDisconnect,
  lookUp,
  mustCiteDisconnect,
} from '../../../market/purposes.js';
import type { HistoryEntry } from '../../../rules/family/history.js';
import { memoryStore } from '../../../stores/memory.js';
import { complete, defaults, request, toEdi } from '../../../testing/builders.js';
import type { Opening } from './opening.js';

/** One made-up premise, in a book that lasts for one page. All that it knows arrives as EDI or as a fact. */
export class Sandbox {
  now: Instant;
  readonly esiId: string;
  readonly book: OrderBook = createOrderBook({ store: memoryStore(), clock: () => new Date(this.now) });
  /** In the order in which they were sent. An interchange's control number is its place here, from 1. */
  readonly messages: Message[] = [];
  /** By the text of each transaction set. */
  private readonly sentAt = new Map<string | undefined, Instant>();

  constructor(private readonly opening: Opening) {
    this.now = centralInstant(opening.date, '07:00');
    this.esiId = `${opening.tdsp.esiIdPrefixes[0]}0000000001`;
  }

  /** Sends the opening request at 08:00. A reconnect first gets a disconnect to undo. */
  async open(): Promise<OrderRequest> {
    const { purpose, date } = this.opening;
    // RC003 is for another retailer's disconnect, which this book would not have.
    const [undone] = (purpose !== 'RC003' && lookUp(disconnectsUndoneBy, purpose)) || [];
    const disconnect = undone === undefined ? null : await this.request(undone);
    if (disconnect) {
      this.now = centralInstant(date, '07:30');
      await this.send(complete(disconnect, `${date}T07:30`, this.header('ANS')));
    }
    this.now = centralInstant(date, '08:00');
    return this.request(purpose, disconnect?.reference);
  }

  /** The next reference, and the time. References rise, since the book breaks ties by them. */
  header(prefix: string): { reference: string; date: string; time: string } {
    const reference = `${prefix}${String(this.messages.length + 1).padStart(2, '0')}`;
    return { reference, date: centralDate(this.now), time: centralTime(this.now) };
  }

  async request(purpose: string, disconnect: string | null = null): Promise<OrderRequest> {
    const { tdsp, fridayAuthorized } = this.opening;
    const header = this.header('REQ');
    const message = request(purpose, header.reference, {
      ...header,
      cites: mustCiteDisconnect(purpose) ? disconnect : null,
      esiId: this.esiId,
      tdsp: { name: tdsp.name.toUpperCase(), duns: tdsp.duns },
      ...(isNonPayDisconnect(purpose) && { fridayAuthorized }),
    });
    await this.send(message);
    return message;
  }

  async send(message: Message): Promise<void> {
    // A 997 names no party, so only its envelope can say whose it is.
    const parties = message.type === '997' && {
      sender: this.opening.tdsp.duns,
      receiver: defaults.retailer.duns,
    };
    const controlNumber = this.messages.push(message);
    const edi = toEdi(message, { ...parties, controlNumber, at: new Date(this.now) });
    this.sentAt.set(parseTransactions(edi)[0]?.set?.text, this.now);
    await this.book.ingest(edi);
  }

  /** A book has no time for a reject or a 997, but here we know when each was sent. */
  withTime(entry: HistoryEntry): HistoryEntry {
    const at = this.sentAt.get(entry.edi);
    return at === undefined ? entry : { ...entry, at: formatInstant(at) };
  }

  get requests(): OrderRequest[] {
    return this.messages.filter((message) => message.type === '650_01');
  }

  /** The change to an order, or its cancel, that the TDSP has yet to answer. */
  unanswered(original: OrderRequest, action: 'change' | 'cancel'): OrderRequest | undefined {
    return this.requests.find(
      (sent) =>
        sent.action === action &&
        sent.cites === original.reference &&
        !this.messages.some((message) => message.type === '650_02' && message.cites === sent.reference),
    );
  }
}
