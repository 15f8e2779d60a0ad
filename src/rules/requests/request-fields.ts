import * as z from 'zod';
import { plainProblem, quote, type Problem } from '../../edi/x12/problem.js';
import { isReference } from '../../market/codes.js';
import { isDate } from '../../market/dates.js';
import { isKnownPurpose } from '../../market/purposes.js';
import { priorities } from '../../market/tdsps.js';
import { overrulable } from '../guards/objection.js';
import { labelSchema } from '../input/attribution.js';
import { esiIdSchema } from '../input/esi-id.js';
import {
  describeIssues,
  mostListed,
  rawTextSchema,
  suggest,
  textSchema as text,
} from '../input/validation.js';

const flag = z.boolean('must be true or false; in a file, Y or N will do');
const quoted = (suffix: string): { error: (issue: { input: unknown }) => string } => ({
  error: ({ input }) => `${quote(String(input))} ${suffix}`,
});

const date = z
  .string('must be text, written YYYY-MM-DD')
  .trim()
  .refine(isDate, quoted('is no date; write YYYY-MM-DD'));

const phone = text
  .transform((value) =>
    value
      .replace(/\s*(x|ext\.?|extension)\s*\d+$/i, '')
      .replace(/[\s().+\-/\u2010-\u2015]/g, '')
      .replace(/^1(?=\d{10}$)/, ''),
  )
  .pipe(z.string().regex(/^\d{10}$/, 'must be a ten-digit US phone number'));

export const requestSchema = z
  .strictObject({
    action: z.enum(['original', 'change', 'cancel']),
    purpose: text
      .toUpperCase()
      .refine(isKnownPurpose, quoted('is no purpose code of the guide, such as DC001 or RC001')),
    esiId: esiIdSchema,
    reference: text,
    requestedDate: date,
    noticeIssuedOn: date,
    customerName: text.regex(/[\p{L}\d]/u, 'must have a letter or a digit in it'),
    address: text,
    city: text.min(2, 'must have at least two letters'),
    state: text
      .toUpperCase()
      .transform((value) => (value === 'TEXAS' ? 'TX' : value.replace(/\.$/, '')))
      .pipe(z.string().regex(/^[A-Z]{2}$/, 'must be two letters, such as TX')),
    zip: text
      .transform((value) => value.replace(/[\s-]/g, ''))
      .pipe(z.string().regex(/^\d{5}(\d{4})?$/, 'must have five or nine digits')),
    contactName: text,
    phone,
    county: text,
    tdsp: text,
    fridayAuthorized: flag,
    location: text.toUpperCase().pipe(z.enum(['MTR', 'PDL', 'ROL'])),
    specialNeeds: flag,
    priority: z.enum(priorities),
    meter: text.max(30),
    device: text.max(30),
    comments: text.max(4096),
    newReference: text.refine(
      isReference,
      quoted('is no reference, which has at most 30 characters, all A-Z or 0-9'),
    ),
    confirmed: z.union([flag, z.array(z.string())]),
    // Mending one would make it another key.
    idempotencyKey: rawTextSchema.max(200),
    account: labelSchema,
  })
  .partial();

/** A request's fields, each well formed. Whether they make a request is decided later. */
export type RequestFields = z.output<typeof requestSchema>;

export const requestFieldNames = Object.keys(requestSchema.shape) as (keyof RequestFields)[];

/** The problems of one request, as they are found. */
export class RequestProblems {
  readonly list: Problem[] = [];

  get isRefused(): boolean {
    return this.list.some(({ severity }) => severity === 'error');
  }

  refuse(code: string, message: string, field?: string): null {
    this.list.push({ ...plainProblem('error', code, message), ...(field && { field }) });
    return null;
  }

  warn(code: string, message: string, field?: string): void {
    this.list.push({ ...plainProblem('warning', code, message), ...(field && { field }) });
  }
}

const isBlank = (value: unknown): boolean =>
  value === null || value === undefined || (typeof value === 'string' && value.trim() === '');

function warnOfUnknownCodes(confirmed: RequestFields['confirmed'], problems: RequestProblems): void {
  const codes = typeof confirmed === 'object' ? confirmed : [];
  const unknown = codes.filter((code) => !overrulable.some((known) => known === code));
  for (const code of unknown.slice(0, mostListed.keys)) {
    problems.warn(
      'cannotBeConfirmed',
      `${quote(code)} is no problem that can be overruled. ${suggest(code, overrulable)}`,
      'confirmed',
    );
  }
}

export function readRequestFields(input: unknown, problems: RequestProblems): RequestFields | null {
  if (typeof input !== 'object' || input === null || Array.isArray(input)) {
    return problems.refuse('invalidRequest', 'A request must be an object with a purpose and an ESI ID.');
  }
  const result = requestSchema.safeParse(
    Object.fromEntries(Object.entries(input).filter(([, value]) => !isBlank(value))),
  );
  if (result.success) {
    warnOfUnknownCodes(result.data.confirmed, problems);
    return result.data;
  }
  for (const { path, message } of describeIssues(result.error, requestSchema)) {
    problems.refuse('invalidField', message, path);
  }
  return null;
}
