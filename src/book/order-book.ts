import type { EdiSource } from '../edi/x12/source.js';
import type { Deadline, DeadlineFilter } from '../rules/deadlines/deadline.js';
import type { ScorecardOptions, ScorecardRow } from '../rules/deadlines/scorecard.js';
import type { OrderException } from '../rules/exceptions/exception.js';
import type { NoteResult } from '../rules/facts/decisions.js';
import type { Fact } from '../rules/facts/read-fact.js';
import type { ResolveOptions } from '../rules/facts/resolutions.js';
import type { Change } from '../rules/family/changes.js';
import type { Duty, Status } from '../rules/health/status.js';
import type { Attribution } from '../rules/input/attribution.js';
import type { Invoice } from '../rules/invoices/audit.js';
import type { InvoiceFilter } from '../rules/invoices/selection.js';
import type { OutboundInterchange } from '../rules/journal/outbox-items.js';
import type { OrderDetail } from '../rules/orders/order-detail.js';
import type { OrderCount } from '../rules/orders/order.js';
import type { Premise, PremiseFilter, PremiseSummary } from '../rules/premise/premise.js';
import type {
  CancelRequest,
  ChangeRequest,
  HoldRemoval,
  NonPayDisconnectRequest,
  ReconnectDetails,
  ReconnectRequest,
  RequestResult,
  ServiceRequest,
  SubmitOptions,
  WorkRequest,
} from '../rules/requests/types.js';
import { type Story, type StoryOptions } from '../rules/story/story.js';
import type { ListedMoratorium, MoratoriumFilter, WeatherReport } from '../rules/weather/weather.js';
import type { EdiFile, IngestOptions, IngestReport } from './ingest/types.js';
import type { DrainOptions } from './outbox/drain.js';
import type { ClaimOptions, OutboxClaim, WithdrawResult } from './outbox/types.js';
import type { ExceptionFilter } from './queries/exceptions.js';
import type { ChangesOptions } from './queries/feed.js';
import type { Listings } from './queries/lists.js';
import type { Lists } from './queries/pages.js';
import type { Page, PageOptions } from './queries/places.js';
import type { ResolveAllOptions, ResolveFilter } from './resolve.js';
import type { HeartbeatOptions } from './state/upkeep.js';
import type { RebuildReport } from './state/rebuild.js';
import type { PostgresClient } from './store.js';
import type { TransferReport } from './transfer/format.js';
import type { RecoveryReport } from './transfer/recover.js';

/**
 * A retailer's service orders. Input that is refused gives a result that says why; only a fault in the
 * settings, an argument or the store throws, as a `TxsetError`. A query changes nothing, except to upgrade an older format.
 */
export interface OrderBook extends Listings {
  /** Reads EDI into the book. The order of arrival does not matter, and a repeat changes nothing. */
  ingest(source: EdiSource | readonly EdiFile[], options?: IngestOptions): Promise<IngestReport>;

  /**
   * The order with this BGN02 anywhere in its chain, or null. `retailer` is a DUNS, for a book that
   * holds several. `edi` adds each transaction's text to the history.
   */
  order(reference: string, options?: { retailer?: string; edi?: boolean }): Promise<OrderDetail | null>;
  /** A premise, or null if the book has never heard of it. */
  premise(esiId: string, options?: { edi?: boolean }): Promise<Premise | null>;
  /**
   * A premise's whole story between two dates, for an audit: what the book learnt and when, what was sent, and
   * whether each deadline was met. Its EDI names customers, so choose one. Null if the book has never heard of the premise.
   */
  story(esiId: string, options?: StoryOptions): Promise<Story | null>;
  /** The matching premises: those that are owed power first, then those without it, the longest wait first. */
  premises(filter?: PremiseFilter): Promise<PremiseSummary[]>;
  /** What needs someone to act, most urgent first. */
  exceptions(filter?: ExceptionFilter): Promise<OrderException[]>;
  /** Your deadlines and the TDSPs', soonest first, whether they are open or have ended. */
  deadlines(filter?: DeadlineFilter): Promise<Deadline[]>;
  /** How many deadlines of each kind were met and missed at each TDSP, and how long they took. */
  scorecard(options?: ScorecardOptions): Promise<ScorecardRow[]>;
  /** Original and replacement invoices, with their findings, by date and then by number. */
  invoices(filter?: InvoiceFilter): Promise<Invoice[]>;
  /** One page of a list, in the list's own order. Give its `next` as `after` for the following page. */
  page<Name extends keyof Lists>(
    list: Name,
    filter?: Lists[Name]['filter'],
    options?: PageOptions,
  ): Promise<Page<Lists[Name]['item']>>;
  /** Orders counted by date and status, without reading them. */
  orderCounts(): Promise<OrderCount[]>;

