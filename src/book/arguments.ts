import * as z from 'zod';
import { describeIssues, suggest } from '../rules/input/validation.js';
import { TxsetError } from './errors.js';

const text = z.string('must be text').optional();
const flag = z.boolean('must be true or false').optional();
const number = z.number('must be a number').optional();
const outcome = z.enum(['powerOn', 'notOwed']).optional();
const by = z.string('must be text').trim().min(1).max(200).optional();
export const callback = z.custom((value) => typeof value === 'function', 'must be a function');

export const largestPage = 10_000;

/** From JavaScript without types, a misspelt `dryRun` would send a disconnect, and a misspelt filter match everything. */
const schemas = {
  ingest: z.strictObject({ file: text, backfill: flag, acknowledge: flag, onProgress: callback.optional() }),
  order: z.strictObject({ reference: text.unwrap(), retailer: text, edi: flag }),
  premise: z.strictObject({ esiId: text.unwrap(), edi: flag }),
  premises: z.strictObject({ power: text, powerOwed: flag }),
  resolve: z.strictObject({ outcome, by }),
  resolveFilter: z.strictObject({
    kind: z.string('is required, so that no other kind is closed by mistake'),
    before: z.union([z.string(), z.date()], 'must be a date').optional(),
  }),
  resolveAll: z.strictObject({ outcome, by, dryRun: flag }),
  exceptions: z.strictObject({ kind: text, severity: text, esiId: text }),
  invoices: z.strictObject({ esiId: text, number: text, rejectable: flag }),
  requests: z.strictObject({ requests: z.array(z.unknown(), 'must be a list'), dryRun: flag }),
  claim: z.strictObject({ leaseSeconds: number }),
  drain: z.strictObject({ send: callback, leaseSeconds: number, onDone: callback.optional() }),
  changes: z.strictObject({ after: number, limit: number }),
  rebuild: z.strictObject({ resetSettings: flag }),
  page: z.strictObject({
    after: z.string('must be the "next" of the page before').nullish(),
    limit: z.int('must be a whole number').min(1).max(largestPage).optional(),
  }),
  export: z.strictObject({ write: callback }),
  import: z.strictObject({ file: text }),
};

/** @throws TxsetError naming each key that is misspelt or has a bad value. */
export function checkOptions(options: unknown, schema: z.ZodType): void {
  const { error } = schema.safeParse(options);
  if (!error) return;
  const lines = describeIssues(error, schema).map(({ path, message }) => `${path || 'options'}: ${message}`);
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
  method: keyof typeof schemas,
  given: unknown,
  work: () => Promise<T>,
): Promise<T> {
  checkOptions(given, schemas[method]);
  return work();
}
