import type { Segment } from './x12/types.js';

/** A retailer or a TDSP. */
export interface Party {
  name: string | null;
  /** Nine digits, or nine and a four-character suffix. */
  duns: string;
}

/** What every Texas SET message has. Dates are `YYYY-MM-DD`; times are `HH:MM:SS`, Central. */
export interface MessageHeader {
  /** The sender's own reference: BGN02, or an invoice's or usage report's number. */
  reference: string;
  date: string;
  time: string | null;
  /** The reference of the earlier transaction that this one answers, amends or undoes. */
  cites: string | null;
  /** Segments that we do not know, as they came. */
  otherSegments: Segment[];
}

/** Why a request was rejected or could not be carried out. */
export interface Reason {
  code: string;
  text: string | null;
}
