import type { OrderStatus } from '../machines/catalog.js';
import type { RegistrationStatus } from '../machines/registration.js';
import type { Layout } from '../market/layout.js';
import type { PremiseFact } from '../rules/facts/read-fact.js';
import type { Power } from '../rules/premise/power.js';

/** What a path is about. Leave out a topic that your back end does not handle. */
export type Topic =
  /** One path for each purpose code. */
  | 'purposes'
  /** Changes and cancels. */
  | 'amendments'
  | 'switchHolds'
  /** A disconnect with its reconnects. */
  | 'pairs'
  | 'deadlines'
  /** A 997 rejects the request. */
  | 'acknowledgements'
  /** A partner breaks the guide or contradicts itself. */
  | 'conflicts'
  /** Transactions arrive in reverse. */
  | 'outOfOrder'
  /** Transactions arrive again. */
  | 'repeats'
  /** Payments, moves and several cycles at one premise. These are taken only if they are asked for. */
  | 'histories'
  /** Move-ins, switches and move-outs. These too are taken only if they are asked for. */
  | 'registrations'
  /** Many sets, groups and interchanges in one text, other delimiters, and line ends. Only if asked for. */
  | 'envelopes'
  /** Holidays, both changes of the clocks and a year's end, at every TDSP. Only if asked for. */
  | 'calendar';

/** What the machines say at one point of a path. */
export interface Expectation {
  orders: { reference: string; status: OrderStatus; overdue: boolean }[];
  premises: {
    esiId: string;
    disconnected: boolean;
    stranded: boolean;
    /** In a history. */
    power?: Power;
    /** In a history. */
    powerOwed?: boolean;
    /** In a history, the kinds of exception about power that show, in alphabetical order. */
    exceptions?: string[];
  }[];
  /** In a registration's path. */
  registrations?: { reference: string; esiId: string; status: RegistrationStatus }[];
}

/** One thing that happens. */
export interface ModelStep {
  /** ISO 8601, with an offset. */
  at: string;
  story: string;
  /** What the retailer sent or received: one interchange, except in `envelopes`. Null if only time passes. */
  edi: string | null;
  /** In a history, something that the retailer has learnt with no EDI. */
  fact?: PremiseFact;
  /** Null while something that the path needs has yet to arrive. */
  expected: Expectation | null;
}

/** One walk through the machines. No two share a reference, a premise or a control number. */
export interface ModelPath {
  /** Unique, and safe as a file name. */
  name: string;
  topics: Topic[];
  steps: ModelStep[];
  /** The machines' transitions that it takes. */
  transitions: string[];
}

/** How the paths' EDI is written. */
export interface Addressing {
  /** The retailer's. 123456789 unless given. */
  duns?: string;
  /** Marks each interchange as a test in ISA15. False unless given. */
  test?: boolean;
  /** Replacements for the qualifiers and codes that are assumptions. */
  layout?: Partial<Layout>;
}

/** Which paths to take. */
export interface PathOptions extends Addressing {
  without?: readonly Topic[];
  /** Adds the paths through a premise's history, for which an adapter needs `record`. */
  histories?: boolean;
  /** Adds the paths of move-ins, switches and move-outs, for which an adapter needs `registrationStatus`. */
  registrations?: boolean;
  /** Adds the paths with many transactions in one text, other delimiters and line ends. */
  envelopes?: boolean;
  /** Adds the paths over holidays, changes of the clocks and a year's end. */
  calendar?: boolean;
}

/** How to run the kit. */
export interface KitOptions extends PathOptions {
  /** The names of paths that are known to fail. They are still taken, but are no `failures`. */
  known?: readonly string[];
}

/** Joins the kit to a back end. Any method may return a promise. */
export interface Adapter {
  /** Hands over an interchange: a request that the retailer has sent, or what came back. */
  deliver(edi: string): unknown;
  setTime(now: Date): unknown;
  /** The status of the order whose original has this BGN02, in our words. */
  status(reference: string): string | null | undefined | Promise<string | null | undefined>;
  /** Checked if it is given. */
  overdue?(reference: string): boolean | Promise<boolean>;
  /** Checked if it is given. */
  disconnected?(esiId: string): boolean | Promise<boolean>;
  /** Whether the premise is off although a reconnect was sent, with none pending. Checked if it is given. */
  stranded?(esiId: string): boolean | Promise<boolean>;
  /** Hands over a payment, a move or word that the power is on. Only histories need it. */
  record?(fact: PremiseFact): unknown;
  /** Checked in a history, if it is given. */
  power?(esiId: string): string | Promise<string>;
  /** Checked in a history, if it is given. */
  powerOwed?(esiId: string): boolean | Promise<boolean>;
  /** The kinds of exception that show at a premise. Those about power are checked in a history, if it is given. */
  exceptions?(esiId: string): readonly string[] | Promise<readonly string[]>;
  /** The status of the registration whose first request has this BGN02, in our words. Only their paths need it. */
  registrationStatus?(
    reference: string,
    esiId: string,
  ): string | null | undefined | Promise<string | null | undefined>;
  /** Called when a path is over, whether it passed or not. */
  close?(): unknown;
}

/** Gives an adapter for one path. The back end behind it may be fresh or shared. */
export type AdapterFactory = () => Adapter | Promise<Adapter>;

/** A path on which the back end and the machines differ. */
export interface PathFailure {
  path: string;
  /** How many steps it took to differ. */
  steps: number;
  /** Those steps in words, with their EDI. */
  story: string;
}

/** Failures that seem to have one cause, with the shortest of them. */
export interface FailureCause extends PathFailure {
  /** What they have in common, and what the back end gets wrong. */
  summary: string;
  paths: string[];
}

/** What a run of the kit found. */
export interface KitReport {
  paths: number;
  /** The shortest first. */
  failures: PathFailure[];
  /** The failures by their likely cause, the one with the shortest story first. */
  causes: FailureCause[];
  /** The paths that failed, and were known to. */
  knownFailures: string[];
  /** The optional methods that were never called, and the topics whose results nothing looked at. */
  unchecked: string[];
  /** Of the transitions that EDI and the clock can bring about, those whose result a passing path looked at. */
  coverage: { covered: number; total: number; missed: string[] };
  /** The counts, the coverage, and what was asked for but not checked, in one line. */
  summary: string;
}
