import type { Delimiters } from '../edi/x12/types.js';
import { cached, compareText } from '../market/dates.js';
import { Market, type MarketSettings } from '../market/market.js';
import type { ExceptionKind } from './exceptions/kinds.js';

/** The retailer that sends requests. */
export interface Retailer {
  /** As it stands in your requests. */
  name: string;
  /** As text: nine digits, or nine and a four-character suffix. */
  duns: string;
  /** Whether payments are taken and reconnects sent on weekends and holidays. False unless given. */
  staffedOnWeekends?: boolean;
  /** As it stands in the ISA. Unless given, the first nine digits of the DUNS. */
  interchangeId?: string;
  /** The ISA's qualifier for that. 01 unless given. */
  interchangeQualifier?: string;
  /** Refuses a non-pay disconnect that has no `noticeIssuedOn`, unless it is prepaid. */
  requireNotice?: boolean;
  /** Refuses a non-pay disconnect past this many in one day, as `dailyLimit`. There is no limit unless given. */
  maxDisconnectsPerDay?: number;
}

/** What the book queues by itself. Each is off unless given. */
export interface AutomaticSettings {
  /** The reconnect for a payment, and a fresh one if that comes back RWD. */
  reconnect?: boolean;
  /** The same for a disconnect that a protection or special needs bar. */
  stopProtected?: boolean;
  /** The same for a weather moratorium. As a rule a TDSP returns those unworked, and some charge for a stop. */
  stopInMoratorium?: boolean;
  /** The SH002 or SH003 for a hold whose charges are paid. */
  removeHolds?: boolean;
}

/** How we write interchanges. */
export interface OutboundSettings {
  /** `element`, `component` and `segment`. They are `*`, `>` and `~` unless given. */
  delimiters?: Partial<Delimiters>;
  /** Marks interchanges as test traffic in ISA15. False unless given. */
  test?: boolean;
  /** The lowest control number to use, for a retailer whose earlier system has used the ones below it. */
  firstControlNumber?: number;
}

/** The settings that affect state. The store keeps them, so that workers cannot disagree. */
export interface RuleSettings extends MarketSettings {
  /** Kinds of exception not to raise. Only those that are never critical can be turned off. */
  disabledExceptions?: ExceptionKind[];
  /** Says that the book is given the 997s for what is sent, so that a missing one raises `notAcknowledged`. */
  expectAcknowledgements?: boolean;
}

/** When a book counts as not being kept up. */
export interface HealthLimits {
  /** How long a reconnect may wait in the outbox. 15 unless given. */
  reconnectMinutes?: number;
  /** How long anything may wait there. There is no limit unless given. */
  outboxMinutes?: number;
  /** How long a loop may go without a sign of life. 5 unless given. */
  loopMinutes?: number;
  /** How many whole business days a loop that receives may go with no file from anyone. 2 unless given. */
  inboxBusinessDays?: number;
  /** The same for each TDSP that has ever sent a file. There is no limit unless given. */
  tdspBusinessDays?: number;
}

/** Everything that `txset.config.json` can hold. */
export interface Settings extends RuleSettings {
  /** Only sending needs it. */
  retailer?: Retailer;
  /** It needs `retailer`. Give every worker the same. */
  automatic?: AutomaticSettings;
  outbound?: OutboundSettings;
  /** Refuses interchanges that are marked as tests. */
  production?: boolean;
  health?: HealthLimits;
}

/** What the book derives state by. */
export interface Rules {
  market: Market;
  disabled: ReadonlySet<ExceptionKind>;
  expectAcknowledgements: boolean;
}

/** Raise this when a release derives other state from the same journal. Each store then rebuilds once. */
export const rulesVersion = 4;

/** The same text for the same settings, in whatever order their keys were written. */
export function settingsText(settings: RuleSettings): string {
  return JSON.stringify(settings, (_, value: unknown) =>
    value && typeof value === 'object' && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => compareText(a, b)))
      : value,
  );
}

export const rulesFrom = cached((text: string): Rules => {
  const settings = JSON.parse(text) as RuleSettings;
  return {
    market: new Market(settings),
    disabled: new Set(settings.disabledExceptions),
    expectAcknowledgements: settings.expectAcknowledgements ?? false,
  };
});
