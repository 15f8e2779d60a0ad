import * as z from 'zod';
import { hash53 } from '../../edi/x12/hash.js';
import { plainProblem, quote, type Problem } from '../../edi/x12/problem.js';
import { centralDate, parseInstant } from '../../market/central-time.js';
import { countyKey, countyNames, isCounty } from '../../market/counties.js';
import type { HoldKind } from '../../market/purposes.js';
import { labelSchema } from '../input/attribution.js';
import { dateSchema } from '../input/dates.js';
import { esiIdSchema } from '../input/esi-id.js';
import { describeIssues, nearMiss, rawTextSchema, textSchema } from '../input/validation.js';
import {
  premiseFactWords,
  protectionWords,
  type PremiseFactKind,
  type ProtectionReason,
  type StoredMoratorium,
  type StoredPremiseFact,
} from '../journal/stored-facts.js';

/** Something that happened at a premise, which no 650 shows. */
export interface PremiseFact {
  kind: PremiseFactKind;
  esiId: string;
  /** A time with no offset is Central time. */
  at: Date | string;
  /** For a payment: whether the service is prepaid, and so must be reconnected within the hour. Unless given, as it was. */
  prepaid?: boolean;
  /** For `holdAdded` and `holdRemoved`, which hold. Unless given, it is read as an 814_20 that does not say. */
  hold?: HoldKind;
  /** Required for `protected`. */
  reason?: ProtectionReason;
  /** For `protected`, the last protected day. With none, or one such as 9999-12-31, it lasts until it is retracted. */
  until?: string;
  /** Your own label for the customer. It is kept and shown, and never sent. */
  account?: string;
  /** Your own id for it, such as a payment's. Without one, two facts that say the same are one. */
  idempotencyKey?: string;
  note?: string;
}

/** A county's weather moratorium on disconnects. Both dates are included. */
export interface Moratorium {
  kind: 'moratorium';
  county: string;
  from: string;
  to: string;
  /** For heat, give the advisory's dates. The moratorium lasts two days more. */
  cause?: 'heat';
  idempotencyKey?: string;
  note?: string;
}

/** What a back end can record. */
export type Fact = PremiseFact | Moratorium;

const key = rawTextSchema.min(1).max(200).optional();
const noteText = textSchema.max(2000).optional();
export const notATime =
  'must be a date and time such as 2026-03-03T09:30, which is Central time unless it has an offset';
const instant = z
  .union([z.string(), z.date().meta({ type: 'string' })], notATime)
  .refine((at) => parseInstant(at) !== null, {
    error: ({ input }) => `${notATime}. ${quote(String(input))} cannot be read as one`,
  })
  .transform((at) => parseInstant(at) ?? NaN);

/** What a database stores for "no end", such as 9999-12-31. */
const noEnd = /^([3-9]\d{3}-\d\d-\d\d([T ][\d:.Z+-]+)?|infinity)$/i;
const lastDay = z
  .string()
  .transform((text) => (noEnd.test(text) ? undefined : text))
  .pipe(dateSchema.optional());

/** A misspelt county would protect no one. */
export const countySchema = z
  .string()
  .trim()
  .refine(isCounty, {
    error({ input }) {
      const meant = nearMiss(countyKey(String(input)), countyNames());
      return `${quote(String(input))} is no Texas county. ${meant ? `Did you mean "${meant}"?` : 'Give one at a time.'}`;
    },
  });

const premiseFactSchema = z
  .strictObject({
    kind: z.enum(Object.keys(premiseFactWords) as PremiseFactKind[]),
    esiId: esiIdSchema,
    at: instant,
    prepaid: z.boolean().optional(),
    hold: z.enum(['paymentPlan', 'tampering']).optional(),
    reason: z.enum(Object.keys(protectionWords) as ProtectionReason[]).optional(),
    until: lastDay.optional(),
    account: labelSchema.optional(),
    idempotencyKey: key,
    note: noteText,
  })
  .refine(({ kind, prepaid }) => !prepaid || kind === 'payment', {
    path: ['prepaid'],
    error: 'applies to a payment only',
  })
  .refine(({ kind, hold }) => !hold || kind === 'holdAdded' || kind === 'holdRemoved', {
    path: ['hold'],
    error: 'applies to holdAdded and holdRemoved only',
  })
  .refine(({ kind, reason }) => (kind === 'protected') === (reason !== undefined), {
    path: ['reason'],
    error: `is required for a protection, and applies to nothing else. Use one of: ${Object.keys(protectionWords).join(', ')}`,
  })
  .refine(({ kind, until }) => until === undefined || kind === 'protected', {
    path: ['until'],
    error: 'applies to a protection only',
  })
  .refine(({ at, until }) => until === undefined || typeof at !== 'number' || until >= centralDate(at), {
    path: ['until'],
    error: 'is before the first protected day',
  });

const moratoriumSchema = z
  .strictObject({
    kind: z.literal('moratorium'),
    county: countySchema,
    from: dateSchema,
    to: dateSchema,
    cause: z.literal('heat').optional(),
    idempotencyKey: key,
    note: noteText,
  })
  .refine(({ from, to }) => from <= to, { path: ['to'], error: 'is before the first day' });

export const factSchemas = [premiseFactSchema, moratoriumSchema] as const;

const idOf = (kind: string, ...values: unknown[]): string =>
  `${kind}-${hash53(JSON.stringify(values)).toString(36)}`;

/**
 * The id follows from the key, or else from the content, which is what makes a repeat safe. One payment may be for
 * several premises, and pay off a plan too, so a key tells apart only the facts of one kind at one place.
 */
export function readFact(fact: Fact, retailer?: string): StoredPremiseFact | StoredMoratorium | Problem[] {
  const schema = fact?.kind === 'moratorium' ? moratoriumSchema : premiseFactSchema;
  const result = schema.safeParse(fact);
  if (!result.success) {
    return describeIssues(result.error, schema).map(({ path, message }) => ({
      ...plainProblem('error', 'invalidField', message),
      ...(path && { field: path }),
    }));
  }
  const { data } = result;
  const note = data.note || null;
  const keyed = (place: string): string | undefined =>
    data.idempotencyKey && idOf(data.kind, place, { key: data.idempotencyKey });
  // An id is made from text as it was given, so that mending the text changes none.
  const givenNote = fact.note?.trim() || null;
  if (data.kind === 'moratorium') {
    const { county, from, to, cause } = data;
    return {
      type: 'moratorium',
      id:
        keyed(countyKey(county)) ??
        idOf('moratorium', countyKey(county), from, to, givenNote, ...(cause ? [cause] : [])),
      county,
      from,
      to,
      cause,
      note,
    };
  }
  const { kind, esiId, at, prepaid = false, hold, reason, until, account } = data;
  const givenAccount = 'account' in fact && fact.account?.trim();
  const id =
    keyed(esiId) ??
    idOf(kind, esiId, at, prepaid, givenNote, ...[hold, reason, until, givenAccount].filter(Boolean));
  const postpaid = (kind === 'payment' && data.prepaid === false) || undefined;
  return {
    type: 'fact',
    id,
    kind,
    esiId,
    at,
    prepaid,
    postpaid,
    hold,
    reason,
    until,
    account,
    retailer,
    note,
  };
}
