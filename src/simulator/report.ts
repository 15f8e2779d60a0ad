import type { FindingKind } from '../rules/invoices/finding.js';
import type { Order } from '../rules/orders/order.js';
import type { Problem } from '../edi/x12/problem.js';
import type { LinkFaults } from './link.js';
import type { TenantReport } from './tenants/report.js';

/** Something on which the retailer's system differs from the TDSP's own truth, or from ERCOT's. */
export interface Disagreement {
  kind: 'order' | 'premise' | 'invoice' | 'registration';
  /** Its reference, ESI ID or number. */
  id: string;
  /** The first thing that differs, such as `status`. */
  field: string;
  tdsp: string;
  retailer: string;
}

/** How one TDSP's customers fared, by its own records. */
export interface TdspReport {
  name: string;
  duns: string;
  orders: number;
  outcomes: Partial<Record<Order['status'], number>>;
  /** From payment to power, after a non-pay disconnect. Null if no such customer got power back. */
  hoursToPower: { customers: number; median: number; percentile95: number; longest: number } | null;
  /** Customers who were left off, for a time or for good, after every reconnect that was sent had failed. */
  stranded: number;
  /** Customers who paid and were still off at the end. */
  paidAndStillOff: number;
}

/** What came of a simulation. */
export interface SimulationReport {
  /** Transaction sets that either side sent, without the link's repeats. */
  transactions: number;
  /** Originals that reached a TDSP. */
  orders: number;
  /** The length of `differences`. It is 0 for a sound system. */
  disagreements: number;
  differences: Disagreement[];
  seed: number;
  startedAt: string;
  /** When the last thing was delivered. */
  endedAt: string;
  outcomes: Partial<Record<Order['status'], number>>;
  tdsps: TdspReport[];
  /** How often each code was sent, by transaction type and then by action, response or reason code. */
  codes: Record<string, Record<string, number>>;
  /** How many interchanges each fault struck. */
  linkFaults: LinkFaults;
  /** Requests that the retailer's system would not send, such as a disconnect in a moratorium. */
  declined: number;
  /** Originals and replacements. */
  invoices: number;
  plantedFaults: { invoice: string; kind: FindingKind }[];
  /** What the TDSPs could not take of the retailer's EDI. */
  problems: Problem[];
  /** Only in a run with `tenants`. */
  tenants?: TenantReport;
}
