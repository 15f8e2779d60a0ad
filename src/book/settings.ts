import * as z from 'zod';
import { largestControlNumber } from '../edi/write.js';
import { isDate } from '../market/dates.js';
import { defaultLayout } from '../market/layout.js';
import { defaultDeadlines } from '../market/market.js';
import { dunsPattern, priorities } from '../market/tdsps.js';
import { exceptionKindNames, exceptionKinds } from '../rules/exceptions/kinds.js';
import { describeIssues } from '../rules/input/validation.js';
import type { Settings } from '../rules/settings.js';
import { TxsetError } from './errors.js';

const date = z
  .string()
  .refine(isDate, { error: ({ input }) => `${JSON.stringify(input)} is no date; write YYYY-MM-DD` });
const duns = z
  .string({ error: 'must be a DUNS number in quotes, so that it keeps its leading zeros' })
  .regex(dunsPattern, 'must be a DUNS number: nine digits, or nine and a four-character suffix');
const code = z.string().regex(/^[A-Z0-9]{1,30}$/, 'must be a code of A-Z and 0-9');
const name = z.string().trim().min(1).max(60);
const interchangeId = z.string().regex(/^[A-Za-z0-9]{2,15}$/, 'must be 2 to 15 letters or digits');
const interchangeQualifier = z
  .string()
  .regex(/^[A-Z0-9]{2}$/, 'must be two letters or digits, such as 01, 14 or ZZ');
const timeOfDay = z.string().regex(/^([01]\d|2[0-3]):[0-5]\d$/, 'must be a time of day, written HH:MM');
const minutes = z.number().min(1);
const days = z.int().min(1).max(365);
const delimiter = z
  .string()
  .regex(
    /^[^A-Za-z0-9 .\-\u007f-\uffff]$/,
    'must be one character that cannot be part of a code, name or number',
  );

/** A schema for changes to a table of defaults, each of the same type as its default. */
function changesTo(defaults: object, number: z.ZodType): z.ZodType {
  const schemaFor = (value: unknown): z.ZodType =>
    typeof value === 'number'
      ? number
      : typeof value === 'boolean'
        ? z.boolean()
        : Array.isArray(value)
          ? z.array(code).min(1)
          : code;
  return z.strictObject(
    Object.fromEntries(Object.entries(defaults).map(([key, value]) => [key, schemaFor(value).optional()])),
  );
}

const tdsp = z.strictObject({
  name,
  duns,
  interchangeId,
  interchangeQualifier,
  esiIdPrefixes: z.array(code),
  fridayFlagAppliesTo: z.enum(['every', 'overdue']),
  earlyReconnectHoldHours: z.number().min(0).max(240),
  priorities: z.partialRecord(z.enum(priorities), code),
  chargesForStoppedDisconnect: z.boolean().nullable(),
  chargesForCancelledReconnect: z.boolean().nullable(),
  sameDayReconnectCharges: z.array(code),
  worksFridays: z.boolean(),
  standardSwitchRestoresPower: z.boolean(),
  disconnectHours: z.tuple([timeOfDay, timeOfDay]),
  emergencyContact: z.string().trim().min(1).max(200),
  emergencyNeedsRequest: z.boolean(),
  reconnectNeedsCallAfter: timeOfDay,
  holidays: z.array(date),
});

const delimiters = z
  .strictObject({
    element: delimiter.regex(/[^\r\n]/, 'cannot be a line end').default('*'),
    component: delimiter.regex(/[^\r\n]/, 'cannot be a line end').default('>'),
    segment: delimiter.default('~'),
  })
  .refine((chosen) => new Set(Object.values(chosen)).size === 3, 'must be three different characters');

const warningKinds = exceptionKindNames.filter((kind) => exceptionKinds[kind] === 'warning');

export const automaticSchema = z
  .strictObject({
    reconnect: z.boolean(),
    stopProtected: z.boolean(),
    stopInMoratorium: z.boolean(),
    removeHolds: z.boolean(),
  })
  .partial();

const schema = z
  .strictObject({
    retailer: z.strictObject({
      name,
      duns,
      staffedOnWeekends: z.boolean().optional(),
      interchangeId: interchangeId.optional(),
      interchangeQualifier: interchangeQualifier.optional(),
      requireNotice: z.boolean().optional(),
      maxDisconnectsPerDay: z.int().min(0).optional(),
    }),
    automatic: automaticSchema,
    outbound: z
      .strictObject({
        delimiters,
        test: z.boolean(),
        firstControlNumber: z.int().min(1).max(largestControlNumber),
      })
      .partial(),
    production: z.boolean(),
    health: z
      .strictObject({
        reconnectMinutes: minutes,
        outboxMinutes: minutes,
        loopMinutes: minutes,
        inboxBusinessDays: days,
        tdspBusinessDays: days,
      })
      .partial(),
    expectAcknowledgements: z.boolean(),
    holidays: z.array(date),
    tdsps: z.record(duns, tdsp.partial()),
    deadlines: changesTo(defaultDeadlines, z.int().min(0).max(365)),
    layout: changesTo(defaultLayout, z.int().min(5).max(20)),
    reasons: z.record(code, z.string()),
    disabledExceptions: z.array(
      z.enum(warningKinds, `must be a kind that is only ever a warning: ${warningKinds.join(', ')}`),
    ),
  })
  .partial();

const canAct = ({ automatic = {}, retailer }: z.output<typeof schema>): boolean =>
  retailer !== undefined || !Object.values(automatic).includes(true);

/**
 * Checks settings from outside, such as parsed JSON.
 * @param source - What to call them in an error, such as their file's name.
 * @throws TxsetError naming each key that is misspelt or has a bad value.
 */
export function parseSettings(settings: unknown, source = 'settings'): Settings {
  const result = schema
    .refine(canAct, {
      path: ['automatic'],
      error: 'needs the retailer\'s name and DUNS. Add "retailer" to the settings',
    })
    .safeParse(settings);
  // The round trip drops keys that are undefined, which would otherwise hide their defaults.
  if (result.success) return JSON.parse(JSON.stringify(result.data)) as Settings;
  const lines = describeIssues(result.error, schema).map(({ path, message }) =>
    [source, path, message].filter(Boolean).join(': '),
  );
  throw new TxsetError('invalidSettings', lines.join('\n'));
}
