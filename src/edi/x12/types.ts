import type { Problem } from './problem.js';

/** A segment's tag and then its elements, so that `segment[2]` of a BGN is BGN02. */
export type Segment = readonly string[];

/** The three characters that give X12 text its shape. A line end as terminator is `\n`. */
export interface Delimiters {
  element: string;
  component: string;
  segment: string;
}

/** What an ISA says. */
export interface Interchange {
  senderQualifier: string;
  sender: string;
  receiverQualifier: string;
  receiver: string;
  control: string;
  test: boolean;
}

/** What a GS says. The date and time are as written. */
export interface Group {
  functionalId: string;
  sender: string;
  receiver: string;
  date: string;
  time: string;
  control: string;
}

/** One ST to SE, with the envelope that it came in. */
export interface TransactionSet {
  /** ST01, or empty for segments that have lost their ST. */
  code: string;
  /** ST02. */
  control: string;
  /** From ST to SE. */
  segments: Segment[];
  /** The segments with their own separators, one to a line. */
  text: string;
  delimiters: Delimiters;
  interchange: Interchange | null;
  group: Group | null;
  /** A fingerprint of segments that were counted but not kept, such as interval readings. */
  omitted: string | null;
  file: string | null;
  problems: Problem[];
}

/** A set that is still only text, in which form a large batch of them is cheap to hold. */
export type RawSet = Omit<TransactionSet, 'segments'>;

/** Far above real use. Past one, the transaction set is refused and the rest of it is not held in memory. */
export const limits = {
  segmentCharacters: 65_536,
  setCharacters: 4_000_000,
  setSegments: 100_000,
} as const;