  /** Records what no transaction shows. */
  record(fact: Fact, options?: Attribution): Promise<NoteResult>;
  /** Records many. A refusal of one stops no other, and a repeat changes nothing. */
  recordAll(facts: readonly Fact[], options?: Attribution): Promise<NoteResult[]>;
  /** Records the moratoriums in the weather service's alerts, or in a TDSP's notice. A repeat changes nothing. */
  recordWeather(text: string, options?: SubmitOptions): Promise<WeatherReport>;
  /** The weather moratoriums that have not been retracted, by county. */
  moratoriums(filter?: MoratoriumFilter): Promise<ListedMoratorium[]>;
  /** Takes back a recorded fact, such as a payment that bounced, or the resolutions of an exception. `serial` picks one of those. */
  retract(id: string, options?: Attribution & { serial?: number }): Promise<NoteResult>;
  /** Closes an exception that a person has dealt with. */
  resolve(id: string, note: string, options?: ResolveOptions): Promise<NoteResult>;
  /** Closes every exception of one kind that is showing, such as those from old history, and counts them. */
  resolveAll(filter: ResolveFilter, note: string, options?: ResolveAllOptions): Promise<{ resolved: number }>;

  /** Checks a request against the guide and the guards, and queues it. */
  request(request: ServiceRequest, options?: SubmitOptions): Promise<RequestResult>;
  /** Takes requests in order. A refusal of one stops no other. */
  requestAll(requests: readonly ServiceRequest[], options?: SubmitOptions): Promise<RequestResult[]>;
  /** Disconnects for non-payment: DC001 unless the purpose is DC005. */
  disconnect(
    request: Omit<NonPayDisconnectRequest, 'purpose'> & { purpose?: 'DC001' | 'DC005' },
    options?: SubmitOptions,
  ): Promise<RequestResult>;
  /** Finds the premise's disconnect, chooses the code unless it is given, and reuses the customer's details. */
  reconnect(
    request: (ReconnectDetails & { purpose?: undefined }) | ReconnectRequest,
    options?: SubmitOptions,
  ): Promise<RequestResult>;
  /** Asks for a switch hold to be removed, and reuses the customer's details. */
  removeHold(request: HoldRemoval, options?: SubmitOptions): Promise<RequestResult>;
  /** Queues a clearance disconnect and its reconnect together, or neither. */
  clearance(
    request: WorkRequest & { reconnectDate?: string },
    options?: SubmitOptions,
  ): Promise<{ disconnect: RequestResult; reconnect: RequestResult }>;
  /** Changes a pending order. */
  change(request: Omit<ChangeRequest, 'action'>, options?: SubmitOptions): Promise<RequestResult>;
  /** Cancels a pending order. */
  cancel(request: Omit<CancelRequest, 'action'>, options?: SubmitOptions): Promise<RequestResult>;

  /** Takes back requests that no sender has claimed. Their orders are then `cancelled`. */
  withdraw(references: readonly string[], options?: Attribution): Promise<WithdrawResult[]>;
  /**
   * Claims, sends and confirms until the outbox is empty. If `send` throws, the other partners are still served
   * before the error is passed on, and the next call sends the same bytes.
   */
  drainOutbox(
    send: (interchange: OutboundInterchange) => unknown,
    options?: DrainOptions,
  ): Promise<OutboxClaim>;
  /** Runs the guards again and seals what is queued into interchanges. Unconfirmed ones come first. */
  claimOutbox(options?: ClaimOptions): Promise<OutboxClaim>;
  /** Notes that an interchange has left. False if it was not waiting for that. */
  confirmOutbox(id: number, options?: Attribution): Promise<boolean>;

  /** Reads the change feed on from a cursor. */
  changes(options?: ChangesOptions): Promise<Change[]>;
  /**
   * Gives the handler each change after the cursor that the book keeps under a name, and counts them. A new name
   * starts at the beginning. If the handler throws, so does this, and the next call starts with that change.
   */
  follow(name: string, handler: (change: Change) => unknown): Promise<number>;
  /** Puts deadlines that have passed on the change feed, and gives how many entries that made. */
  tick(): Promise<number>;
  /** Whether the book is being kept up. */
  status(): Promise<Status>;
  /**
   * Says that a loop has just done one of its duties. From then on the book is unhealthy if that stops, until
   * the duty is `retired`. Call it every minute or so.
   */
  heartbeat(duty: Duty, options?: HeartbeatOptions): Promise<void>;

  /**
   * Derives everything again from the journal, and makes this book's settings the store's if it was given any.
   * Other calls go on meanwhile. One that was cut off goes on from where it stopped.
   */
  rebuild(options?: { resetSettings?: boolean } & Attribution): Promise<RebuildReport>;
  /** Whether the store goes by other settings than this book was given. Only `rebuild` changes the store's. */
  settingsDiffer(): Promise<boolean>;

  /** Gives everything permanent to `write` as JSON Lines, from one consistent view. It waits for each `write`. */
  export(write: (text: string) => unknown): Promise<TransferReport>;
  /** Puts an export into this book, which must be empty. If the export is not whole, the book stays empty. */
  import(source: EdiSource, options?: { file?: string } & Attribution): Promise<TransferReport>;
  /**
   * Makes a book that was restored from a backup safe to run again.
   * @param traffic - The EDI that was sent and received since the backup.
   */
  recover(traffic?: EdiSource | readonly EdiFile[], options?: Attribution): Promise<RecoveryReport>;

  /**
   * The same book, with its schema and settings, on a PostgreSQL client whose transaction has begun.
   * What it writes commits or rolls back with your own rows. It needs no closing.
   */
  within(client: PostgresClient): OrderBook;
  /** Waits for the calls under way, and closes the store. It can be called again. */
  close(): Promise<void>;
}
