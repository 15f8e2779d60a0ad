import type * as z from 'zod';
import type { Instant, IsoDate } from '../../market/dates.js';
import type { Rules } from '../settings.js';
import type { RecordIndex, RecordKind } from './record.js';

/** The first and the last, where either is given. */
export interface Dates {
  from?: IsoDate;
  to?: IsoDate;
}

/** How the book lists one kind of record. Any filter may name a premise. */
export interface Listing<
  Filter extends { esiId?: string } = { esiId?: string },
  Data = unknown,
  Item = unknown,
> {
  kind: RecordKind<Data>;
  /** Names the filter's keys, so that a misspelt one is an error. */
  filter: z.ZodObject;
  /** For the keys that take only some values, those values. */
  choices: Partial<Record<keyof Filter, readonly string[]>>;
  /** What the index of a matching record has. */
  indexed(filter: Filter): Pick<RecordIndex, 'status' | 'purpose'> & {
    /** As it was given. */
    tdsp?: string;
    /** For the date with which its rank begins. */
    dates?: Dates;
    answeredDates?: Dates;
  };
  present(rules: Rules, data: Data, now: Instant): Item;
}
