export { createOrderBook, type OrderBookOptions } from './book/create-order-book.js';
export type { OrderBook } from './book/order-book.js';
export { TxsetError, type TxsetErrorCode } from './book/errors.js';
export type { Store } from './book/store-handle.js';
export { memoryStore } from './stores/memory.js';

export { parseSettings } from './book/settings.js';
export type {
  AutomaticSettings,
  HealthLimits,
  OutboundSettings,
  Retailer,
  RuleSettings,
  Settings,
} from './rules/settings.js';
export type { Deadlines, MarketSettings } from './market/market.js';
export type { Layout } from './market/layout.js';
export type { Priority, TdspProfile } from './market/tdsps.js';
export type { DisconnectLocation } from './market/codes.js';
export { purposes, type HoldKind, type PurposeCode } from './market/purposes.js';

export type { EdiFile, IngestOptions, IngestReport } from './book/ingest/types.js';
export type { EdiSource, WebStream } from './edi/x12/source.js';
export type { Delimiters, Segment } from './edi/x12/types.js';
export { formatProblem, type Problem } from './edi/x12/problem.js';
export type * from './edi/messages.js';
export type * from './edi/registration-messages.js';

export type { Order, OrderCount, OrderFilter } from './rules/orders/order.js';
export type { Charge, OrderDetail } from './rules/orders/order-detail.js';
export type { PathStep } from './rules/orders/order-path.js';
export type { RegistrationKind } from './rules/registrations/entries.js';
export type { Registration, RegistrationFilter } from './rules/registrations/registration.js';
export type { HistoryEntry } from './rules/family/history.js';
export type {
  Circumstances,
  Pair,
  PowerCut,
  Premise,
  PremiseFilter,
  PremiseSummary,
} from './rules/premise/premise.js';
export type { Power } from './rules/premise/power.js';
export type { Care, OrderException } from './rules/exceptions/exception.js';
export type { ExceptionKind, Severity } from './rules/exceptions/kinds.js';
export type { ExceptionFilter } from './book/queries/exceptions.js';
export type { Fact, Moratorium, PremiseFact } from './rules/facts/read-fact.js';
export type { NoteResult, QueuedByItself } from './rules/facts/decisions.js';
export type { PremiseFactKind, ProtectionReason, ResolutionOutcome } from './rules/journal/stored-facts.js';
export type { ResolveOptions } from './rules/facts/resolutions.js';
export type { ResolveAllOptions, ResolveFilter } from './book/resolve.js';
export type { Change, ChangeCause, ChangeDetail } from './rules/family/changes.js';
export type { ChangesOptions } from './book/queries/feed.js';
export type { Attribution } from './rules/input/attribution.js';
export type { Duty, Status } from './rules/health/status.js';
export type { Story, StoryEvent, StoryOptions } from './rules/story/story.js';
export type { Deadline, DeadlineFilter, DeadlineKind, StoryDeadline } from './rules/deadlines/deadline.js';
export type { ScorecardOptions, ScorecardRow } from './rules/deadlines/scorecard.js';
export type { OutboxFilter, OutboxItem } from './book/queries/outbox.js';
export type { Lists } from './book/queries/pages.js';
export type { Page, PageOptions } from './book/queries/places.js';
export type { PostgresClient } from './book/store.js';
export type { TransferReport } from './book/transfer/format.js';
export type { RecoveryReport } from './book/transfer/recover.js';
export type { RebuildReport } from './book/state/rebuild.js';

export type * from './rules/requests/types.js';
export type { OverrulableCode } from './rules/guards/objection.js';
export type { ClaimOptions, OutboxClaim, Withdrawal, WithdrawResult } from './book/outbox/types.js';
export type { DrainOptions } from './book/outbox/drain.js';
export type { HeartbeatOptions } from './book/state/upkeep.js';
export type { OutboundInterchange } from './rules/journal/outbox-items.js';

export { disputesOf, type Invoice } from './rules/invoices/audit.js';
export type { Finding, FindingKind } from './rules/invoices/finding.js';
export type { NextStep } from './rules/invoices/next-step.js';
export type { InvoiceFilter } from './rules/invoices/selection.js';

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
export { replay } from './book/replay.js';
export type { Replay, ReplayItem, ReplayOptions } from './rules/replay.js';
export type { Transaction } from './edi/decode.js';
export { fieldOrder } from './machines/field-order.js';
export { invoice, type InvoiceStatus } from './machines/invoice.js';
export { nonPayDisconnect, type NonPayDisconnectInput } from './machines/non-pay-disconnect.js';
export { nonPayReconnect } from './machines/non-pay-reconnect.js';
export { pair, type PairEvent } from './machines/pair.js';
export { pairEventOf } from './machines/pair-events.js';
export { owed, type OwedEvent } from './machines/owed.js';
export { hold, type HoldEvent } from './machines/hold.js';
export { service, type ServiceEvent } from './machines/service.js';
export {
  registration,
  registrationEventOf,
  type RegistrationEvent,
  type RegistrationStatus,
} from './machines/registration.js';
export { switchHold } from './machines/switch-hold.js';

export { premise } from './deprecated/premise.js';
export type { PremiseEvent, PremiseInput } from './deprecated/events.js';
export type { ListedMoratorium, MoratoriumFilter, WeatherReport } from './rules/weather/weather.js';
