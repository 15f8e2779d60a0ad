export { createOrderBook, type OrderBookOptions } from './book/create-order-book.js';
export type { OrderBook } from './book/order-book.js';
export { TxsetError, type TxsetErrorCode } from './book/errors.js';
export type { Store } from './book/store-handle.js';
export { memoryStore } from './stores/memory.js';

export {
  parseSettings,
  type OutboundSettings,
  type Retailer,
  type RuleSettings,
  type Settings,
} from './book/settings.js';
export type { Deadlines, MarketSettings } from './market/market.js';
export type { Layout } from './market/layout.js';
export type { Priority, TdspProfile } from './market/tdsps.js';
export type { DisconnectLocation } from './market/codes.js';
export { purposes, type PurposeCode } from './market/purposes.js';

export type { EdiFile, IngestOptions, IngestReport } from './book/ingest/types.js';
export type { EdiSource, WebStream } from './edi/x12/source.js';
export type { Delimiters, Segment } from './edi/x12/types.js';
export { formatProblem, type Problem } from './edi/x12/problem.js';
export type * from './edi/messages.js';

export type { Order, OrderCount, OrderFilter } from './book/queries/order.js';
export type { Charge, OrderDetail, PathStep } from './book/queries/order-detail.js';
export type { HistoryEntry } from './book/queries/history.js';
export type { Pair, Premise } from './book/queries/premise.js';
export type { OrderException } from './book/exceptions/alert.js';
export type { ExceptionKind, Severity } from './book/exceptions/kinds.js';
export type { ExceptionFilter } from './book/queries/exceptions.js';
export type { Fact, Moratorium, NoteResult, PremiseFact } from './book/facts.js';
export type { PremiseFactKind } from './book/journal/notes.js';
export type { Change, ChangeCause, ChangeDetail } from './book/state/changes.js';
export type { ChangesOptions } from './book/queries/feed.js';
export type { RebuildReport } from './book/state/rebuild.js';

export type * from './book/requests/types.js';
export type { ClaimOptions, OutboxClaim, Withdrawal } from './book/requests/outbox.js';
export type { OutboundInterchange } from './book/requests/outbox-items.js';

export { disputesOf, type Invoice, type InvoiceStatus } from './billing/audit.js';
export type { Finding, FindingKind } from './billing/finding.js';
export type { InvoiceFilter } from './book/queries/invoices.js';

export {
  machineNameFor,
  type MachineName,
  type OrderMachineName,
  type OrderStatus,
} from './machines/catalog.js';
export {
  eventOf,
  type AmendmentEvent,
  type CitedRequest,
  type InvoiceEvent,
  type OrderEvent,
  type ResponseEvent,
} from './machines/events.js';
export { fieldOrder } from './machines/field-order.js';
export { invoice } from './machines/invoice.js';
export { nonPayDisconnect, type NonPayDisconnectInput } from './machines/non-pay-disconnect.js';
export { nonPayReconnect } from './machines/non-pay-reconnect.js';
export { pair, type PairEvent } from './machines/pair.js';
export { switchHold } from './machines/switch-hold.js';
