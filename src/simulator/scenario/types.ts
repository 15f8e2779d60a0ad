import type { ExceptionKind } from '../../rules/exceptions/kinds.js';
import type { Fact, Moratorium, PremiseFact } from '../../rules/facts/read-fact.js';
import type { Order } from '../../rules/orders/order.js';
import type { Power } from '../../rules/premise/power.js';
import type { CustomerDetails, RequestOptions } from '../../rules/requests/types.js';
import type { DisconnectLocation } from '../../market/codes.js';
import type { SimulationReport } from '../report.js';
import type { Obstacle } from '../tdsp/records.js';

/** A premise in a scenario. Its TDSP follows from its ESI ID. */
export interface ScenarioPremise {
  esiId: string;
  county?: string;
  /** Whether it is switched and read from the office or by a crew. `remote` unless given. */
  meter?: 'remote' | 'crew';
  /** Business days that work other than a reconnect waits for a crew. 0 unless given. */
  backlogDays?: number;
}

/** What is given is checked. */
export interface ScenarioExpectation {
  esiId?: string;
  power?: Power;
  powerOwed?: boolean;
  /** Every kind that shows at the premise, in any order. */
  exceptions?: ExceptionKind[];
  /** Statuses, by reference. */
  orders?: Record<string, Order['status']>;
}

/** One thing that happens. An `esiId` may be left out where the scenario has one premise. */
export interface ScenarioStep {
  /** A time with no offset is Central time. */
  at: string;
  /** The retailer asks for something. The customer is made up, and the date is the step's unless given. */
  request?: Partial<CustomerDetails> &
    RequestOptions & {
      action?: 'original' | 'change' | 'cancel';
      purpose?: string;
      esiId?: string;
      reference?: string;
      requestedDate?: string;
      fridayAuthorized?: boolean;
      location?: DisconnectLocation;
      confirmed?: boolean | readonly string[];
    };
  /** Holds this step's request up on the link, so that a later one can overtake it. */
  delayHours?: number;
  /** The retailer records a fact. Its time is the step's unless given. */
  record?:
    | (Omit<PremiseFact, 'at' | 'esiId'> & { esiId?: string; at?: string })
    | (Moratorium & { esiId?: undefined; prepaid?: undefined });
  /** It takes back the last fact of a kind that it recorded there, as when a payment bounces. */
  retract?: { kind: Fact['kind']; esiId?: string };
  /** The next 650_02 never leaves the TDSP: the next for this request, or else for any. */
  lose?: { reference?: string };
  /** What the retailer's system must believe, after whatever else the step does. */
  expect?: ScenarioExpectation;
  /**
   * The TDSP declares a moratorium. The retailer records it too, unless `recorded` is false.
   * For `heat` the dates are the advisory's, and it lasts two more days.
   */
  moratorium?: Pick<Moratorium, 'county' | 'from' | 'to'> & { cause?: 'heat'; recorded?: boolean };
  /** Something comes up in the way of the next order at a premise. A `moveIn` may be scheduled `on` a date. */
  obstacle?: { kind: Obstacle; esiId?: string; on?: string };
  /** The TDSP sends a 650_04. */
  notice?: { action: 'suspend' | 'terminate' | 'reactivate' | 'cancel'; esiId?: string };
}

/** A short story of what a retailer and its customers do. The TDSP's part follows from its rules. */
export interface Scenario {
  name: string;
  title: string;
  description: string;
  /** Whether the retailer may ask for a disconnect on or just before a day off. As the settings say unless given. */
  staffedOnWeekends?: boolean;
  premises: ScenarioPremise[];
  /** In order of time. */
  steps: ScenarioStep[];
}

/** One moment of a scenario's run. */
export interface TimelineEntry {
  at: string;
  /** `field` happens out of the retailer's sight. `missed` is a legal deadline, and `failed` an expectation. */
  kind: 'sent' | 'received' | 'recorded' | 'retracted' | 'declined' | 'field' | 'missed' | 'failed';
  summary: string;
  /** The interchange that the retailer sent or received, which a fresh book can ingest. */
  edi: string | null;
  /** What the retailer recorded, for `book.record`. */
  fact: Fact | null;
}

/** What came of a scenario. */
export interface ScenarioRun extends SimulationReport {
  timeline: TimelineEntry[];
  /** How many steps expected something, and what was not so. */
  expectations: { checked: number; failures: string[] };
}
