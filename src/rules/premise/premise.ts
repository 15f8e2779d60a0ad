import { formatIfKnown } from '../../market/central-time.js';
import type { Instant } from '../../market/dates.js';
import type { HoldKind } from '../../market/purposes.js';
import { type Care, type OrderException } from '../exceptions/exception.js';
import type { HistoryEntry } from '../family/history.js';
import type { ProtectionReason } from '../journal/stored-facts.js';
import type { Order } from '../orders/order.js';
import { owedFrom, type PremiseData } from './premise-record.js';
import type { Power } from './power.js';

/** A disconnect and its reconnects, by reference. */
export interface Pair {
  disconnect: string;
  reconnects: string[];
  /** The pair machine's state, such as `averted`, `restored` or `disconnected.stranded`. */
  state: string;
}

/** Where one ESI ID stands. */
export interface PremiseSummary {
  esiId: string;
  power: Power;
  /** Whether someone should have power there, and the book has no evidence that they will keep it or get it. */
  powerOwed: boolean;
  /** When the power came to be as it is. Null if it has always been on. */
  since: string | null;
  /** Null unless power is owed. */
  owedSince: string | null;
  /** When the TDSP should have the power back on. Null until a reconnect has left for all that holds it off. */
  powerDueAt: string | null;
  /** Whether `power` is `off`. */
  disconnected: boolean;
  /** True if either hold is on. Null if nothing has shown either. */
  switchHold: boolean | null;
  /** Your own label for the present customer, as a request or a fact last gave it. */
  account: string | null;
  /** Present if the customer needs the power more than most, and it is off or under threat. */
  care?: Care;
}

/** Something that holds the power off, or may. */
export interface PowerCut {
  /** The first four are disconnects that a retailer asked for. Later releases add causes. */
  cause: 'nonPay' | 'clearance' | 'access' | 'unlisted' | 'suspended' | 'terminated' | 'movedOut';
  /** Of the order, the notice or the move-out. */
  reference: string;
  /** Null if the book cannot tell that it was worked. */
  since: string | null;
  /** The cause, as a sentence. */
  why: string;
  /** What will end it, as a sentence. */
  endsWith: string;
}

/** Why a premise stands as it does. All of it is about the present customer. */
export interface Circumstances {
  /** Empty while the power is on. */
  cuts: PowerCut[];
  /** The switch holds that are on. `hold` is null if nothing has said which it is. */
  holds: { hold: HoldKind | null; since: string | null }[];
  /** Those in force or yet to begin. `until` is the last day, or null if there is none. */
  protections: { reason: ProtectionReason; from: string; until: string | null }[];
  specialNeeds: boolean;
  prepaid: boolean;
}

/** One ESI ID, with all that is known of it. */
export interface Premise extends PremiseSummary, Circumstances {
  orders: Order[];
  pairs: Pair[];
  /** Its notices, 814_20s and recorded facts. */
  history: HistoryEntry[];
  exceptions: OrderException[];
}

/** Which premises to list. */
export interface PremiseFilter {
  power?: Power;
  powerOwed?: boolean;
  /** Neither value takes those of which nothing has shown it. */
  switchHold?: boolean;
  /** Only those that have `care`. */
  needsCare?: boolean;
  /** Only those at which a request or a fact has ever named this account. */
  account?: string;
  /** Only those whose ESI ID ends with this. */
  endsWith?: string;
}

export const powerWords: Record<Power, string> = {
  on: 'The power is on',
  off: 'The power is off',
  mayBeOff: 'The power may be off',
};

export function summaryOf(data: Omit<PremiseData, 'remedies'>, now: Instant): PremiseSummary {
  const { esiId, power, since, switchHold, account } = data;
  const owedSince = (owedFrom(data) ?? Infinity) <= now ? data.owedSince : null;
  return {
    esiId,
    power,
    powerOwed: owedSince !== null,
    since: formatIfKnown(since),
    owedSince: formatIfKnown(owedSince),
    powerDueAt: formatIfKnown(data.powerDueAt),
    disconnected: power === 'off',
    switchHold,
    account,
    ...(data.care && { care: data.care }),
  };
}
