import type { DisconnectLocation } from '../market/codes.js';
import type { HoldKind } from '../market/purposes.js';
import type { MessageHeader, Party, Reason } from './message-parts.js';
import type { InitialRead, RegistrationMessage } from './registration-messages.js';
import type { Segment } from './x12/types.js';

export type { MessageHeader, Party, Reason };

/** The customer named on a request. */
export interface Customer {
  name: string | null;
  additionalNames: string[];
  address: string[];
  city: string | null;
  state: string | null;
  zip: string | null;
  contactName: string | null;
  phones: string[];
}

/** A 650_01: the retailer asks for work, or changes or cancels what it asked for. */
export interface OrderRequest extends MessageHeader {
  type: '650_01';
  action: 'original' | 'change' | 'cancel';
  retailer: Party;
  tdsp: Party | null;
  purpose: string;
  esiId: string;
  customer: Customer | null;
  /** The TDSP's priority code. */
  priority: string | null;
  specialNeeds: boolean | null;
  requestedDate: string | null;
  notBefore: string | null;
  meter: string | null;
  device: string | null;
  location: DisconnectLocation | null;
  fridayAuthorized: boolean | null;
  callAhead: boolean | null;
  comments: string | null;
}

/** What a 650_02 says: BGN08 51, 9, U, WQ or PT. */
export type Answer = 'complete' | 'unexecutable' | 'reject' | 'accept' | 'permitRequired';

/** What the messages that a TDSP sends have in common. */
export interface TdspMessage extends MessageHeader {
  tdsp: Party;
  retailer: Party | null;
}

/** A 650_02: the TDSP answers one request. */
export interface OrderResponse extends TdspMessage {
  type: '650_02';
  answer: Answer;
  cites: string;
  purpose: string | null;
  esiId: string | null;
  reasons: Reason[];
  serviceOrderNumber: string | null;
  completedDate: string | null;
  completedTime: string | null;
  meter: string | null;
  meterReadDate: string | null;
  comments: string | null;
}

/** A 650_04: the TDSP gives notice of a suspension or termination. It is not a request. */
export interface Notice extends TdspMessage {
  type: '650_04';
  action: 'suspend' | 'terminate' | 'reactivate' | 'cancel' | 'other';
  esiId: string;
  reason: string | null;
  /** Present if it says Y or N. */
  specialNeeds?: boolean;
}

/** An 814_20: the TDSP reports a change to a premise's record. */
export interface PremiseUpdate extends TdspMessage {
  type: '814_20';
  esiId: string;
  /** Null if it says nothing of the switch hold, or says it in a code that we do not know. */
  switchHold: boolean | null;
  switchHoldCode: string | null;
  /** Present if that code says which hold it means. */
  hold?: HoldKind;
  /** Present if it says Y or N. */
  specialNeeds?: boolean;
  /** Present if it marks the meter as remotely switched. */
  remoteMeter?: true;
}

/** A 997, or a 999: whether a group of transaction sets passed X12 syntax. */
export interface Acknowledgement {
  type: '997';
  /** The GS01 of the group that it acknowledges. */
  functionalId: string;
  /** The GS06 of that group. */
  group: string;
  /** Whether the group as a whole was rejected. */
  rejected: boolean;
  sets: { code: string; control: string; rejected: boolean; errors: string[] }[];
  /** True if its counts show that more was rejected than `sets` names. */
  hasUnnamedRejections?: boolean;
  /** For writing AK902 and AK903, where those are not the number of `sets`. */
  counts?: { included: number; received: number };
  /** For writing X12's codes for what is wrong with the group. */
  errors?: string[];
  otherSegments: Segment[];
}

/** A range of dates, both included. */
export interface Period {
  from: string;
  to: string;
}

/** One SAC of an invoice. Rates and quantities are decimal text, so that they stay exact. */
export interface InvoiceLine {
  /** The IT109 of its loop: `ACCOUNT`, `RATE` or `B2B`. */
  loop: string | null;
  /** Which SLN of the invoice it is in, from 1. */
  subline: number;
  /** False for a line that is shown but left out of the total. */
  charged: boolean;
  code: string;
  amountCents: number | null;
  rate: string | null;
  unit: string | null;
  quantity: string | null;
  demand: string | null;
  description: string | null;
  /** The range of a prorated unmetered service. */
  period: Period | null;
  workDate: string | null;
  serviceOrderNumber: string | null;
}

/** An 810_02: the TDSP's invoice, or its cancel or replacement. */
export interface InvoiceMessage extends TdspMessage {
  type: '810_02';
  action: 'original' | 'cancel' | 'replace';
  /** BIG07: PR monthly, FB final, BD late payment, 26 after the final bill, A5 tampering. */
  invoiceType: string | null;
  esiId: string | null;
  /** The reference of the 867_03 that it bills. */
  usageReference: string | null;
  dueDate: string | null;
  lines: InvoiceLine[];
  taxes: { kind: string; amountCents: number; added: boolean }[];
  totalCents: number | null;
}

/** One PTD~BD loop: a number of like devices that were on for a period. */
export interface UnmeteredUsage {
  period: Period | null;
  deviceType: string | null;
  devices: string | null;
  kwhEach: string | null;
  kwh: string | null;
}

/** An 867_03: usage, of which we read the summary and the unmetered loops. */
export interface UsageMessage extends TdspMessage {
  type: '867_03';
  action: 'original' | 'cancel' | 'replace';
  esiId: string | null;
  summaries: { period: Period | null; kwh: string | null }[];
  unmetered: UnmeteredUsage[];
  /** Present on a customer's last: the first request of the order that it completes, and the end of its period. */
  final?: { order: string | null; date: string };
}

/** Any transaction that we can decode. */
export type Message =
  | OrderRequest
  | OrderResponse
  | Notice
  | PremiseUpdate
  | Acknowledgement
  | InvoiceMessage
  | UsageMessage
  | RegistrationMessage
  | InitialRead;
