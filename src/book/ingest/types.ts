import type { Problem } from '../../edi/x12/problem.js';
import type { EdiSource } from '../../edi/x12/source.js';
import type { Attribution } from '../../rules/input/attribution.js';

/** One of several files to ingest in a run. It is opened only when its turn comes. */
export interface EdiFile {
  name: string;
  open(): EdiSource;
}

/** How to ingest. */
export interface IngestOptions extends Attribution {
  /** The name to give in problems. A file stream's path is used unless this is given. */
  file?: string;
  /** Marks the feed entries of this run as history, so that no customer hears of them. */
  backfill?: boolean;
  /** Queues a functional acknowledgement for each incoming group. */
  acknowledge?: boolean;
  /** Hears how many transaction sets have been read, and how many of those have been dealt with. */
  onProgress?: (sets: { read: number; done: number }) => void;
}

/** The outcomes of a run's transaction sets, as they stand at its end. */
export interface IngestReport {
  applied: number;
  duplicate: number;
  /** What they cite has not arrived. They apply by themselves when it does. */
  parked: number;
  refused: number;
  /** Of a kind that we do not handle. */
  skipped: number;
  /** Up to 10,000 errors and as many warnings, and then a count of the rest. */
  problems: Problem[];
}
