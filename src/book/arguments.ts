import * as z from 'zod';
import { dateSchema } from '../rules/input/dates.js';
import { longestLeaseSeconds } from '../rules/outbox/leases.js';
import { duties } from '../rules/health/status.js';
import { labelSchema } from '../rules/input/attribution.js';
import { describeIssues, suggest } from '../rules/input/validation.js';
import { TxsetError } from './errors.js';

const text = z.string('must be text').optional();
const flag = z.boolean('must be true or false').optional();
const number = z.number('must be a number').optional();
const outcome = z.enum(['powerOn', 'notOwed']).optional();
const dates = { from: dateSchema.optional(), to: dateSchema.optional() };
const by = labelSchema.optional();
const leaseSeconds = z
  .number('must be a number')
  .max(longestLeaseSeconds, `must be at most ${longestLeaseSeconds}, which is a day`)
  .optional();
export const callback = z.custom((value) => typeof value === 'function', 'must be a function');

export const largestPage = 10_000;

/** From JavaScript without types, a misspelt `dryRun` would send a disconnect, and a misspelt filter match everything. */
export const argumentSchemas = {
  attribution: z.strictObject({ by }),
  facts: z.strictObject({ facts: z.array(z.unknown(), 'must be a list'), by }),
  story: z.strictObject({
    esiId: text.unwrap(),
    ...dates,
    customer: z.int('must be a whole number from 1').min(1).optional(),
  }),
  retract: z.strictObject({ by, serial: z.int('must be a whole number').min(0).optional() }),
  heartbeat: z.strictObject({
    duty: z.enum(duties),
    retired: flag,
    failure: z.string().min(1).max(2000).optional(),
    setAside: number,
  }),
  ingest: z.strictObject({
    file: text,
    backfill: flag,
    acknowledge: flag,
    onProgress: callback.optional(),
    by,
  }),
  order: z.strictObject({ reference: text.unwrap(), retailer: text, edi: flag }),
  premise: z.strictObject({ esiId: text.unwrap(), edi: flag }),
  premises: z.strictObject({
    power: text,
    powerOwed: flag,
    switchHold: flag,
    needsCare: flag,
    account: text,
    endsWith: text,
  }),
  resolve: z.strictObject({ outcome, by }),
  resolveFilter: z.strictObject({
    kind: z.string('is required, so that no other kind is closed by mistake'),
    before: z.union([z.string(), z.date()], 'must be a date').optional(),
  }),
  resolveAll: z.strictObject({ outcome, by, dryRun: flag }),
  exceptions: z.strictObject({
    kind: text,
    severity: text,
    esiId: text,
    account: text,
    id: text,
    inHand: flag,
    needsCare: flag,
  }),
  deadlines: z.strictObject({ esiId: text, kind: text, owner: text, tdsp: text, outcome: text, ...dates }),
  scorecard: z.strictObject({ ...dates, tdsp: text, per: z.enum(['day', 'week', 'month']).optional() }),
  invoices: z.strictObject({ esiId: text, number: text, rejectable: flag, hasFindings: flag }),
  requests: z.strictObject({ requests: z.array(z.unknown(), 'must be a list'), dryRun: flag, by }),
  hold: z.strictObject({ hold: z.enum(['paymentPlan', 'tampering']).optional() }),
  withdraw: z.strictObject({ references: z.array(text.unwrap(), 'must be a list'), by }),
  follow: z.strictObject({
    name: z.string('must be text').regex(/^[^\p{Cc}]{1,100}$/u, 'must have 1 to 100 characters'),
    handler: callback,
  }),
  claim: z.strictObject({ leaseSeconds, by }),
  drain: z.strictObject({ send: callback, leaseSeconds, onDone: callback.optional(), by }),
  changes: z.strictObject({ after: number, limit: number }),
  weather: z.strictObject({ text: text.unwrap(), dryRun: flag, by }),
  moratoriums: z.strictObject({ on: dateSchema.optional() }),
  rebuild: z.strictObject({ resetSettings: flag, by }),
  page: z.strictObject({
    after: z.string('must be the "next" of the page before').nullish(),
    limit: z.int(`must be a whole number from 1 to ${largestPage}`).min(1).max(largestPage).optional(),
  }),
  outbox: z.strictObject({ stage: z.enum(['queued', 'claimed']).optional(), esiId: text }),
  export: z.strictObject({ write: callback }),
  import: z.strictObject({ file: text, by }),
};

/** @throws TxsetError naming each key that is misspelt or has a bad value. */
export function checkOptions(options: unknown, schema: z.ZodType, name = 'options'): void {
  const { error } = schema.safeParse(options);
  if (!error) return;
  const lines = describeIssues(error, schema).map(({ path, message }) => `${path || name}: ${message}`);
  throw new TxsetError('invalidArgument', lines.join('\n'));
}

/** A filter's value that matches nothing by mistake would read as "all is well". */
export function checkChoice(name: string, value: string | undefined, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value)) return;
  throw new TxsetError(
    'invalidArgument',
    `There is no ${name} "${value}". ${suggest(String(value), choices)}`,
  );
}

/** Does a method's work if its arguments are sound. */
export async function checked<T>(
  method: keyof typeof argumentSchemas,
  given: unknown,
  work: () => Promise<T>,
): Promise<T> {
  checkOptions(given, argumentSchemas[method]);
  return work();
}
